using static HypDsl.Hyp;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

/// <summary>The paper minimises half the mean squared distance.</summary>
public class PaperTests
{
    private const double Minimum = 5.741845532605;

    private static readonly IObjective Half = PaperCost.Scaled(0.5);
    private static readonly SolverOptions Published = new() { Method = Method.Backtracking, StepSize = 1, Tolerance = 1e-7, RecordHistory = true };

    /// <summary>A Lipschitz constant on the unit ball: the mean of d·coth d at the furthest each point can be.</summary>
    private static readonly double Lipschitz = PaperPoints.Select(q => Distance(Origin, q) + 1).Average(d => d / Math.Tanh(d));

    [Fact]
    public void The_published_settings_give_the_published_iterates()
    {
        var result = Solver.Minimize(Half, UnitBall, Origin, Published);

        Assert.Equal([8.519830, 5.741908, 5.741846], result.History.Take(3).Select(step => Math.Round(step.Value, 6)));
        foreach (var (expected, step) in new[] { 3.560737798355543, 1.881900575821152, 1.8819696248924744 }.Zip(result.History))
            Expect.Near(expected, step.GradientNorm, 1e-12);
        Assert.InRange(result.Iterations, 1, 6);
        Expect.Solves(PaperMinimiser, result, 1e-7);
        Expect.Near(Minimum, result.Value, 1e-12);
    }

    [Fact]
    public void Constant_steps_obey_the_descent_inequality_and_the_complexity_bound()
    {
        double alpha = 0.7 / Lipschitz, gamma = (1 - alpha * Lipschitz) / (2 * alpha), shortest = double.PositiveInfinity;
        var result = Solver.Minimize(Half, UnitBall, Origin, Published with { Method = Method.ConstantStep, StepSize = alpha });

        Expect.Solves(PaperMinimiser, result, 1e-7);
        foreach (var (step, next) in result.History.Zip(result.History.Skip(1)))
        {
            double length = Distance(step.Point, next.Point);
            shortest = Math.Min(shortest, length);
            Expect.Near(UnitBall.Project(Exp(-alpha * Half.Gradient(step.Point))), next.Point, 1e-14);
            Expect.AtMost(next.Value, step.Value - gamma * length * length + 1e-14);
            Expect.AtMost(shortest, Math.Sqrt((result.History[0].Value - Minimum) / (gamma * next.Number)));
        }
    }

    [Theory]
    [InlineData(1, 0.1, 0.95, 1)]
    [InlineData(3, 0.8, 0.5, 1)]
    [InlineData(0.2, 0.4, 0.7, 0.05)]
    public void Backtracking_obeys_the_descent_inequalities_and_the_complexity_bound(double alpha, double rho, double beta, double theta)
    {
        var options = Published with { StepSize = alpha, SufficientDecrease = rho, Contraction = beta, InitialFraction = theta };
        var result = Solver.Minimize(Half, UnitBall, Origin, options);
        double leastTheta = Math.Min(theta, 2 * (1 - rho) / (alpha * Lipschitz)), shortest = double.PositiveInfinity;

        Expect.Solves(PaperMinimiser, result, 1e-6);
        foreach (var (step, next) in result.History.Zip(result.History.Skip(1)))
        {
            var gradient = Half.Gradient(step.Point);
            var toTarget = Log(step.Point, UnitBall.Project(Exp(-alpha * gradient)));
            shortest = Math.Min(shortest, toTarget.Norm);
            Assert.True(UnitBall.Contains(next.Point));
            Expect.AtMost(gradient.Dot(toTarget), -toTarget.Norm * toTarget.Norm / alpha + 1e-14);
            Expect.AtMost(next.Value, step.Value + rho * gradient.Dot(Log(step.Point, next.Point)) + 1e-13);
            Expect.AtMost(shortest, Math.Sqrt(alpha * (result.History[0].Value - Minimum) / (rho * beta * leastTheta * next.Number)));
        }
    }

    [Fact]
    public void The_three_published_methods_agree()
    {
        foreach (var method in new[] { Method.AugmentedLagrangian, Method.ExactPenalty })
        {
            var result = Solver.Minimize(Half, UnitBall, Origin, new SolverOptions { Method = method });
            Expect.Solves(PaperMinimiser, result, 1e-6);
            Expect.Near(0.94099, Assert.Single(result.Multipliers), 1e-5);
        }
    }

    [Fact]
    public void The_solution_is_not_the_projected_free_mean()
    {
        var free = Solver.Minimize(PaperCost, Origin);
        Expect.Solves(Plane.Point(2.18440208328, 2.19499735175), free, 1e-9);
        Expect.Near(3.0034e-3, Distance(UnitBall.Project(free.Point), Solver.Minimize(PaperCost, UnitBall, Origin).Point), 5e-8);
    }

    [Fact]
    public void Gradient_projection_needs_under_15_iterations_in_every_dimension() => Assert.All(Enumerable.Range(2, 199), n =>
    {
        var draw = new Draw(n, new HyperbolicSpace(n));
        var origin = draw.Space.Origin;
        double radius = 1 / Math.Sqrt(n), spread = 1.5 / Math.Pow(n - 1, 0.25);
        var cloud = new PointCloud(Enumerable.Range(0, 400).Select(_ => Exp(origin.Tangent([.. draw.Normals(n).Select(x => spread * x + 2 * radius)]))));
        var result = Solver.Minimize(Objectives.CenterOfMass(cloud).Scaled(0.5), Sets.Ball(origin, radius), origin, Published);

        Assert.True(result.Converged);
        Assert.InRange(result.Iterations, 1, 14);
    });
}
