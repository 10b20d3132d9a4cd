namespace HypDsl.Benchmarks;

/// <summary>What <see cref="StochasticSolver"/> takes for a term that joins two random points in dimension 10.</summary>
internal static class StochasticSteps
{
    private const int Dimension = 10;
    private const int Terms = 200_000;
    private const int LargeBatch = 2048;

    private static readonly StochasticOptions Adam = new() { Epochs = 1, MaxThreads = 1 };

    public static void Run()
    {
        StochasticOptions[] variants =
        [
            Adam with { Method = StochasticMethod.Sgd },
            Adam with { Momentum = 0 },
            Adam,
            Adam with { BatchSize = LargeBatch },
            Adam with { BatchSize = LargeBatch, MaxThreads = 2 },
        ];
        Console.WriteLine($"| Points | SGD | Adam without momentum | Adam | in batches of {LargeBatch:N0} | the same on two threads |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (int count in (int[])[1_000, 100_000])
        {
            var (start, sum) = (Workload.Drawn(count, Dimension).Cloud, new RandomSprings(count));
            var ball = Sets.Ball(start.Space.Origin, 3);
            Action RunWith(StochasticOptions options) => () => StochasticSolver.Minimize(sum, ball, start, options);
            var times = Clock.Microseconds([.. variants.Select(RunWith)]).Select(time => Clock.Format(time / Terms));
            Console.WriteLine($"| {count:N0} | {string.Join(" | ", times)} |");
        }
    }

    private sealed class RandomSprings(int points) : ISampledSum
    {
        private readonly Spring _spring = new(1);

        public int Count => Terms;

        public IJointObjective Draw(int term, TermSample sample)
        {
            int first = sample.Next(points);
            sample.Add(first);
            sample.Add((first + 1 + sample.Next(points - 1)) % points);
            return _spring;
        }
    }
}
