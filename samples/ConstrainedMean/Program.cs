using System.Diagnostics;
using System.Globalization;
using ConstrainedMean;
using HypDsl;

string usage = $"""
    The centre of mass of some points, kept within distance 1 of the origin.

    Usage: ConstrainedMean [FILE [MODEL [KAPPA]]]
      FILE   a table of points; without one, the paper's 200 points
      MODEL  {string.Join(", ", Enum.GetNames<Model>())} (default Hyperboloid)
      KAPPA  for curvature -KAPPA (default 1)
    """;

var model = Model.Hyperboloid;
double kappa = 1;
if (args is ["-h" or "--help"])
{
    Console.WriteLine(usage);
    return 0;
}

if (args.Length > 3
    || (args.Length > 1 && !Enum.TryParse(args[1], ignoreCase: true, out model))
    || (args.Length > 2 && !double.TryParse(args[2], CultureInfo.InvariantCulture, out kappa)))
{
    Console.Error.WriteLine(usage);
    return 2;
}

try
{
    return Report(args.Length > 0 ? PointCloud.Load(args[0], model, kappa) : PaperPoints());
}
catch (Exception error) when (error is FormatException or ArgumentException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    Console.Error.WriteLine("Run with --help for the arguments.");
    return 2;
}

static int Report(PointCloud points)
{
    long start = Stopwatch.GetTimestamp();
    var result = Solve();
    var first = Stopwatch.GetElapsedTime(start);

    start = Stopwatch.GetTimestamp();
    Solve();
    var second = Stopwatch.GetElapsedTime(start);

    Console.WriteLine($"{points}, within distance 1 of the origin");
    Console.WriteLine(result.Message);
    Console.WriteLine($"  minimiser   {result.Point}");
    Console.WriteLine($"  cost        {result.Value:F11} (the mean squared distance; the paper reports half)");
    Console.WriteLine($"  iterations  {result.Iterations}");
    Console.WriteLine($"  time        {second.TotalMilliseconds:F3} ms ({first.TotalMilliseconds:F0} ms the first time, with compilation)");
    return result.Converged ? 0 : 1;

    SolverResult Solve() => Solver.Minimize(Objectives.CenterOfMass(points), new UnitBall(), points.Space.Origin);
}

static PointCloud PaperPoints()
{
    using var stream = typeof(UnitBall).Assembly.GetManifestResourceStream("paper-h2.csv")!;
    return PointCloud.FromStream(stream, Model.Hyperboloid);
}
