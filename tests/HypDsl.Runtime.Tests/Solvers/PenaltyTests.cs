using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class PenaltyTests
{
    public static TheoryData<Method> Methods => [Method.AugmentedLagrangian, Method.ExactPenalty];

    private static IObjective ToHalf => Objectives.CenterOfMass(new PointCloud([X(0.5)]));

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_start_outside_and_a_scaled_problem_are_no_trouble(Method method)
    {
        foreach (double factor in new[] { 1e-6, 1, 1e6 })
        {
            var ball = Assert.Single(UnitBall.GetConstraints(Plane)!);
            foreach (var set in new[] { UnitBall, Sets.FromConstraints(ball with { Function = ball.Function.Scaled(1 / factor) }) })
                Expect.Solves(PaperMinimiser, Solver.Minimize(PaperCost.Scaled(factor), set, X(3), new SolverOptions { Method = method }), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_equality_has_a_signed_multiplier(Method method)
    {
        var circle = Sets.FromConstraints(new Constraint("circle", DistanceTo(Origin).Scaled(1, -2), IsEquality: true));
        var result = Solver.Minimize(ToHalf, circle, Plane.Point(0.1, 1), new SolverOptions { Method = method });

        Expect.Solves(X(2), result, 1e-6);
        Expect.Near(-3, result.Multipliers[0], 1e-5);
        Expect.AtMost(result.Violation, 1e-7);
        Assert.Equal(SolverStatus.Stationary, result.Status);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_forbidden_ball_is_left_even_from_its_centre(Method method)
    {
        var outside = Sets.FromConstraints(new Constraint("outside", ToHalf.Scaled(-1, 1)));
        var result = Solver.Minimize(ToHalf, outside, X(0.5), new SolverOptions { Method = method });
        Assert.True(result.Converged, result.ToString());
        Expect.Near(1, result.Value, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_objective_that_outgrows_the_penalty_is_held_in(Method method) =>
        Expect.Solves(X(-1), Solver.Minimize(Coordinate(0), UnitBall, Plane.Point(0.3, 0.2), new SolverOptions { Method = method }), 1e-6);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_median_at_a_data_point_is_recognised(Method method)
    {
        var median = Objectives.CenterOfMass(new PointCloud([X(0.5), X(0.5), Plane.Point(3, 3)]), 1);
        Expect.Solves(X(0.5), Solver.Minimize(median, UnitBall, Origin, new SolverOptions { Method = method }), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Conflicting_constraints_are_infeasible(Method method)
    {
        var apart = Sets.FromConstraints([.. Sets.Intersect(Sets.Ball(X(2), 1), Sets.Ball(X(-2), 1)).GetConstraints(Plane)!]);
        var result = Solver.Minimize(PaperCost, apart, Origin, new SolverOptions { Method = method });
        Assert.Equal(SolverStatus.Infeasible, result.Status);
        Assert.True(result.Violation > 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_far_problem_keeps_its_accuracy(Method method)
    {
        var draw = new Draw(1, Plane);
        var center = draw.At(20);
        var v = draw.Tangent(center, 1);
        var objective = Objectives.CenterOfMass(new PointCloud([Hyp.Exp(2 * v)]));
        Expect.Solves(Hyp.Exp(v), Solver.Minimize(objective, Sets.Ball(center, 1), center, new SolverOptions { Method = method }), 2e-5);
    }

    [Fact]
    public void A_method_must_suit_the_set()
    {
        var functionsOnly = Sets.FromConstraints([.. UnitBall.GetConstraints(Plane)!]);
        Assert.Equal(Method.AugmentedLagrangian, Solver.Minimize(PaperCost, functionsOnly, Origin).Method);
        Expect.Refused("options", "needs a projection", () => Solver.Minimize(PaperCost, functionsOnly, Origin, new() { Method = Method.Spectral }));
        Expect.Refused("set", "needs constraint functions", () => Solver.Minimize(PaperCost, Sets.ConvexHull(PaperPoints), Origin, new() { Method = Method.ExactPenalty }));
    }
}
