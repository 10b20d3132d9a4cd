namespace HypDsl.Benchmarks;

/// <summary>How memory and time grow with the number of points, beyond the cache.</summary>
internal static class Scaling
{
    private const int Dimension = 32;

    public static void Run()
    {
        Console.WriteLine("| Points | held ÷ (n + 1) doubles a point | a solve allocates | passes | time |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (int count in new[] { 400_000, 4_000_000 })
            Measure(count);
    }

    private static void Measure(int count)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var workload = Workload.Drawn(count, Dimension);
        double held = (GC.GetTotalMemory(forceFullCollection: true) - before) / (8.0 * count * (Dimension + 1));
        double time = Clock.Microseconds(() => workload.Solve());

        before = GC.GetAllocatedBytesForCurrentThread();
        var result = workload.Solve();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Console.WriteLine($"| {workload} | {held:F3} | {allocated:N0} B | {result.Evaluations} | {Clock.Format(time)} |");
    }
}
