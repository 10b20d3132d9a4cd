namespace HypDsl.Embeddings;

/// <summary>How well the distances between points give back a hierarchy.</summary>
/// <param name="MeanRank">
/// The mean, over pairs of a node and an ancestor, of 1 plus the number of negatives no further from the node. The best is 1.
/// </param>
/// <param name="MeanAveragePrecision">
/// The mean, over nodes that have ancestors, of their average precision in order of distance. The best is 1.
/// </param>
public sealed record ReconstructionScore(double MeanRank, double MeanAveragePrecision)
{
    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"mean rank {MeanRank:F3}, mean average precision {MeanAveragePrecision:F4}");
}

/// <summary>
/// Measures how well points reproduce a graph, over all pairs. That is reconstruction, and says nothing of edges that the graph lacks.
/// Points are matched to nodes by name, or by position if they have no names.
/// </summary>
public static class Score
{
    /// <summary>Ranks each node's ancestors among its negatives, which are all other nodes, as Nickel and Kiela do.</summary>
    /// <param name="graph">Edges from children to parents, or to any ancestors.</param>
    /// <param name="points">A point for each node. Others are passed over.</param>
    /// <param name="maxThreads">The most threads. The result does not depend on it.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static ReconstructionScore Reconstruction(
        Graph graph, PointCloud points, int maxThreads = int.MaxValue, CancellationToken cancellationToken = default)
    {
        var matched = Match(graph, points);
        return new RankCounter(new(graph, cancellationToken), matched).Run(Threads(maxThreads, cancellationToken));
    }

    /// <summary>
    /// The root of the sum of (d − D)² over ordered pairs, where d is the distance of two points and D that of their nodes.
    /// </summary>
    /// <param name="graph">A connected graph or a matrix of distances.</param>
    /// <param name="points">A point for each node. Others are passed over.</param>
    /// <param name="maxThreads">The most threads. The result does not depend on it.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static double Stress(
        Graph graph, PointCloud points, int maxThreads = int.MaxValue, CancellationToken cancellationToken = default) =>
        Math.Sqrt(2 * DistanceErrors.Of(graph, Match(graph, points), Threads(maxThreads, cancellationToken)).Squares);

    /// <summary>
    /// The mean of |d − D|/D, where d is the distance of two points and D that of their nodes. Pairs with D = 0 are left out.
    /// </summary>
    /// <inheritdoc cref="Stress" path="/param"/>
    public static double Distortion(
        Graph graph, PointCloud points, int maxThreads = int.MaxValue, CancellationToken cancellationToken = default)
    {
        var errors = DistanceErrors.Of(graph, Match(graph, points), Threads(maxThreads, cancellationToken));
        return errors.PairsApart > 0
            ? errors.Relative / errors.PairsApart
            : throw new ArgumentException("No two nodes are apart, so distortion has no meaning.", nameof(graph));
    }

    private static ParallelOptions Threads(int maxThreads, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxThreads);
        return new() { MaxDegreeOfParallelism = Math.Min(maxThreads, Environment.ProcessorCount), CancellationToken = cancellation };
    }

    private static PointCloud Match(Graph graph, PointCloud points)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(points);
        if (points.Names is null)
        {
            return points.Count == graph.Count ? points
                : throw new ArgumentException($"There are {points.Count} points without names for {graph.Count} nodes.", nameof(points));
        }

        return graph.Nodes.FirstOrDefault(name => points.IndexOf(name) < 0) is { } missing
            ? throw new ArgumentException($"No point is named as the node '{missing}'.", nameof(points))
            : points.Subset(graph.Nodes);
    }
}
