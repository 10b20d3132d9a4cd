namespace HypDsl.Embeddings;

/// <summary>
/// The pairs that a fit looks at: all of a small graph, and of a large one a number in proportion to its nodes. Their weights make a
/// sum over them an estimate of the mean over all pairs.
/// </summary>
internal sealed class PairSample
{
    /// <summary>A pair of free nodes can be drawn from either end, so it weighs half as much as one with a fixed node.</summary>
    public const double FreePairWeight = 0.5;

    /// <summary>Each node gets at least this many pairs for each of its coordinates, and for two more, however large the graph.</summary>
    private const int LeastPerAxis = 4;

    /// <summary>A search of the whole graph starts from no more nodes than this.</summary>
    private const int MostSources = 8192;

    /// <summary>One in this many of a node's pairs is with a nearest neighbour, which an even draw would seldom hit.</summary>
    private const int NearShare = 4;

    private PairSample(List<Pair>[] rows, bool isComplete)
    {
        IsComplete = isComplete;
        var pairs = rows.SelectMany(row => row);
        Firsts = [.. pairs.Select(pair => pair.First)];
        Seconds = [.. pairs.Select(pair => pair.Second)];
        Targets = [.. pairs.Select(pair => pair.Target)];
        double total = pairs.Sum(pair => pair.Weight);
        Weights = [.. pairs.Select(pair => pair.Weight / total)];
    }

    public bool IsComplete { get; }

    public int[] Firsts { get; }

    public int[] Seconds { get; }

    /// <summary>The distances in the graph, divided by the unit.</summary>
    public double[] Targets { get; }

    public double[] Weights { get; }

    public int Count => Targets.Length;

    /// <summary>
    /// A sample for the trials and one for the final descent. They are the same one if a second could be no larger: the first holds
    /// all pairs, or the graph is so large that what its nodes need exceeds both wishes.
    /// </summary>
    public static (PairSample Thin, PairSample Full) ThinAndFull(EmbedJob job, Metric metric, double unit, int thinPairs, int fullPairs)
    {
        long needed = LeastPerAxis * (job.Space.Dimension + 2L) * metric.Count;
        long thinBudget = Math.Max(thinPairs, needed), fullBudget = Math.Max(fullPairs, needed);
        var thin = Of(job, metric, unit, thinBudget);
        return (thin, thin.IsComplete || fullBudget == thinBudget ? thin : Of(job, metric, unit, fullBudget));
    }

    /// <summary>Pairs of two fixed nodes are left out, and so are those at distance 0 if the loss is relative.</summary>
    private static PairSample Of(EmbedJob job, Metric metric, double unit, long budget)
    {
        int[] free = [.. Enumerable.Range(0, metric.Count).Where(job.IsFree)];
        long all = (long)free.Length * (metric.Count - free.Length) + free.Length * (free.Length - 1L) / 2;
        var rows = all <= budget ? All(job, metric, free) : Some(job, metric, free, (int)(budget / free.Length));
        foreach (var row in rows)
        {
            row.RemoveAll(pair => pair.Target == 0 && job.Options.Loss == DistanceLoss.Relative);
            for (int k = 0; k < row.Count; k++)
                row[k] = row[k] with { Target = row[k].Target / unit };
        }

        return new(rows, isComplete: all <= budget);
    }

    private static List<Pair>[] All(EmbedJob job, Metric metric, int[] free)
    {
        var rows = new List<Pair>[free.Length];
        metric.ForEach(free.Length, job.Parallel, (index, own) =>
        {
            var distances = own.Row(free[index]);
            rows[index] = [];
            for (int other = 0; other < distances.Length; other++)
            {
                if (other < free[index] || !job.IsFree(other))
                    rows[index].Add(new(free[index], other, distances[other], 1));
            }
        });
        return rows;
    }

    private static List<Pair>[] Some(EmbedJob job, Metric metric, int[] free, int perNode)
    {
        int[] order = [.. free];
        job.Random.Shuffle(order);
        int seed = job.Random.Next(int.MaxValue - free.Length);

        // Every node gets near pairs. Only the sources get far ones, and so each of them gets more.
        int sources = Math.Min(free.Length, MostSources);
        double sourceShare = (double)sources / free.Length;
        int near = perNode / NearShare;
        int far = (int)Math.Min(metric.Count, (perNode - near) / sourceShare);
        var rows = new List<Pair>[free.Length];
        metric.ForEach(free.Length, job.Parallel, (index, own) =>
        {
            int node = order[index];
            var nearest = own.Nearest(node, near + 1);
            rows[index] = [.. nearest.Where(other => other.Node != node).Select(other => Weigh(node, other.Node, other.Distance, 1))];
            if (index >= sources)
                return;

            var taken = nearest.Select(other => other.Node).Append(node).ToHashSet();
            var random = new Random(seed + index);
            var distances = own.Row(node);

            // A stratum is a block of consecutive nodes. One from each covers the graph more evenly than independent draws.
            for (long stratum = 0; stratum < far; stratum++)
            {
                int first = (int)(stratum * own.Count / far);
                int length = (int)((stratum + 1) * own.Count / far) - first;
                int other = first + random.Next(length);
                if (!taken.Contains(other))
                    rows[index].Add(Weigh(node, other, distances[other], length / sourceShare));
            }
        });
        return rows;

        Pair Weigh(int node, int other, double distance, double standsFor) =>
            new(node, other, distance, job.IsFree(other) ? standsFor * FreePairWeight : standsFor);
    }

    private readonly record struct Pair(int First, int Second, double Target, double Weight);
}
