using System.Diagnostics;

namespace HypDsl;

/// <summary>What every method shares: the count of iterations, their history, the best of them, and the budgets.</summary>
internal sealed class Journal(HyperbolicSpace space, SolverOptions options)
{
    private readonly long _started = options.TimeLimit is null ? 0 : Stopwatch.GetTimestamp();
    private int _recorded;

    public SolverOptions Options => options;

    public int Iterations => Math.Max(0, _recorded - 1);

    public List<SolverIteration>? History { get; } = options.RecordHistory ? [] : null;

    /// <summary>What the result will hold.</summary>
    public Iterate Best { get; } = new(space);

    /// <summary>Room for a candidate for <see cref="Best"/>.</summary>
    public Iterate Spare => field ??= new(space);

    /// <summary>Cancellation or the time limit, which are checked between evaluations too.</summary>
    public SolverStatus? Interruption =>
        options.CancellationToken.IsCancellationRequested ? SolverStatus.Cancelled
        : options.TimeLimit is { } limit && Stopwatch.GetElapsedTime(_started) >= limit ? SolverStatus.TimeLimit
        : null;

    /// <summary>Why no further iteration may start, if anything forbids it.</summary>
    public SolverStatus? Exhaustion => Interruption ?? (Iterations >= options.MaxIterations ? SolverStatus.IterationLimit : null);

    /// <summary>Notes the start or a new iterate.</summary>
    public void Record(Iterate iterate)
    {
        if (History is not null || options.Progress is not null)
        {
            var entry = new SolverIteration(_recorded, iterate);
            History?.Add(entry);
            options.Progress?.Report(entry);
        }

        if (_recorded++ == 0 || IsBetter(iterate))
            Best.CopyFrom(iterate);
    }

    /// <summary>Feasibility comes first, then the value, and where rounding hides that, stationarity.</summary>
    private bool IsBetter(Iterate iterate) =>
        iterate.Violation != Best.Violation ? iterate.Violation < Best.Violation
        : Math.Abs(iterate.Value - Best.Value) > Best.Noise ? iterate.Value < Best.Value
        : iterate.Stationarity < Best.Stationarity;
}
