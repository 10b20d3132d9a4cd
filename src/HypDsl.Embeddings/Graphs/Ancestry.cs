namespace HypDsl.Embeddings;

/// <summary>A graph read as a hierarchy. It is the same whether the edges give parents, the closure or anything between.</summary>
internal sealed class Ancestry
{
    /// <summary>The closure of a chain grows with the square of its length. This many pairs take two gigabytes.</summary>
    private const long MostPairs = 500_000_000;

    private const int MostNamedInCycle = 12;

    public Ancestry(Graph graph, CancellationToken cancellation = default)
    {
        if (graph.Links.Count == 0)
        {
            throw new ArgumentException(
                graph.Triangle is null
                    ? "The graph has no edges, so no node has a parent."
                    : "A matrix of distances names no parents: use Embed.Distances.",
                nameof(graph));
        }

        int count = graph.Count;
        List<int>[] given = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        foreach (var link in graph.Links)
            given[link.From].Add(link.To);
        (Parents, Ancestors, HasChildren) = (new int[count][], new int[count][], new bool[count]);
        Depths = FindDepths(graph, given);
        TopDown = [.. Enumerable.Range(0, count).OrderBy(node => Depths[node])];
        RequireRoom(Depths.Sum(depth => (long)depth), graph);
        Close(given, graph, cancellation);
    }

    public int Count => Depths.Length;

    /// <summary>The parents that no longer path implies, the deepest first.</summary>
    public int[][] Parents { get; }

    /// <summary>All ancestors, in rising order.</summary>
    public int[][] Ancestors { get; }

    /// <summary>The length of the longest path to a root.</summary>
    public int[] Depths { get; }

    public bool[] HasChildren { get; }

    /// <summary>The nodes, each after its ancestors.</summary>
    public int[] TopDown { get; }

    public bool IsAncestor(int ancestor, int node) => Ancestors[node].AsSpan().BinarySearch(ancestor) >= 0;

    /// <summary>A depth-first search with a stack of its own, which holds the cycle if it meets one.</summary>
    private static int[] FindDepths(Graph graph, List<int>[] given)
    {
        var depths = new int[graph.Count];
        List<int> path = [];
        var (visited, isOnPath, isDone) = (new int[graph.Count], new bool[graph.Count], new bool[graph.Count]);
        for (int first = 0; first < graph.Count; first++)
        {
            Enter(first);
            while (path.Count > 0)
            {
                int node = path[^1];
                if (visited[node] < given[node].Count)
                {
                    Enter(given[node][visited[node]++]);
                    continue;
                }

                // All its parents are done, so their depths are known.
                depths[node] = given[node].Count == 0 ? 0 : 1 + given[node].Max(parent => depths[parent]);
                (isOnPath[node], isDone[node]) = (false, true);
                path.RemoveAt(path.Count - 1);
            }
        }

        return depths;

        void Enter(int node)
        {
            if (isOnPath[node])
                throw new ArgumentException(DescribeCycle(graph, path[path.IndexOf(node)..]), nameof(graph));
            if (isDone[node])
                return;
            isOnPath[node] = true;
            path.Add(node);
        }
    }

    private static string DescribeCycle(Graph graph, List<int> cycle) =>
        $"The hierarchy has a cycle: {string.Concat(cycle.Take(MostNamedInCycle).Select(node => $"'{graph.Nodes[node]}' → "))}"
        + $"{(cycle.Count > MostNamedInCycle ? "… → " : "")}'{graph.Nodes[cycle[0]]}'. "
        + "Each edge must lead from a child to an ancestor. For a graph without directions, use Embed.Distances.";

    private void Close(List<int>[] given, Graph graph, CancellationToken cancellation)
    {
        var lastFoundFor = new int[Count];
        Array.Fill(lastFoundFor, -1);
        List<int> parents = [], ancestors = [];
        long pairs = 0;
        foreach (int node in TopDown)
        {
            cancellation.ThrowIfCancellationRequested();
            parents.Clear();
            ancestors.Clear();

            // A parent that another implies is less deep, so it has been found by the time its turn comes.
            given[node].Sort((a, b) => (Depths[b], a).CompareTo((Depths[a], b)));
            foreach (int parent in given[node])
            {
                if (lastFoundFor[parent] == node)
                    continue;
                parents.Add(parent);
                HasChildren[parent] = true;
                foreach (int ancestor in Ancestors[parent])
                    Add(ancestor, node);
                Add(parent, node);
            }

            ancestors.Sort();
            (Parents[node], Ancestors[node]) = ([.. parents], [.. ancestors]);
            RequireRoom(pairs += ancestors.Count, graph);
        }

        void Add(int ancestor, int node)
        {
            if (lastFoundFor[ancestor] != node)
                ancestors.Add(ancestor);
            lastFoundFor[ancestor] = node;
        }
    }

    private void RequireRoom(long pairs, Graph graph)
    {
        if (pairs > MostPairs)
        {
            throw new ArgumentException(
                $"The hierarchy passes the limit of {MostPairs} pairs of a node and an ancestor: '{graph.Nodes[TopDown[^1]]}' lies "
                + $"{Depths[TopDown[^1]]} levels deep. Embed.Distances has no such limit.",
                nameof(graph));
        }
    }
}
