using static HypDsl.Hyp;

namespace HypDsl.Plots.Tests;

public class DiskPlotTests
{
    private static readonly HyperbolicSpace s_plane = new(2, kappa: 2);
    private static readonly HPoint s_a = s_plane.Point(0.5, 0.2), s_b = s_plane.Point(-0.4, 0.9);

    private static readonly Dictionary<string, IConstraintSet> s_sets = new()
    {
        ["ball"] = Sets.Ball(s_a, 0.6),
        ["orthant"] = Sets.Orthant(),
        ["half-space"] = Sets.HalfSpace([1, 2, 0.5], -0.3),
        ["horoball"] = Sets.Horoball([0.6, -0.8], 0.1),
        ["hull"] = Sets.ConvexHull(new PointCloud([s_a, s_b, s_plane.Point(-2, -3)])),
        ["intersection"] = Sets.Intersect(Sets.EntailmentCone(s_a, 0.9), Sets.Ball(s_a, 1.5)),
        ["ring"] = Sets.FromConstraints(new("outer", Excess(s_a, 1.2, 1)), new("inner", Excess(s_a, 0.5, -1))),
        ["outside of a ball"] = Sets.FromConstraints(new Constraint("outside", Excess(s_b, 0.8, -1))),
    };

    public static TheoryData<string> SetNames => [.. s_sets.Keys];

    [Theory]
    [MemberData(nameof(SetNames))]
    public void A_set_is_shaded_exactly_where_it_contains_the_point(string name)
    {
        var set = s_sets[name];
        using var picture = new Picture(new DiskPlot(s_plane).AddSet(set));
        var random = new Random(1);
        var places = Enumerable.Range(0, 1500).Select(_ => (X: 2 * random.NextDouble() - 1, Y: 2 * random.NextDouble() - 1))
            .Where(u => double.Hypot(u.X, u.Y) < 0.95);
        bool Contains(double x, double y) => set.Contains(s_plane.From(Model.Poincare, x / Math.Sqrt(2), y / Math.Sqrt(2)));
        double[] offsets = [-0.015, 0, 0.015];
        var clear = places.Where(u => offsets.All(dx => offsets.All(dy => Contains(u.X + dx, u.Y + dy) == Contains(u.X, u.Y))))
            .ToList();

        Assert.Equal(2, clear.Select(u => Contains(u.X, u.Y)).Distinct().Count());
        Assert.All(clear, u => Assert.Equal(Contains(u.X, u.Y), picture.IsInked(u.X, u.Y)));
    }

    [Fact]
    public void A_segment_and_a_path_follow_the_geodesic()
    {
        HPoint from = s_plane.Point(3, 0), to = s_plane.Point(0, 3);
        foreach (var plot in new[] { new DiskPlot(s_plane).AddSet(Sets.ConvexHull(new PointCloud([from, to]))), new DiskPlot(s_plane).AddPath([from, to]) })
        {
            using var picture = new Picture(plot);
            Assert.All([0.2, 0.5, 0.7], t => Assert.True(picture.IsInked(Geodesic(from, to, t), reach: 1)));
            Assert.False(picture.IsInked(0.4, 0.4, reach: 3));
        }
    }

    [Fact]
    public void An_equation_is_drawn_as_its_curve()
    {
        using var picture = new Picture(
            new DiskPlot(s_plane).AddSet(Sets.FromConstraints(new Constraint("circle", Excess(s_a, 0.5, 1), IsEquality: true))));
        Assert.True(picture.IsInked(Geodesic(s_a, s_b, 0.5 / Distance(s_a, s_b)), reach: 1));
        Assert.False(picture.IsInked(s_a, reach: 3));
    }

    [Fact]
    public void The_contour_of_a_distance_is_a_circle_that_holds_its_share_of_the_picture()
    {
        using var picture = new Picture(new DiskPlot(s_plane).AddContours(Excess(s_plane.Origin, 0, 1), count: 1));

        // The one level has a quarter of the disk's area inside it.
        Assert.All(
            [0.0, 1, 2, 3, 4, 5], angle => Assert.True(picture.IsInked(0.5 * Math.Cos(angle), 0.5 * Math.Sin(angle), reach: 2)));
        Assert.All([0.0, 0.4, 0.6, 0.9], radius => Assert.False(picture.IsInked(radius, 0, reach: 2)));
    }

    [Fact]
    public void Focus_puts_a_far_point_in_the_middle_and_keeps_distances()
    {
        var far = s_plane.Point(4000, -3000);
        using var picture = new Picture(new DiskPlot(s_plane).AddSet(Sets.Ball(far, 0.1)).Focus(far, 0.2));
        double edge = Math.Tanh(Math.Sqrt(2) * 0.1 / 2);
        Assert.True(picture.IsInked(0.9 * edge, 0));
        Assert.False(picture.IsInked(0, 1.1 * edge));
    }

    [Fact]
    public void A_cloud_and_a_solvers_iterates_are_marked()
    {
        var cloud = new PointCloud([s_a, s_b, s_plane.Point(1e30, 0)]);
        var result = Solver.Minimize(
            Objectives.CenterOfMass(cloud.Subset([0, 1])), s_plane.Point(-1, -2), new SolverOptions { RecordHistory = true });
        using var picture = new Picture(new DiskPlot(s_plane).AddCloud(cloud).AddPath(result));
        Assert.All(
            result.History.Select(iterate => iterate.Point).Append(s_a).Append(s_b), point => Assert.True(picture.IsInked(point)));
        Assert.False(picture.IsInked(s_plane.Point(1, -1), reach: 5));
    }

    [Fact]
    public void What_cannot_be_drawn_is_refused_with_the_reason()
    {
        var plot = new DiskPlot(s_plane);
        static void Refused(string reason, Action action) =>
            Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(action).Message);
        Refused("two dimensions", () => _ = new DiskPlot(new HyperbolicSpace(3)));
        Refused("lies in", () => plot.AddPoint(new HyperbolicSpace(2).Origin));
        Refused("no names", () => plot.AddCloud([s_a], showNames: true));
        Refused("RecordHistory", () => plot.AddPath(Solver.Minimize(Objectives.CenterOfMass(new PointCloud([s_a])), s_b)));
        Refused("positive", () => plot.Focus(s_a, double.NaN));
        Refused(".png or .svg", () => plot.Save("disk.pdf"));
        Refused("Width", () => _ = new DiskPlot(s_plane) { Width = 0 });
    }

    /// <summary>The distance from a point less a radius, times a sign.</summary>
    private static IObjective Excess(HPoint center, double radius, int sign) =>
        Objectives.FromDelegates(p => sign * (Distance(p, center) - radius), p => sign / -Distance(p, center) * Log(p, center));
}
