using System.Diagnostics;
using HypDsl;

namespace PaperExperiments;

/// <summary>A solve with its history, and how long it takes without one.</summary>
internal sealed record Run(Contender Contender, int Dimension, SolverResult Result, double Milliseconds);

/// <summary>One of the three methods that the paper compares, with what it publishes for the first experiment.</summary>
internal sealed record Contender(string Name, SolverOptions Options, int PublishedIterations, double PublishedMilliseconds)
{
    private static readonly SolverOptions s_gradientProjection = new()
    {
        Method = Method.Backtracking,
        StepSize = 1,
        Contraction = 0.95,
        SufficientDecrease = 0.1,
        InitialFraction = 1,
        Tolerance = 1e-7,
    };

    public static IReadOnlyList<Contender> All { get; } =
    [
        new("Gradient projection", s_gradientProjection, 6, 0.28),
        new("Augmented Lagrangian", new SolverOptions { Method = Method.AugmentedLagrangian }, 29, 17),
        new("Exact penalty", new SolverOptions { Method = Method.ExactPenalty }, 101, 142),
    ];

    /// <summary>Solves once for the history, which also warms up, and then takes the median time on one thread.</summary>
    public Run Measure(Problem problem, int repeats)
    {
        var options = Options with { MaxThreads = 1 };
        var result = problem.Solve(options with { RecordHistory = true });
        double[] times = new double[repeats];
        foreach (ref double time in times.AsSpan())
        {
            long start = Stopwatch.GetTimestamp();
            problem.Solve(options);
            time = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        return new Run(this, problem.Points.Space.Dimension, result, times.Order().ElementAt(repeats / 2));
    }
}
