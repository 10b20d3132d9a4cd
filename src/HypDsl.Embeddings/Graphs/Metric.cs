namespace HypDsl.Embeddings;

/// <summary>The distances of a graph, given or along shortest paths, one row at a time. An instance serves one thread.</summary>
internal abstract class Metric(int nodeCount)
{
    public int Count => nodeCount;

    public static Metric Of(Graph graph) => graph.Triangle is { } triangle ? new MatrixMetric(triangle) : new PathMetric(graph);

    /// <summary>The distances from a node to all nodes, until the next call.</summary>
    public abstract ReadOnlySpan<double> Row(int source);

    /// <summary>
    /// The nearest nodes and their distances, nearest first. The source is among them unless as many others coincide with it.
    /// </summary>
    public abstract (int Node, double Distance)[] Nearest(int source, int count);

    /// <summary>The same distances, for another thread.</summary>
    public abstract Metric Copy();

    /// <summary>Joins each node to the nearest of those that are nearer to a root. If the graph is a tree, this is that tree.</summary>
    public SpanningTree TreeFrom(int root)
    {
        int[] order = OutwardsFrom(root);
        var (parents, lengths, isJoined) = (new int[Count], new double[Count], new bool[Count]);
        isJoined[root] = true;
        foreach (int node in order.Skip(1))
        {
            (parents[node], lengths[node]) = ArcsFrom(node).Where(arc => isJoined[arc.To]).MinBy(arc => arc.Length);
            isJoined[node] = true;
        }

        return new(order, parents, lengths);
    }

    /// <summary>Calls an action for each of some numbers, on threads that each have a metric of their own.</summary>
    public void ForEach(int count, ParallelOptions parallel, Action<int, Metric> action) =>
        Parallel.For(0, count, parallel, Copy, (index, _, own) =>
        {
            action(index, own);
            return own;
        }, _ => { });

    /// <summary>The root, and then all other nodes, nearest first.</summary>
    protected abstract int[] OutwardsFrom(int root);

    /// <summary>The nodes that a tree may join to this one, and how far they are, until the next call.</summary>
    protected abstract IEnumerable<(int To, double Length)> ArcsFrom(int node);
}
