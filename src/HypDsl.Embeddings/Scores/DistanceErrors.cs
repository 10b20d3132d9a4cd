namespace HypDsl.Embeddings;

/// <summary>The sums of (d − D)² and of |d − D|/D over unordered pairs, and the number of pairs in the second.</summary>
internal readonly record struct DistanceErrors(double Squares, double Relative, long PairsApart)
{
    /// <summary>The distances of this many points to all others are held at a time.</summary>
    private const int RowsAtOnce = 16;

    public static DistanceErrors Of(Graph graph, PointCloud points, ParallelOptions parallel)
    {
        int[][] blocks = [.. Enumerable.Range(0, graph.Count).Chunk(RowsAtOnce)];
        var sums = new DistanceErrors[blocks.Length];
        Metric.Of(graph).ForEach(blocks.Length, parallel, (block, metric) => sums[block] = OfRows(blocks[block], metric, points));
        return new(sums.Sum(sum => sum.Squares), sums.Sum(sum => sum.Relative), sums.Sum(sum => sum.PairsApart));
    }

    private static DistanceErrors OfRows(int[] nodes, Metric metric, PointCloud points)
    {
        double[,] measured = points.Subset(nodes).PairwiseDistances(points, maxThreads: 1);
        var (squares, relative, pairsApart) = (0.0, 0.0, 0L);
        foreach (var (row, node) in nodes.Index())
        {
            var wanted = metric.Row(node);
            for (int other = 0; other < node; other++)
            {
                double error = measured[row, other] - wanted[other];
                squares += error * error;
                if (wanted[other] > 0)
                    (relative, pairsApart) = (relative + Math.Abs(error) / wanted[other], pairsApart + 1);
            }
        }

        return new(squares, relative, pairsApart);
    }
}
