namespace HypDsl.Embeddings;

/// <summary>The lengths of the shortest paths in a connected graph.</summary>
internal sealed class PathMetric : Metric
{
    /// <summary>Each edge is an arc from either end. The arcs from a node begin at its entry here, and end at the next.</summary>
    private readonly int[] _firstArc;
    private readonly (int To, double Length)[] _arcs;
    private readonly bool _hasEqualLengths;
    private readonly PriorityQueue<int, double> _frontier = new();
    private readonly List<int> _reached = [];
    private readonly List<int> _settled = [];
    private readonly double[] _row;

    public PathMetric(Graph graph)
        : base(graph.Count)
    {
        if (graph.Unmeasured is { } link)
        {
            throw new ArgumentException(
                $"The branch from '{graph.Nodes[link.From]}' to '{graph.Nodes[link.To]}' has no length, although others have one.",
                nameof(graph));
        }

        _row = Unreached(graph.Count);
        (_firstArc, _arcs) = (new int[graph.Count + 1], new (int, double)[2 * graph.Links.Count]);
        _hasEqualLengths = graph.Links.All(other => other.Length == graph.Links[0].Length);
        ListArcs(graph.Links);
        if (Array.IndexOf(Search(0, graph.Count), double.PositiveInfinity) is >= 0 and int apart)
        {
            throw new ArgumentException(
                $"The graph is not connected: no path leads from '{graph.Nodes[0]}' to '{graph.Nodes[apart]}', so they have no distance. "
                + $"{_settled.Count} of the {graph.Count} nodes can be reached from the first. Embed each part alone, or join them.",
                nameof(graph));
        }
    }

    private PathMetric(PathMetric other)
        : base(other.Count) =>
        (_firstArc, _arcs, _hasEqualLengths, _row) = (other._firstArc, other._arcs, other._hasEqualLengths, Unreached(other.Count));

    public override ReadOnlySpan<double> Row(int source) => Search(source, Count);

    public override (int Node, double Distance)[] Nearest(int source, int count)
    {
        double[] row = Search(source, count);
        return [.. _settled.Select(node => (node, row[node]))];
    }

    public override Metric Copy() => new PathMetric(this);

    protected override int[] OutwardsFrom(int root)
    {
        Search(root, Count);
        return [.. _settled];
    }

    protected override IEnumerable<(int To, double Length)> ArcsFrom(int node) => _arcs[_firstArc[node].._firstArc[node + 1]];

    private static double[] Unreached(int count) => [.. Enumerable.Repeat(double.PositiveInfinity, count)];

    private void ListArcs(IReadOnlyList<Link> links)
    {
        foreach (var link in links)
        {
            _firstArc[link.From]++;
            _firstArc[link.To]++;
        }

        for (int node = 0; node < Count; node++)
            _firstArc[node + 1] += _firstArc[node];
        foreach (var (from, to, length) in links)
            (_arcs[--_firstArc[from]], _arcs[--_firstArc[to]]) = ((to, length), (from, length));
    }

    /// <summary>Dijkstra's search until some nodes are settled. With equal lengths they are settled as they are reached.</summary>
    private double[] Search(int source, int wanted)
    {
        foreach (int node in _reached)
            _row[node] = double.PositiveInfinity;
        _reached.Clear();
        _settled.Clear();
        _frontier.Clear();
        Reach(source, 0);
        while (_settled.Count < wanted && TakeNearest() is >= 0 and int node)
        {
            _settled.Add(node);
            foreach (var (to, length) in _arcs.AsSpan(_firstArc[node].._firstArc[node + 1]))
            {
                if (_row[node] + length < _row[to])
                    Reach(to, _row[node] + length);
            }
        }

        return _row;
    }

    private void Reach(int node, double distance)
    {
        _row[node] = distance;
        _reached.Add(node);
        if (!_hasEqualLengths)
            _frontier.Enqueue(node, distance);
    }

    private int TakeNearest()
    {
        if (_hasEqualLengths)
            return _settled.Count < _reached.Count ? _reached[_settled.Count] : -1;
        while (_frontier.TryDequeue(out int node, out double distance))
        {
            if (distance == _row[node])
                return node;
        }

        return -1;
    }
}
