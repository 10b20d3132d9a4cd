using System.Diagnostics;

namespace HypDsl.Benchmarks;

/// <summary>The first solve of a process, which pays for compiling the solver, beside a warm one.</summary>
internal static class ColdStart
{
    public static void Run()
    {
        var workload = Workload.Paper();
        long start = Stopwatch.GetTimestamp();
        workload.Solve();
        double cold = Stopwatch.GetElapsedTime(start).TotalMicroseconds;
        double warm = Clock.Microseconds(() => workload.Solve());
        Console.WriteLine($"{workload}: the first solve takes {Clock.Format(cold)}, a warm one {Clock.Format(warm)}");
    }
}
