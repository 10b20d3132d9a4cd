namespace HypDsl;

/// <summary>
/// Where a stochastic run ended. Samples are no evidence of a minimum: for that, give the points to <see cref="Solver"/> as a start.
/// </summary>
public sealed class StochasticResult
{
    internal StochasticResult(PointCloud points, SolverStatus status, IReadOnlyList<double> epochValues) =>
        (Points, Status, EpochValues) = (points, status, epochValues);

    /// <summary>The last points, with the names of the start. They are finite and in their sets, whatever the status.</summary>
    public PointCloud Points { get; }

    /// <summary>
    /// <see cref="SolverStatus.IterationLimit"/> after all epochs. Otherwise <see cref="SolverStatus.Cancelled"/>,
    /// <see cref="SolverStatus.NonFinite"/> or <see cref="SolverStatus.Unbounded"/>. It is never convergence.
    /// </summary>
    public SolverStatus Status { get; }

    /// <summary>For each finished epoch, the sum of its terms as they were when drawn.</summary>
    public IReadOnlyList<double> EpochValues { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string cause = Status == SolverStatus.IterationLimit ? "Convergence was not checked." : StatusText.Of(Status);
        string value = EpochValues.Count > 0 ? FormattableString.Invariant($", the last with a sampled value of {EpochValues[^1]:G6}") : "";
        return $"Ran {EpochValues.Count} epochs on {Points}{value}. {cause}";
    }
}
