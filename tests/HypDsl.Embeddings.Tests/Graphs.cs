namespace HypDsl.Tests.Embeddings;

/// <summary>Graphs and points for the tests.</summary>
internal static class Graphs
{
    /// <summary>Edges as in "ab bc", between nodes of one letter.</summary>
    public static Graph Of(string edges) => new(edges.Split(' ').Select(edge => new GraphEdge(edge[..1], edge[1..])));

    /// <summary>Each node has a parent among the earlier ones, and some have a second.</summary>
    public static Graph Random(int count, int seed, int roots = 1, double secondParents = 0, bool hasLengths = false)
    {
        var random = new Random(seed);
        List<GraphEdge> edges = [];
        for (int node = roots; node < count; node++)
        {
            for (int parents = random.NextDouble() < secondParents ? 2 : 1; parents > 0; parents--)
                edges.Add(new($"n{node}", $"n{random.Next(Math.Max(roots, node / 2))}", hasLengths ? 0.1 + random.NextDouble() : 1));
        }

        return new(edges, Enumerable.Range(0, count).Select(node => $"n{node}"));
    }

    /// <summary>A tree in which each node has the same number of children, filled level by level.</summary>
    public static Graph Balanced(int children, int count) =>
        new(Enumerable.Range(1, count - 1).Select(node => new GraphEdge($"n{node}", $"n{(node - 1) / children}")));

    public static PointCloud Scatter(IReadOnlyList<string> names, HyperbolicSpace space, double spread, int seed)
    {
        var random = new Random(seed);
        double Coordinate() => spread * (2 * random.NextDouble() - 1);
        return new(names.Select(_ => space.Point([.. Enumerable.Range(0, space.Dimension).Select(_ => Coordinate())])), names);
    }

    public static Graph Planted(int count, HyperbolicSpace space, double spread, out PointCloud points)
    {
        points = Scatter([.. Enumerable.Range(0, count).Select(i => $"p{i}")], space, spread, count);
        return Graph.FromDistances(points.PairwiseDistances(), points.Names);
    }

    public static void AssertSurvivesSaving(PointCloud points)
    {
        using var file = new MemoryStream();
        points.Save(file, Model.Poincare, PointFormat.Json);
        file.Position = 0;
        var read = PointCloud.FromStream(file, Model.Poincare, points.Space.Kappa);
        Assert.All(points.Zip(read), pair => Assert.InRange(Math.Sqrt(points.Space.Kappa) * Distance(pair.First, pair.Second), 0, 0.01));
    }

    public static void AssertRefused(Action action, params string[] words)
    {
        string message = Assert.ThrowsAny<ArgumentException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
