namespace HypDsl.Tests.Embeddings;

/// <summary>The scores against their definitions, written out plainly.</summary>
public class ScoreTests
{
    [Theory]
    [InlineData("scattered")]
    [InlineData("tied")]
    [InlineData("close together and far out")]
    [InlineData("embedded")]
    public void Reconstruction_matches_its_definition(string kind)
    {
        var graph = Graphs.Random(150, seed: 1, roots: 3, secondParents: 0.2);
        var space = new HyperbolicSpace(3, 0.5);
        var scattered = Graphs.Scatter(graph.Nodes, space, 3, seed: 2);
        var points = kind switch
        {
            "scattered" => scattered,
            "tied" => new(scattered.Select((_, i) => scattered[i % 7]), graph.Nodes),
            "embedded" => Embed.Hierarchy(graph, space).Points,
            _ => new(scattered.Select(Isometry.Translation(space.Origin, space.Point(1e9, 2e9, 0)).Apply), graph.Nodes),
        };

        var parents = graph.Edges.ToLookup(edge => edge.From, edge => edge.To);
        IEnumerable<string> Ancestors(string node) => parents[node].Concat(parents[node].SelectMany(Ancestors)).Distinct();
        List<double> ranks = [], precisions = [];
        foreach (string node in graph.Nodes.Where(parents.Contains))
        {
            double[] Distances(IEnumerable<string> others) => [.. others.Select(other => Distance(points[node], points[other]))];
            double[] ancestors = Distances(Ancestors(node)), negatives = Distances(graph.Nodes.Except([node, .. Ancestors(node)]));
            ranks.AddRange(ancestors.Select(d => 1.0 + negatives.Count(other => other <= d)));
            precisions.Add(ancestors.Average(
                d => (double)ancestors.Count(other => other <= d) / ancestors.Concat(negatives).Count(other => other <= d)));
        }

        var score = Score.Reconstruction(graph, points.Subset(graph.Nodes.Reverse()));
        Assert.Equal(ranks.Average(), score.MeanRank, 1e-12);
        Assert.Equal(precisions.Average(), score.MeanAveragePrecision, 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stress_and_distortion_match_their_definitions(bool hasLengths)
    {
        const int Count = 60;
        var graph = Graphs.Random(Count, seed: 3, secondParents: 0.5, hasLengths: hasLengths);
        var points = Graphs.Scatter(graph.Nodes, new(2, 3), 2, seed: 4);
        var pairs = (from i in Enumerable.Range(0, Count) from j in Enumerable.Range(0, Count) where i != j select (i, j)).ToList();
        var paths = new double[Count, Count];
        foreach (var (i, j) in pairs)
            paths[i, j] = graph.Edges.Where(edge => (edge.From, edge.To) == ($"n{Math.Max(i, j)}", $"n{Math.Min(i, j)}"))
                .Min(edge => (double?)edge.Length) ?? 1e9;
        for (int via = 0; via < Count; via++)
            pairs.ForEach(pair => paths[pair.i, pair.j] = Math.Min(paths[pair.i, pair.j], paths[pair.i, via] + paths[via, pair.j]));
        double Error((int i, int j) pair) => Math.Abs(Distance(points[pair.i], points[pair.j]) - paths[pair.i, pair.j]);

        foreach (var source in (Graph[])[graph, Graph.FromDistances(paths, graph.Nodes)])
        {
            Assert.Equal(Math.Sqrt(pairs.Sum(pair => Error(pair) * Error(pair))), Score.Stress(source, points), 1e-9);
            Assert.Equal(pairs.Average(pair => Error(pair) / paths[pair.i, pair.j]), Score.Distortion(source, points), 1e-12);
        }
    }

    [Fact]
    public void Points_that_do_not_fit_the_graph_are_refused()
    {
        var points = Graphs.Scatter(["a", "b"], new(2), 1, seed: 0);

        Graphs.AssertRefused(() => Score.Stress(Graphs.Of("ab bc"), points), "'c'");
        Graphs.AssertRefused(() => Score.Reconstruction(Graphs.Of("ab bc"), new([.. points])), "2 points", "3 nodes");
    }
}
