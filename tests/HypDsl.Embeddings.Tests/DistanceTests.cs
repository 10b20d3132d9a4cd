namespace HypDsl.Tests.Embeddings;

public class DistanceTests
{
    private const string Shared = "../shared/data/graphs/";

    [Theory]
    [InlineData(30, 2, 1, 3, DistanceLoss.Stress)]
    [InlineData(200, 5, 0.07, 40, DistanceLoss.Stress)]
    [InlineData(80, 3, 9, 0.3, DistanceLoss.Relative)]
    [InlineData(60, 10, 2.5, 300, DistanceLoss.Stress)]
    public void Planted_points_are_recovered_with_their_curvature(int count, int dimension, double kappa, double spread, DistanceLoss loss)
    {
        var graph = Graphs.Planted(count, new(dimension, kappa), spread, out var planted);

        var points = Embed.Distances(graph, new(dimension), new() { FitKappa = true, Loss = loss }).Points;

        Assert.Equal(1, points.Space.Kappa / kappa, 1e-6);
        AssertSameDistances(planted, points);
    }

    [Fact]
    public void A_graph_too_large_for_all_pairs_is_recovered_from_a_sample()
    {
        var graph = Graphs.Planted(1800, new(2, 0.5), 5, out var planted);

        AssertSameDistances(planted, Embed.Distances(graph, planted.Space).Points);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(45)]
    public void Free_nodes_find_their_places_among_fixed_ones(int pinned)
    {
        var graph = Graphs.Planted(50, new(3, 2), 3, out var planted);

        var points = Embed.Distances(graph, planted.Space, new() { Fixed = planted.Subset(Enumerable.Range(0, pinned)) }).Points;

        Assert.All(Enumerable.Range(0, 50), i => Assert.InRange(Distance(planted[i], points[i]), 0, i < pinned ? 0 : 1e-6));
    }

    [Fact]
    public void Each_loss_wins_by_its_own_measure()
    {
        var graph = Graphs.Random(40, seed: 5, secondParents: 0.4, hasLengths: true);

        var byStress = Embed.Distances(graph, new(2)).Points;
        var relative = Embed.Distances(graph, new(2), new() { Loss = DistanceLoss.Relative }).Points;

        Assert.True(Score.Stress(graph, byStress) < Score.Stress(graph, relative));
        Assert.True(Score.Distortion(graph, relative) < Score.Distortion(graph, byStress));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    public void A_tree_fits_the_better_the_more_curved_the_space(int dimension)
    {
        var tree = Graphs.Balanced(2, 63);
        double Stress(double kappa, bool fitsKappa = false) =>
            Score.Stress(tree, Embed.Distances(tree, new(dimension, kappa), new() { FitKappa = fitsKappa }).Points);

        double[] stresses = [Stress(1), Stress(4), Stress(16), Stress(1, fitsKappa: true)];

        Assert.Equal(stresses.OrderDescending(), stresses);

        // Equal edges at angles of 120° reach 3.02.
        Assert.InRange(stresses[^1], 0, 3.02);
    }

    [Fact]
    public void Fitting_the_curvature_helps_within_a_set_too()
    {
        var (tree, within) = (Graphs.Balanced(3, 40), new EmbedOptions { Within = Sets.Orthant() });

        double given = Score.Stress(tree, Embed.Distances(tree, new(2), within).Points);

        Assert.InRange(Score.Stress(tree, Embed.Distances(tree, new(2), within with { FitKappa = true }).Points), 0, given);
    }

    [Fact]
    public void Distances_too_long_for_the_space_get_a_warning()
    {
        var path = new Graph([new("a", "b", 1000), new("b", "c", 1000)]);

        Assert.Contains("FitKappa", Embed.Distances(path, new(2)).Warning);
        Assert.Null(Embed.Distances(path, new(2), new() { FitKappa = true }).Warning);
        Assert.Null(Embed.Distances(path, new(2, kappa: 1e-4)).Warning);
    }

    [Theory]
    [InlineData(1, 29, false)]
    [InlineData(1, 30, false)]
    [InlineData(0.3, 30, false)]
    [InlineData(1, 30.003, false)]
    [InlineData(1, 30.1, true)]
    [InlineData(0.3, 35, true)]
    [InlineData(9, 35, true)]
    public void A_fixed_point_beyond_the_reach_of_free_ones_gets_a_warning(double kappa, double radius, bool warns)
    {
        var space = new HyperbolicSpace(2, kappa);
        var pin = space.Point(Math.Sinh(radius) / Math.Sqrt(kappa), 0);

        var embedding = Embed.Distances(Graphs.Of("ab bc"), space, new() { Fixed = new([pin], ["b"]) });

        Assert.Equal(pin.To(Model.Spatial), embedding.Points["b"].To(Model.Spatial));
        if (warns)
            Assert.Contains("fixed node 'b'", embedding.Warning);
        else
            Assert.Null(embedding.Warning);
    }

    [Fact]
    public void A_far_fixed_point_matters_only_if_it_is_a_node_and_another_is_free()
    {
        var space = new HyperbolicSpace(2);
        var pins = new PointCloud([space.Origin, space.Point(Math.Sinh(35), 0)], ["a", "z"]);

        Assert.Null(Embed.Distances(Graphs.Of("ab"), space, new() { Fixed = pins }).Warning);
        Assert.Null(Embed.Distances(Graphs.Of("az"), space, new() { Fixed = pins }).Warning);
    }

    [Fact]
    public void Two_reasons_for_a_warning_are_both_given()
    {
        var space = new HyperbolicSpace(2);
        var pins = new PointCloud([space.Point(Math.Sinh(35), 0)], ["a"]);

        string? warning = Embed.Distances(new([new("a", "b", 100)]), space, new() { Fixed = pins }).Warning;

        Assert.Contains("room for only 60", warning);
        Assert.Contains("fixed node 'a'", warning);
    }

    [SharedGraphsFact]
    public void The_best_known_figures_are_reached()
    {
        var karate = Graph.Load(Repository.PathOf(Shared + "karate.tsv"));
        var tree = Graph.Load(Repository.PathOf(Shared + "phylo_tree.tsv"));

        Assert.InRange(Score.Stress(karate, Embed.Distances(karate, new(2)).Points), 0, 14.937);
        Assert.InRange(Score.Stress(karate, Embed.Distances(karate, new(2), new() { FitKappa = true }).Points), 0, 11.764);
        var relative = new EmbedOptions { FitKappa = true, Loss = DistanceLoss.Relative };
        Assert.InRange(Score.Distortion(tree, Embed.Distances(tree, new(10), relative).Points), 0, 0.0162);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-9, 2)]
    [InlineData(1, 1)]
    [InlineData(1e7, 3)]
    public void A_path_of_any_length_gives_points_that_can_be_saved(double length, int dimension)
    {
        var path = new Graph(Enumerable.Range(0, 9).Select(i => new GraphEdge($"{i}", $"{i + 1}", length)));

        var fitted = Embed.Distances(path, new(dimension), new() { FitKappa = true }).Points;

        Assert.InRange(Score.Stress(path, fitted), 0, 1e-3 * length);
        Graphs.AssertSurvivesSaving(fitted);
        Graphs.AssertSurvivesSaving(Embed.Distances(path, new(dimension)).Points);
    }

    [Fact]
    public void What_has_no_distances_is_refused()
    {
        Graphs.AssertRefused(() => Embed.Distances(Graphs.Of("ab bc xy"), new(2)), "not connected", "'a'", "'x'");
        Graphs.AssertRefused(() => _ = new Graph([new("a", "b", -1)]), "'a' and 'b' is -1");
        Graphs.AssertRefused(() => Graph.FromDistances(new double[,] { { 0, 1 }, { 2, 0 } }, ["a", "b"]), "not symmetric", "'a' to 'b'");
    }

    [Fact]
    public void A_fitted_curvature_goes_only_with_sets_that_suit_any()
    {
        var (graph, space) = (Graphs.Of("ab bc cd db"), new HyperbolicSpace(2));

        Assert.All(
            Embed.Distances(graph, space, new() { FitKappa = true, Within = Sets.Orthant() }).Points,
            p => Assert.True(Sets.Orthant().Contains(p)));
        Graphs.AssertRefused(
            () => Embed.Distances(graph, space, new() { FitKappa = true, Within = Sets.Ball(space.Origin, 1) }), "any curvature");
        Graphs.AssertRefused(
            () => Embed.Distances(graph, space, new() { FitKappa = true, Fixed = new([space.Origin], ["a"]) }), "FitKappa", "Fixed");
    }

    private static void AssertSameDistances(PointCloud expected, PointCloud actual) =>
        Assert.InRange(
            expected.PairwiseDistances().Cast<double>().Zip(actual.PairwiseDistances().Cast<double>(), (a, b) => Math.Abs(a - b)).Max(),
            0,
            1e-6);

    private sealed class SharedGraphsFactAttribute : FactAttribute
    {
        public SharedGraphsFactAttribute() =>
            Skip = Directory.Exists(Repository.PathOf(Shared)) ? null : "These graphs may not be distributed.";
    }
}
