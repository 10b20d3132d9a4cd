using static HypDsl.Generators.Tests.SetTests.DeclaredSets;

namespace HypDsl.Generators.Tests.SetTests;

public class RunTimeCheckTests
{
    private static readonly HyperbolicSpace Plane = new(2);
    private static readonly HPoint Probe = Plane.Point(-3, 1);

    private static readonly Compiled Project = Build("""
        [HyperbolicSet] public partial class Right(double lower) { [Constraint] bool Beyond(HPoint p) => p[0] >= lower; }
        [HyperbolicSet] public partial class Round(double r) { [Constraint] bool Close(HPoint p) => Distance(p, p.Space.Origin) <= r; }
        [HyperbolicSet] public partial class Squared(double s) { [Constraint] bool Close(HPoint p) => Math.Pow(Distance(p, p.Space.Origin), 2) <= s; }
        [HyperbolicSet] public partial class Scaled(double w) { [Constraint] bool Close(HPoint p) => w * Distance(p, p.Space.Origin) <= 1; }
        [HyperbolicSet] public partial class Mixed(double w)
        {
            [Constraint] bool Close(HPoint p) => Distance(p, p.Space.Origin) + w * Distance(p, p.Space.Point(1, 0)) <= 2;
        }
        [HyperbolicSet, Ball(1)] public partial class Apart(HPoint other) { [Constraint] bool Close(HPoint p) => Distance(p, other) <= 1; }
        [HyperbolicSet] public partial class Changing
        {
            public double Radius { get; set; } = 1;
            [Constraint] bool Close(HPoint p) => Distance(p, p.Space.Origin) <= Radius && p[1] <= 5;
        }
        [HyperbolicSet(Dimension = 2, Kappa = 1), Ball(1)] public partial class Fixed;
        [HyperbolicSet, Orthant, Ball(1)] public partial class Anywhere;
        [HyperbolicSet, HalfSpace(1, 0, 0, Offset = 0.5)] public partial class Suppressed;
        [HyperbolicSet(Dimension = 1), HalfSpace(1, 0, Offset = 0.5)] public partial class Ray;
        [HyperbolicSet] public partial class Looping
        {
            [Constraint] bool Close(HPoint p)
            {
                double d = Distance(p, p.Space.Origin);
                for (int i = 0; i < 3; i++)
                    d = 2 * d + 1;
                return d <= 15;
            }
        }
        [HyperbolicSet(Convex = false), Ball(2)] public partial class Ring(double inner)
        {
            [Constraint] bool Far(HPoint p) => Math.Pow(Distance(p, p.Space.Origin), 2) >= inner * inner;
        }
        [HyperbolicSet(Convex = false)] public partial class Circle { [Constraint] bool On(HPoint p) => Distance(p, p.Space.Origin) == 1; }
        [HyperbolicSet(Convex = false), EntailmentCone(2, Apex = [1, 0]), HalfSpace(0, 1, 0, Offset = 0.1)] public partial class Wide;
        [Objective] public partial class Weighted(PointCloud cloud, double[] w)
        {
            public double Value(HPoint p) => cloud.Select((q, i) => w[i] * Math.Pow(Distance(p, q), 2)).Sum();
        }
        [Objective] public partial class Wavy { public double Value(HPoint p) => Math.Sin(p[0]); }
        """);

    [Theory]
    [InlineData("Right", -0.5, 0.5, "convex")]
    [InlineData("Right", 0, double.NaN, "p[0] >= lower")]
    [InlineData("Round", 0, -1, "radius")]
    [InlineData("Squared", 2, -1, "empty")]
    [InlineData("Scaled", 2, -1, "0 < w")]
    [InlineData("Mixed", 0.5, -0.5, "0 <= w")]
    public void A_value_that_breaks_the_proof_throws_with_the_reason(string name, double good, double bad, string reason)
    {
        var set = Project.Create<IConvexSet>(name, good);
        Assert.True(set.Contains(set.Project(Probe)));

        set = Project.Create<IConvexSet>(name, bad);
        Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(() => set.Project(Probe)).Message);
        Assert.ThrowsAny<ArgumentException>(() => set.GetConstraints(Plane));
    }

    [Fact]
    public void An_empty_intersection_names_the_parts()
    {
        string message =
            Assert.Throws<EmptySetException>(() => Project.Create<IConvexSet>("Apart", Plane.Point(50, 0)).Project(Probe)).Message;
        Assert.Contains("Ball(1)", message);
        Assert.Contains("Close", message);
    }

    [Fact]
    public void A_set_follows_its_current_values()
    {
        var set = Project.Create<IConvexSet>("Changing");
        Assert.Equal(1, Hyp.Distance(set.Project(Probe), Plane.Origin), 1e-12);
        set.GetType().GetProperty("Radius")!.SetValue(set, 0.25);
        Assert.Equal(0.25, Hyp.Distance(set.Project(Probe), Plane.Origin), 1e-12);
    }

    [Fact]
    public void A_stated_space_is_the_only_one()
    {
        var (stated, open) = (Project.Create<IConvexSet>("Fixed"), Project.Create<IConvexSet>("Anywhere"));
        foreach (var space in new HyperbolicSpace[] { new(3), new(2, kappa: 2) })
        {
            Assert.Throws<ArgumentException>(() => stated.Project(space.Origin));
            Assert.Throws<ArgumentException>(() => stated.Contains(space.Origin));
            AssertSameSet(Sets.Intersect(Sets.Orthant(), Sets.Ball(space.Origin, 1)), open, space);
        }
    }

    [Fact]
    public void A_refuted_set_does_not_project_even_if_the_error_is_suppressed() =>
        Assert.Contains(
            "not convex",
            Assert.Throws<InvalidOperationException>(() => Project.Create<IConvexSet>("Suppressed").Project(Probe)).Message);

    [Fact]
    public void On_a_line_a_positive_offset_is_an_interval() =>
        Assert.Equal(0.5, Project.Create<IConvexSet>("Ray").Project(new HyperbolicSpace(1).Point(-2))[0], 1e-15);

    [Fact]
    public void An_unproved_set_is_projected_on_but_not_called_convex()
    {
        var set = Project.Create<IConvexSet>("Looping");
        AssertSameSet(Sets.Ball(Plane.Origin, 1), set, Plane, tolerance: 1e-7);
        Assert.False(set.IsConvex);
    }

    [Fact]
    public void A_set_declared_not_convex_has_functions_as_written_and_no_projection()
    {
        var ring = Project.Create<IConstraintSet>("Ring", 1.0);
        Assert.False(ring is IConvexSet || ring.IsConvex);
        Assert.Equal(
            1 - Math.Pow(Hyp.Distance(Probe, Plane.Origin), 2),
            ring.GetConstraints(Plane)!.Single(c => c.Name == "Far").Function.Value(Probe),
            1e-12);
        Assert.True(Project.Create<IConstraintSet>("Circle").GetConstraints(Plane)!.Single().IsEquality);

        foreach (var set in new[] { ring, Project.Create<IConstraintSet>("Circle") })
        {
            var result = Solver.Minimize(Towards(Plane.Point(0.2, 0)), set, Plane.Point(1, 1));
            Assert.InRange(Hyp.Distance(result.Point, Plane.Point(Math.Sinh(1), 0)), 0, 1e-4);
        }
    }

    [Fact]
    public void A_wide_entailment_cone_holds_the_points_within_its_angle()
    {
        var (set, apex) = (Project.Create<IConstraintSet>("Wide"), Plane.Point(1, 0));
        var axis = apex.Tangent(1, 0) * (1 / apex.Tangent(1, 0).Norm);
        foreach (var p in Scatter(Plane, 100))
        {
            var toPoint = Hyp.Log(apex, p);
            double angle = 2 * Math.Asin((toPoint * (1 / toPoint.Norm) - axis).Norm / 2);
            Assert.Equal(angle <= 2 && p[1] >= 0.1, set.Contains(p));
        }
    }

    [Fact]
    public void What_is_proved_of_an_objective_reaches_the_runtime()
    {
        var cloud = new PointCloud([Probe, Plane.Origin]);
        var (convex, other) = (Project.Create<IObjective>("Weighted", cloud, new[] { 1, 0.5 }), Project.Create<IObjective>("Weighted", cloud, new[] { 1, -0.5 }));
        Assert.Equal((true, 3.0), (convex.IsConvex, convex.StrongConvexity));
        Assert.Equal((false, 0.0), (other.IsConvex, other.StrongConvexity));
        Assert.False(Project.Create<IObjective>("Wavy").IsConvex);
    }

    private static IObjective Towards(HPoint target) => Objectives.CenterOfMass(new PointCloud([target]));
}
