using System.Diagnostics;
using System.Runtime.Intrinsics;

namespace HypDsl.Benchmarks;

/// <summary>Runs our solver and the C yardstick on the same points, checks that they agree, and prints the ratios.</summary>
internal static class SideBySide
{
    /// <summary>Many short rounds keep the samples that are compared close in time, on a machine whose speed drifts.</summary>
    private const int Rounds = 41;

    private static readonly TimeSpan Sample = TimeSpan.FromSeconds(0.05);

    private static readonly (string Dimension, Func<Workload> Create)[] Workloads =
    [
        ("2", Workload.Paper),
        ("2", () => Workload.Drawn(200, 2)),
        ("200", () => Workload.Drawn(400, 200)),
        ("10", () => Workload.Drawn(100_000, 10)),
        ("32", () => Workload.Drawn(1_000_000, 32)),
    ];

    /// <param name="only">The dimensions of the workloads to run, or sizes of other ones such as 2000x300. None means all.</param>
    public static int Run(string[] only)
    {
        Console.WriteLine($"{(Vector512.IsHardwareAccelerated ? 512 : 64 * System.Numerics.Vector<double>.Count)}-bit vectors");
        Console.WriteLine();
        Console.WriteLine(
            "| Points | `plain` | `tuned` | built-in | ÷ `tuned` | declared ÷ `tuned` "
            + "| passes, ours : `tuned` | pass ÷ `read` | speed on two threads |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        bool agree = true;
        foreach (var (_, create) in Workloads.Where(each => only.Length == 0 || only.Contains(each.Dimension)))
            agree &= Compare(create());
        foreach (string size in only)
        {
            if (size.Split('x') is [var count, var dimension] && int.TryParse(count, out int m) && int.TryParse(dimension, out int n))
                agree &= Compare(Workload.Drawn(m, n));
        }

        return agree ? 0 : 1;
    }

    private static bool Compare(Workload workload)
    {
        using var c = new Baseline(workload);
        SolverResult BuiltIn() => workload.Solve();
        SolverResult Declared() => workload.Solve(cloud => new MeanSquare(cloud));
        var result = BuiltIn();
        foreach (var ours in new[] { result, Declared() })
        {
            if (!ours.Converged || !(Math.Abs(ours.Value / 2 - c.Tuned.HalfMeanSquare) <= 1e-9))
            {
                Console.Error.WriteLine($"{workload}: the yardstick reached {2 * c.Tuned.HalfMeanSquare}, but we: {ours}");
                return false;
            }
        }

        var objective = Objectives.CenterOfMass(workload.Cloud);
        var gradient = new double[workload.Cloud.Space.Dimension + 1];
        double[] alone = Clock.Microseconds(
            [() => objective.Evaluate(result.Point, gradient, 1), () => BuiltIn(), () => workload.Solve(threads: 2)]);
        var (pass, speedOnTwoThreads) = (alone[0], alone[1] / alone[2]);

        var rounds = TakeTurns(c, () => BuiltIn(), () => Declared());
        double Median(Func<Round, double> figure) => Clock.Median(rounds.Select(figure));
        Console.WriteLine(
            $"| {workload} | {Clock.Format(c.Plain.Microseconds)} | {Clock.Format(Median(round => round.Tuned))} "
            + $"| {Clock.Format(Median(round => round.BuiltIn))} | {Median(round => round.BuiltIn / round.Tuned):F2} "
            + $"| {Median(round => round.Declared / round.Tuned):F2} | {result.Evaluations} : {c.Tuned.Passes} "
            + $"| {pass / c.Read.Microseconds:F2} | {speedOnTwoThreads:F2} |");
        return true;
    }

    /// <summary>Times the three solvers in turn. They share a core, because the cores of a shared machine differ in speed.</summary>
    private static Round[] TakeTurns(Baseline c, Action builtIn, Action declared)
    {
        if (!OperatingSystem.IsLinux())
            throw new PlatformNotSupportedException("The C yardstick needs Linux, for glibc's vector mathematics.");

        Clock.Warm(builtIn, declared);
        using var self = Process.GetCurrentProcess();
        nint cores = self.ProcessorAffinity, firstCore = cores & -cores;
        self.ProcessorAffinity = c.Process.ProcessorAffinity = firstCore;
        var rounds = new Round[Rounds];
        for (int i = 0; i < Rounds; i++)
            rounds[i] = new(Clock.Mean(builtIn, Sample), c.SampleTuned(Sample), Clock.Mean(declared, Sample));
        self.ProcessorAffinity = cores;
        return rounds;
    }

    /// <summary>The mean times of a solve, in microseconds, from three samples in a row.</summary>
    private readonly record struct Round(double BuiltIn, double Tuned, double Declared);
}
