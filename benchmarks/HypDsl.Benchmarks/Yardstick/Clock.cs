using System.Diagnostics;

namespace HypDsl.Benchmarks;

/// <summary>Times a call the way baseline.c times its own: the median of seven samples of at least 0.1 s.</summary>
internal static class Clock
{
    private static readonly TimeSpan Sample = TimeSpan.FromSeconds(0.1);

    /// <summary>Long enough for the JIT to reach its last tier.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.8);

    public static double Microseconds(Action call)
    {
        Mean(call, WarmUp);
        return Enumerable.Range(0, 7).Select(_ => Mean(call, Sample)).Order().ElementAt(3);
    }

    public static string Format(double microseconds) =>
        microseconds < 1000 ? $"{microseconds:G3} µs" : $"{microseconds / 1000:0.0#} ms";

    private static double Mean(Action call, TimeSpan duration)
    {
        long start = Stopwatch.GetTimestamp(), runs = 0;
        do
        {
            call();
            runs++;
        }
        while (Stopwatch.GetElapsedTime(start) < duration);
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / runs;
    }
}
