namespace HypDsl.Tests.Embeddings;

public class HierarchyTests
{
    [Fact]
    public void The_mammals_are_reconstructed_better_than_published()
    {
        var graph = Graph.Load(Repository.PathOf("data/mammal-closure.tsv"));

        var points = Embed.Hierarchy(graph, new(5)).Points;

        var score = Score.Reconstruction(graph, points);
        Assert.True(score is { MeanAveragePrecision: >= 0.98, MeanRank: <= 1.2 }, score.ToString());
        Assert.Equal(graph.Nodes, points.Names);
        Graphs.AssertSurvivesSaving(points);
    }

    [Theory]
    [InlineData(1, 0, 2, 1)]
    [InlineData(5, 0, 5, 0.01)]
    [InlineData(3, 0.05, 10, 40)]
    public void Other_hierarchies_need_no_tuning(int roots, double secondParents, int dimension, double kappa)
    {
        var graph = Graphs.Random(400, seed: roots, roots, secondParents);

        var points = Embed.Hierarchy(graph, new(dimension, kappa)).Points;

        Assert.InRange(Score.Reconstruction(graph, points).MeanAveragePrecision, 0.95, 1);
        Graphs.AssertSurvivesSaving(points);
    }

    [Theory]
    [InlineData(10, 1111, 2)]
    [InlineData(30, 931, 2)]
    [InlineData(2, 1023, 3)]
    public void Wide_and_deep_trees_fit_in_few_dimensions(int children, int count, int dimension)
    {
        var tree = Graphs.Balanced(children, count);

        Assert.InRange(Score.Reconstruction(tree, Embed.Hierarchy(tree, new(dimension)).Points).MeanAveragePrecision, 0.99, 1);
    }

    [Fact]
    public void A_set_serves_as_well_wherever_its_room_lies()
    {
        var (tree, plane) = (Graphs.Balanced(3, 121), new HyperbolicSpace(2));
        double Precision(IConvexSet set) =>
            Score.Reconstruction(tree, Embed.Hierarchy(tree, plane, new() { Within = set }).Points).MeanAveragePrecision;

        Assert.Equal(Precision(Sets.Ball(plane.Origin, 8)), Precision(Sets.Ball(plane.Point(50, 20), 8)), 0.02);
        Assert.InRange(Precision(Sets.Orthant()), 0.99, 1);
        Assert.InRange(Precision(Sets.HalfSpace([1, 0, 0])), 0.99, 1);
    }

    [Fact]
    public void A_fixed_leaf_has_room_for_children()
    {
        var (known, grown) = (Embed.Hierarchy(Graphs.Balanced(3, 121), new(2)).Points, Graphs.Balanced(3, 124));

        var points = Embed.Hierarchy(grown, known.Space, new() { Fixed = known }).Points;

        foreach (string child in (string[])["n121", "n122", "n123"])
            Assert.Equal(["n0", "n1", child, "n13", "n4", "n40"], points.Nearest(points[child], 6).Select(near => near.Name).Order());
    }

    [Theory]
    [InlineData("ab")]
    [InlineData("ab bc cd")]
    [InlineData("ar br cr dr er")]
    [InlineData("ab ac bd cd xy")]
    public void The_smallest_hierarchies_are_perfect(string edges) =>
        Assert.Equal(new(1, 1), Score.Reconstruction(Graphs.Of(edges), Embed.Hierarchy(Graphs.Of(edges), new(3)).Points));

    [Fact]
    public void Parents_and_their_closure_give_the_same_points()
    {
        Graph parents = Graphs.Of("ba cb dc eb"), closure = Graphs.Of("ba ca cb da db dc ea eb ee");

        Assert.Equal(parents.Edges, closure.ParentEdges());
        Assert.Equal(
            Embed.Hierarchy(parents, new(3)).Points.ToArray(Model.Spatial),
            Embed.Hierarchy(closure, new(3)).Points.ToArray(Model.Spatial));
    }

    [Fact]
    public void New_nodes_join_an_embedding()
    {
        Graph old = Graphs.Random(300, seed: 7), grown = Graphs.Random(330, seed: 7);
        var known = Embed.Hierarchy(old, new(5)).Points;

        var points = Embed.Hierarchy(grown, new(5), new() { Fixed = known }).Points;

        Assert.Equal(known.ToArray(Model.Spatial), points.Subset(old.Nodes).ToArray(Model.Spatial));
        Assert.InRange(Score.Reconstruction(grown, points).MeanAveragePrecision, 0.95, 1);
    }

    [Fact]
    public void A_long_chain_stays_where_it_can_be_saved() =>
        Graphs.AssertSurvivesSaving(
            Embed.Hierarchy(new(Enumerable.Range(0, 200).Select(i => new GraphEdge($"{i + 1}", $"{i}"))), new(3)).Points);

    [Fact]
    public void What_is_no_hierarchy_is_refused()
    {
        Graphs.AssertRefused(() => Embed.Hierarchy(Graphs.Of("xa ab bc ca"), new(2)), "cycle: 'a' → 'b' → 'c' → 'a'");
        Graphs.AssertRefused(() => Embed.Hierarchy(Graph.FromDistances(new double[2, 2]), new(2)), "Embed.Distances");
        Graphs.AssertRefused(() => Embed.Hierarchy(Graphs.Of("ab"), new(2), new() { FitKappa = true }), "FitKappa");
        Graphs.AssertRefused(
            () => Embed.Hierarchy(new(Enumerable.Range(0, 100_000).Select(i => new GraphEdge($"{i}", $"{i + 1}"))), new(2)),
            "100000 levels");
    }
}
