using System.Diagnostics;

namespace HypDsl.Benchmarks;

/// <summary>Times a call the way baseline.c times its own: the median of seven samples of at least 0.1 s.</summary>
internal static class Clock
{
    private static readonly TimeSpan Sample = TimeSpan.FromSeconds(0.1);

    /// <summary>Long enough for the JIT to reach its last tier.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.8);

    public static double Microseconds(Action call) => Microseconds([call])[0];

    /// <summary>The calls take turns, so that a drift in the machine's speed touches all alike.</summary>
    public static double[] Microseconds(Action[] calls)
    {
        Warm(calls);
        var rounds = Enumerable.Range(0, 7).Select(_ => Array.ConvertAll(calls, call => Mean(call, Sample))).ToList();
        return [.. calls.Select((_, i) => Median(rounds.Select(round => round[i])))];
    }

    public static void Warm(params Action[] calls) => Array.ForEach(calls, call => Mean(call, WarmUp));

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    public static string Format(double microseconds) =>
        microseconds < 999 ? $"{microseconds:G3} µs" : microseconds < 999e3 ? $"{microseconds / 1e3:G3} ms" : $"{microseconds / 1e6:G3} s";

    /// <summary>The mean time of a call in microseconds, over one sample.</summary>
    public static double Mean(Action call, TimeSpan duration)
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
