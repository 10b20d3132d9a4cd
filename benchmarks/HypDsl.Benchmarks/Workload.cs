using MathNet.Numerics.Distributions;

namespace HypDsl.Benchmarks;

/// <summary>The mean of a cloud within a ball round the origin.</summary>
internal sealed record Workload(PointCloud Cloud, double Radius)
{
    /// <summary>The yardstick stops at 1e-7, and our cost is twice its own.</summary>
    private static readonly SolverOptions OneThread = new() { Tolerance = 2e-7, MaxThreads = 1 };

    private static readonly SolverOptions TwoThreads = OneThread with { MaxThreads = 2 };

    public static Workload Paper()
    {
        using var stream = typeof(Workload).Assembly.GetManifestResourceStream("paper-h2.csv")!;
        return new(PointCloud.FromStream(stream, Model.Hyperboloid), 1);
    }

    /// <summary>Points drawn as in the paper's second experiment.</summary>
    public static Workload Drawn(int count, int dimension)
    {
        var origin = new HyperbolicSpace(dimension).Origin;
        double radius = 1 / Math.Sqrt(dimension);
        var normal = new Normal(2 * radius, 1.5 / Math.Pow(dimension - 1, 0.25), new Random(42));
        var tangent = new double[dimension];
        return new(new PointCloud(Enumerable.Range(0, count).Select(_ => Next())), radius);

        HPoint Next()
        {
            normal.Samples(tangent);
            return Hyp.Exp(origin.Tangent(tangent));
        }
    }

    /// <summary>A whole solve through the public API. Objective and set are built anew, so nothing is remembered.</summary>
    public SolverResult Solve(Func<PointCloud, IObjective> objective, int threads = 1)
    {
        var origin = Cloud.Space.Origin;
        return Solver.Minimize(objective(Cloud), Sets.Ball(origin, Radius), origin, threads == 1 ? OneThread : TwoThreads);
    }

    public SolverResult Solve(int threads = 1) => Solve(cloud => Objectives.CenterOfMass(cloud), threads);

    public override string ToString() => $"{Cloud.Count:N0} × {Cloud.Space.Dimension}";
}
