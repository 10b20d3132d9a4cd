namespace HypDsl.Tests.Embeddings;

/// <summary>What both kinds of embedding promise.</summary>
public class OptionTests
{
    private static readonly HyperbolicSpace s_space = new(3, 2);

    public static TheoryData<bool> Kinds => [true, false];

    [Theory]
    [InlineData(true, 2500)]
    [InlineData(false, 120)]
    public void A_seed_gives_the_same_bits_on_any_number_of_threads(bool isHierarchy, int count) =>
        Assert.Equal(
            Run(isHierarchy, new() { MaxThreads = 1 }, count).ToArray(Model.Spatial),
            Run(isHierarchy, new() { MaxThreads = 3 }, count).ToArray(Model.Spatial));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Another_seed_gives_other_points(bool isHierarchy) =>
        Assert.NotEqual(Run(isHierarchy, new()).ToArray(Model.Spatial), Run(isHierarchy, new() { Seed = 1 }).ToArray(Model.Spatial));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Free_points_keep_within_the_set_and_fixed_ones_stay(bool isHierarchy)
    {
        var pin = s_space.Point(-1, 0, 0);
        foreach (var set in (IConvexSet[])[Sets.Ball(s_space.Point(30, 0, 5), 1.5), Sets.Orthant()])
        {
            var points = Run(isHierarchy, new() { Within = set, Fixed = new([pin, pin], ["n3", "no node"]) });

            Assert.Equal(pin.To(Model.Spatial), points["n3"].To(Model.Spatial));
            Assert.All(points.Where((_, node) => node != 3), p => Assert.True(set.Contains(p)));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Progress_rises_to_one_and_cancelling_stops_it(bool isHierarchy)
    {
        List<double> reports = [], beforeCancelling = [];
        using var source = new CancellationTokenSource();
        var cancelling = new Listener(fraction =>
        {
            beforeCancelling.Add(fraction);
            source.Cancel();
        });

        Run(isHierarchy, new() { Progress = new Listener(reports.Add) });

        Assert.True(reports is { Count: > 10 } and [> 0, .., 1]);
        Assert.Equal(reports.Order(), reports);
        Assert.ThrowsAny<OperationCanceledException>(
            () => Run(isHierarchy, new() { Progress = cancelling, CancellationToken = source.Token }));
        Assert.Single(beforeCancelling);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Options_that_cannot_be_met_are_refused(bool isHierarchy)
    {
        Graphs.AssertRefused(() => Run(isHierarchy, new() { MaxThreads = 0 }), "MaxThreads");
        Graphs.AssertRefused(() => Run(isHierarchy, new() { Fixed = new([s_space.Origin]) }), "no names");
        Graphs.AssertRefused(() => Run(isHierarchy, new() { Fixed = new([s_space.Origin], ["N1"]) }), "'N1'", "'n0'");
        Graphs.AssertRefused(
            () => Run(isHierarchy, new() { Fixed = new([new HyperbolicSpace(3).Origin], ["n1"]) }), "Spaces cannot be mixed");
        Graphs.AssertRefused(() => Run(isHierarchy, new() { Within = Sets.Ball(s_space.Point(1e20, 0, 0), 1) }), "too far");
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_set_too_far_out_is_blamed_on_the_options(bool isHierarchy) =>
        Assert.Throws<ArgumentException>("options", () => Run(isHierarchy, new() { Within = Sets.Ball(s_space.Point(1e20, 0, 0), 1) }));

    private static PointCloud Run(bool isHierarchy, EmbedOptions options, int count = 20)
    {
        var graph = Graphs.Random(count, seed: 1, secondParents: 0.1);
        return (isHierarchy ? Embed.Hierarchy(graph, s_space, options) : Embed.Distances(graph, s_space, options)).Points;
    }

    private sealed class Listener(Action<double> receive) : IProgress<double>
    {
        public void Report(double value) => receive(value);
    }
}
