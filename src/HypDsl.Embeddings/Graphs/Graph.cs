namespace HypDsl.Embeddings;

/// <summary>Named nodes, with edges between them or with a matrix of their distances. It does not change once built.</summary>
public sealed partial class Graph
{
    /// <summary>A graph of some edges. An edge from a node to itself only names the node.</summary>
    /// <param name="edges">The edges, child first in a hierarchy.</param>
    /// <param name="nodes">Nodes that come first, in this order, with or without edges. Others follow as the edges name them.</param>
    public Graph(IEnumerable<GraphEdge> edges, IEnumerable<string>? nodes = null)
        : this(GraphBuilder.Of(edges, nodes))
    {
    }

    internal Graph(GraphBuilder builder) => (Nodes, Links, Unmeasured) = (builder.Names.AsReadOnly(), builder.Links, builder.Unmeasured);

    internal Graph(string[] names, double[][] lowerTriangle) => (Nodes, Links, Triangle) = (names.AsReadOnly(), [], lowerTriangle);

    /// <summary>The names of the nodes. An embedding has its points in this order.</summary>
    public IReadOnlyList<string> Nodes { get; }

    /// <summary>The edges. A graph that was given as a matrix has none.</summary>
    public IReadOnlyList<GraphEdge> Edges =>
        field ??= [.. Links.Select(link => new GraphEdge(Nodes[link.From], Nodes[link.To], link.Length))];

    internal int Count => Nodes.Count;

    internal IReadOnlyList<Link> Links { get; }

    /// <summary>Given distances: row i holds those to the nodes before i.</summary>
    internal double[][]? Triangle { get; }

    /// <summary>A branch of a tree that has no length although others do. A hierarchy can do without it.</summary>
    internal Link? Unmeasured { get; }

    /// <summary>A graph whose distances are given.</summary>
    /// <param name="distances">A symmetric matrix with zeros on its diagonal. Nodes at distance 0 must have the same row.</param>
    /// <param name="names">The names of its rows. Left out, they are numbered from 0.</param>
    public static Graph FromDistances(double[,] distances, IEnumerable<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(distances);
        int count = distances.GetLength(0);
        string[] nodes = names is null ? DistanceMatrix.Numbered(count) : [.. names];
        if (count == 0 || distances.GetLength(1) != count)
        {
            throw new ArgumentException(
                $"The matrix must be square and not empty, but is {count} × {distances.GetLength(1)}.", nameof(distances));
        }

        if (nodes.Length != count || nodes.Any(string.IsNullOrEmpty))
            throw new ArgumentException($"The matrix has {count} rows, and needs as many names that are not empty.", nameof(names));

        double[][] rows = [.. Enumerable.Range(0, count).Select(i => Enumerable.Range(0, count).Select(j => distances[i, j]).ToArray())];
        return DistanceMatrix.ToGraph(nodes, rows, (_, cause) => new ArgumentException(cause, nameof(distances)));
    }

    /// <summary>
    /// The edges of a hierarchy from each node to its parents, without those that a longer path implies. They are the ones to draw.
    /// </summary>
    /// <exception cref="ArgumentException">The graph has a cycle, or no edges.</exception>
    public IReadOnlyList<GraphEdge> ParentEdges()
    {
        var lengths = Links.ToLookup(link => (link.From, link.To), link => link.Length);
        GraphEdge EdgeOf(int node, int parent) => new(Nodes[node], Nodes[parent], lengths[(node, parent)].Min());
        return [.. new Ancestry(this).Parents.SelectMany((parents, node) => parents.Select(parent => EdgeOf(node, parent)))];
    }

    /// <inheritdoc/>
    public override string ToString() => Triangle is null ? $"{Count} nodes and {Links.Count} edges" : $"{Count} nodes and their distances";
}
