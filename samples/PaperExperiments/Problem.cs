using HypDsl;
using static HypDsl.Hyp;

namespace PaperExperiments;

/// <summary>The cost of both experiments.</summary>
[Objective(Convex = true)]
internal sealed partial class HalfMeanSquare(PointCloud points)
{
    public double Value(HPoint p) => points.Average(q => Math.Pow(Distance(p, q), 2)) / 2;
}

/// <summary>The ball at the origin as the paper gives it to the penalty methods: g = d² − r².</summary>
[Objective(Convex = true)]
internal sealed partial class SquaredExcess(double radius)
{
    public double Value(HPoint p) => Math.Pow(Distance(p, p.Space.Origin), 2) - radius * radius;
}

/// <summary>The centre of mass of some points within a ball at the origin, which is also where every solve starts.</summary>
internal sealed class Problem(PointCloud points, double radius)
{
    public PointCloud Points => points;

    public HalfMeanSquare Cost { get; } = new(points);

    public IConvexSet Ball { get; } = Sets.Ball(points.Space.Origin, radius);

    public IConstraintSet Inequality { get; } = Sets.FromConstraints(new Constraint("ball", new SquaredExcess(radius)));

    public SolverResult Solve(SolverOptions options) =>
        Solver.Minimize(Cost, options.Method == Method.Backtracking ? Ball : Inequality, points.Space.Origin, options);
}
