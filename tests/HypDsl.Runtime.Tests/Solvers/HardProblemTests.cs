using static HypDsl.Hyp;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class HardProblemTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    [Fact]
    public void Degenerate_means_and_medians_are_exact()
    {
        var rim = new PointCloud([Plane.From(Model.Poincare, 1 - 1e-7, 0), Plane.From(Model.Poincare, -0.5, 0)]);
        Expect.Solves(X(7.856315246688), Solver.Minimize(Objectives.CenterOfMass(rim), Origin), 1e-9);
        foreach (var start in new[] { Origin, X(1), X(0.5), Plane.Point(-3, 2) })
        {
            foreach (double power in new[] { 1, 1.2, 2, 4 })
                Expect.Solves(Plane.Point(3, 1), Solver.Minimize(Objectives.CenterOfMass(new PointCloud([Plane.Point(3, 1)]), power), start), 1e-7);
            Expect.Solves(Origin, Solver.Minimize(Objectives.CenterOfMass(new PointCloud([Origin, Origin, X(1)]), 1), start), 0);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_median_is_found_from_every_data_point(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var cloud = draw.Cloud(7, 3);
        foreach (double power in new[] { 1, 1.05, 1.5 })
        {
            var median = Objectives.CenterOfMass(cloud, power, [.. cloud.Select(_ => Math.Exp(draw.Between(0, 3)))]);
            foreach (var set in new[] { Sets.Everything(), Sets.Ball(cloud[0], Distance(cloud[0], cloud[1])) })
            {
                var result = Solver.Minimize(median, set, draw.Space.Origin);
                ExpectNoLowerNeighbour(median, set, result, draw);
                Assert.All(cloud, start => Expect.Solves(result.Point, Solver.Minimize(median, set, start), 1e-7 * draw.Unit));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_centre_of_the_smallest_enclosing_ball_is_found_on_its_kink(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var center = draw.Within(2);
        var axis = draw.Tangent(center, 1.5);
        var farthest = Highest([.. draw.Cloud(5, 1.4, center).Append(Exp(axis)).Append(Exp(-axis)).Select(DistanceTo)]);
        Expect.Solves(center, Solver.Minimize(farthest, draw.Within(3)), 1e-6 * draw.Unit);

        var ball = Sets.Ball(draw.At(1, center), 0.5 * draw.Unit);
        ExpectNoLowerNeighbour(farthest, ball, Solver.Minimize(farthest, ball, draw.Within(3)), draw);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_non_convex_objective_ends_at_a_stationary_point(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var anchors = draw.Cloud(6, 3).Select(q => (Point: q, Target: draw.Between(1, 4) * draw.Unit)).ToArray();
        var stress = Objectives.FromDelegates(
            p => anchors.Sum(a => Math.Pow(Distance(p, a.Point) - a.Target, 2)),
            p => anchors.Select(a => 2 * (a.Target / Distance(p, a.Point) - 1) * Log(p, a.Point)).Aggregate((u, v) => u + v));
        var ball = Sets.Ball(draw.Space.Origin, 1.5 * draw.Unit);
        foreach (var method in Enum.GetValues<Method>().Where(method => method != Method.ConstantStep))
        {
            var result = Solver.Minimize(stress, ball, draw.Within(4), new SolverOptions { Method = method });
            Assert.True(result.Status == SolverStatus.Stationary, result.ToString());
            Expect.Near(result.Point, ball.Project(Exp(-0.01 * stress.Gradient(result.Point))), 1e-7 * draw.Unit);
        }
    }

    [Theory]
    [InlineData(1e2)]
    [InlineData(1e6)]
    public void An_ill_conditioned_valley_is_followed_to_its_end(double stiffness)
    {
        var valley = Objectives.FromDelegates(
            p => Math.Pow(p[0] - 1, 2) + stiffness * Math.Pow(p[1] - p[0] * p[0], 2),
            p => RiemannianGradient(p, [2 * (p[0] - 1) - 4 * stiffness * p[0] * (p[1] - p[0] * p[0]), 2 * stiffness * (p[1] - p[0] * p[0]), 0]));
        Expect.Solves(Plane.Point(1, 1), Solver.Minimize(valley, Plane.Point(-1.2, 1)), 1e-6);
    }

    [Theory]
    [InlineData(4, 1e-3)]
    [InlineData(20, 0.1)]
    [InlineData(50, 3)]
    public void Coming_down_from_a_steep_place_is_not_convergence(double power, double gap)
    {
        HPoint a = Plane.Point(1, 0.5), b = Plane.Point(1 + gap, 0.5);
        var objective = Objectives.CenterOfMass(new PointCloud([a, b]), power);
        Assert.All(Enum.GetValues<Method>().Where(method => method != Method.ConstantStep), method =>
            Expect.Solves(Geodesic(a, b, 0.5), Solver.Minimize(objective, Plane.From(Model.Polar, 3, 2), new() { Method = method }), 1e-6));
    }

    [Fact]
    public void A_stiff_wall_at_the_start_does_not_set_the_scale()
    {
        var target = Plane.Point(1, 0.5);
        var walled = Objectives.FromDelegates(
            p => Math.Pow(Distance(p, target), 2) + 1e12 * Math.Pow(Beyond(p), 2),
            p => -2 * Log(p, target) - 2e12 * Beyond(p) / Math.Max(2, Distance(p, Origin)) * Log(p, Origin));
        Expect.Solves(target, Solver.Minimize(walled, Plane.From(Model.Polar, 2.5, 2)), 1e-8);

        static double Beyond(HPoint p) => Math.Max(0, Distance(p, Origin) - 2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_far_median_is_the_near_one_moved(int seed)
    {
        var draw = new Draw(seed, new HyperbolicSpace(5));
        var cloud = draw.Cloud(20, 4);
        var away = draw.Isometry(20);
        var near = Solver.Minimize(Objectives.CenterOfMass(cloud, 1), draw.Space.Origin);
        Expect.Solves(away.Apply(near.Point), Solver.Minimize(Objectives.CenterOfMass(new(cloud.Select(away.Apply)), 1), draw.Space.Origin), 2e-5);
    }

    [Fact]
    public void A_large_constant_in_the_objective_does_not_hide_the_minimum() =>
        Expect.Solves(PaperMinimiser, Solver.Minimize(PaperCost.Scaled(1, 1e12), UnitBall, Origin), 1e-7);

    [Fact]
    public void A_search_steps_back_from_outside_the_domain()
    {
        var barrier = Objectives.FromDelegates(p => p.Time - 1e-3 * Math.Log(p[0] - 1), p => RiemannianGradient(p, [-1e-3 / (p[0] - 1), 0, 1]));
        var result = Solver.Minimize(barrier, Plane.Point(3, 1));
        Assert.True(result.Converged, result.ToString());
        Expect.AtMost(barrier.Gradient(result.Point).Norm, 1e-6);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(22)]
    [InlineData(30)]
    public void A_far_mean_is_found_as_well_as_rounding_allows(double distance)
    {
        var draw = new Draw(3, Plane);
        var center = draw.At(distance);
        var v = draw.Tangent(center, 1);
        Expect.Solves(center, Solver.Minimize(Objectives.CenterOfMass(new PointCloud([Exp(v), Exp(-v)])), Origin), 1e-14 * center.Time);
    }

    [Fact]
    public void The_mammals_have_a_mean_and_a_median()
    {
        var mammals = PointCloud.Load(Repository.PathOf("data/mammals.csv"), Model.Poincare);
        foreach (double power in new[] { 1.0, 2 })
        {
            var objective = Objectives.CenterOfMass(mammals, power);
            foreach (var set in new[] { Sets.Everything(), Sets.EntailmentCone(mammals["carnivore.n.01"], 0.3), Sets.Ball(mammals["dog.n.01"], 1) })
                ExpectNoLowerNeighbour(objective, set, Solver.Minimize(objective, set, Origin), new Draw(1, Plane));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Numerically_projected_sets_are_solved_over(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var mean = Objectives.CenterOfMass(draw.Cloud(20, 2, draw.At(3)));
        Assert.All(RandomSets.Numerical, kind =>
        {
            var set = RandomSets.Create(kind, draw);
            ExpectNoLowerNeighbour(mean, set, Solver.Minimize(mean, set, draw.Space.Origin), draw);
        });
    }

    private static void ExpectNoLowerNeighbour(IObjective objective, IConvexSet set, SolverResult result, Draw draw)
    {
        Assert.True(result.Converged, result.ToString());
        Assert.True(set.Contains(result.Point));
        for (int i = 0; i < 20; i++)
            Expect.AtMost(result.Value, objective.Value(set.Project(draw.At(1e-3, result.Point))) + 1e-8 * draw.Unit);
    }
}
