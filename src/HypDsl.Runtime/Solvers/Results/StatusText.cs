namespace HypDsl;

/// <summary>Each status in words, with the likely cause of a failure.</summary>
internal static class StatusText
{
    public static string Of(SolverStatus status) => status switch
    {
        SolverStatus.GlobalMinimum => "Converged to a global minimum.",
        SolverStatus.Stationary => "Converged to a stationary point. Convexity is not proved, so a lower point may exist.",
        SolverStatus.Infeasible => "Infeasible: no point that satisfies the constraints was found from this start.",
        SolverStatus.Unbounded => "Unbounded: the objective keeps falling, and no minimum was found within the range of doubles.",
        SolverStatus.Stalled => "Stalled: no step makes progress, and nothing shows that a solution is near. "
            + "There may be no minimum. A hand-written gradient, a tight Tolerance or a named Method can also be the cause.",
        SolverStatus.Unresolved => "Not converged: doubles cannot resolve the answer here. "
            + "Either the point is too far from the origin, which a nearer start may mend, "
            + "or the gradient has underflowed, which scaling the objective up may mend.",
        SolverStatus.NonFinite => "Stopped at a value or gradient that is NaN or infinite.",
        SolverStatus.IterationLimit => "Not converged: the iteration budget ran out.",
        SolverStatus.TimeLimit => "Not converged: the time ran out.",
        _ => "Not converged: cancelled.",
    };
}
