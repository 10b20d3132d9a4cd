using System.Diagnostics;

namespace HypDsl;

/// <summary>What every method shares: the count of iterations, their history, the best of them, and the budgets.</summary>
/// <param name="domain">Where the iterates live.</param>
/// <param name="options">The budgets, and who wants to know.</param>
/// <param name="start">For many unknowns, the cloud that gives their names.</param>
internal sealed class Journal(Domain domain, SolverOptions options, PointCloud? start = null)
{
    private long _started = options.TimeLimit is null ? 0 : Stopwatch.GetTimestamp();
    private int _recorded;
    private bool _hasBest;

    public SolverOptions Options => options;

    /// <inheritdoc cref="SolverOptions.Tolerance"/>
    public double? Tolerance { get; private set; } = options.Tolerance;

    public int Iterations => Math.Max(0, _recorded - 1);

    public bool IsEmpty => _recorded == 0;

    public List<SolverIteration>? History { get; } = options.RecordHistory ? [] : null;

    /// <summary>Whether the user is shown the iterates.</summary>
    public bool IsWatched => History is not null || options.Progress is not null;

    /// <summary>What the result will hold.</summary>
    public Iterate Best { get; } = new(domain);

    /// <summary>Cancellation or the time limit, which are checked between evaluations too.</summary>
    public SolverStatus? Interruption =>
        options.CancellationToken.IsCancellationRequested ? SolverStatus.Cancelled
        : options.TimeLimit is { } limit && Stopwatch.GetElapsedTime(_started) >= limit ? SolverStatus.TimeLimit
        : null;

    /// <summary>Why no further iteration may start, if anything forbids it.</summary>
    public SolverStatus? Exhaustion => Interruption ?? (Iterations >= options.MaxIterations ? SolverStatus.IterationLimit : null);

    /// <summary>A journal for work on the side, which runs on the same clock but which the user does not see.</summary>
    public Journal Aside(int maxIterations) =>
        new(domain, options with { MaxIterations = maxIterations, RecordHistory = false, Progress = null }) { _started = _started };

    /// <summary>Forgets all iterates, for another run to a given tolerance.</summary>
    public void Restart(double tolerance) => (_recorded, _hasBest, Tolerance) = (0, false, tolerance);

    /// <summary>Notes the start or a new iterate, and returns whether it is now the best.</summary>
    public bool Record(Iterate iterate)
    {
        Report(iterate);
        bool isBest = !_hasBest || IsBetter(iterate);
        if (isBest)
            Best.CopyFrom(iterate);
        _hasBest = true;
        return isBest;
    }

    /// <summary>
    /// Counts an iterate that is no candidate for the result. It need not have been evaluated unless <see cref="IsWatched"/>.
    /// </summary>
    public void Report(Iterate iterate)
    {
        if (IsWatched)
        {
            var entry = new SolverIteration(_recorded, iterate, start);
            History?.Add(entry);
            options.Progress?.Report(entry);
        }

        _recorded++;
    }

    /// <summary>Feasibility comes first, then the value, and where rounding hides that, stationarity.</summary>
    private bool IsBetter(Iterate iterate) =>
        iterate.Violation != Best.Violation ? iterate.Violation < Best.Violation
        : Math.Abs(iterate.Value - Best.Value) > Best.Noise ? iterate.Value < Best.Value
        : iterate.Stationarity < Best.Stationarity;
}
