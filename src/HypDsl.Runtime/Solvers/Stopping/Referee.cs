namespace HypDsl;

/// <summary>
/// Decides after each iteration of a first-order method whether it ends. A small gradient only prompts it to look for evidence. A run
/// that ends <see cref="SolverStatus.Stalled"/> here has no evidence either way, and goes on to Newton's method.
/// </summary>
internal sealed class Referee(PosedProblem problem, Journal journal, SlowRule slowRule)
{
    /// <summary>A measured curvature holds for a place within this distance, in units of 1/√κ.</summary>
    private const double ReachOfProbe = 1e-6;

    /// <summary>
    /// With a modulus of at least this share of the curvature, a few more iterations prove convergence, and they cost less than a probe.
    /// </summary>
    private const double UsefulModulus = 0.01;

    private readonly double _modulus = problem.IsConvex ? problem.Cost.StrongConvexity : 0;
    private StallRule _stallRule = new();
    private SlowRule _slowRule = slowRule;
    private double _flattest = double.PositiveInfinity;
    private double _movedSinceProbe = double.PositiveInfinity;
    private double _lastValue = double.NaN;

    /// <summary>Whether a trial since the last ordinary step was NaN or infinite.</summary>
    public bool MetNonFinite { get; private set; }

    /// <summary>
    /// Notes a trial, and the second derivative on the way to it. Only the least of the whole run counts: near a kink the recent ones
    /// grow without bound, and would make any gradient look small.
    /// </summary>
    public void Observe(Iterate from, Iterate trial, double curvature)
    {
        MetNonFinite |= !trial.IsFinite;
        if (trial.IsFinite)
            _flattest = Math.Min(_flattest, Math.Max(curvature, LeastCurvature(from)));
    }

    /// <summary>Forgets the progress so far, for a run on another function.</summary>
    public void Restart() => (_stallRule, MetNonFinite) = (new(), false);

    /// <summary>What turns a stationarity into an estimate of the distance to the solution.</summary>
    public double Curvature(Iterate at)
    {
        double seen = double.IsFinite(_flattest) ? _flattest : 0;
        return Math.Max(Math.Max(_modulus, LeastCurvature(at)), seen);
    }

    /// <summary>Records an iterate, and returns why to stop there, if anything says so.</summary>
    /// <param name="current">The iterate.</param>
    /// <param name="stationarity">A bound on its stationarity that allows for rounding.</param>
    /// <param name="lastStep">The length of the step to it.</param>
    /// <param name="spare">An iterate that may be overwritten.</param>
    public SolverStatus? Check(Iterate current, double stationarity, double lastStep, Iterate spare)
    {
        bool isBest = journal.Record(current);
        MetNonFinite &= lastStep < ReachOfProbe * current.Domain.Unit;
        _movedSinceProbe += lastStep;
        if (Judge(current, stationarity, spare) is { } verdict)
        {
            if (!isBest)
                journal.Best.CopyFrom(current);
            return verdict;
        }

        _lastValue = current.Value;

        // Both rules have to see every iterate, so neither call may be skipped.
        bool isStuck = _stallRule.Fires(current, lastStep) | _slowRule.Fires(current);
        return journal.Exhaustion ?? (isStuck ? SolverStatus.Stalled : null);
    }

    /// <summary>A curvature below this makes no difference, because the step is already as long as it may be.</summary>
    private static double LeastCurvature(Iterate at) => at.GradientNorm / (Descent.MaxStep * at.Domain.Unit);

    /// <summary>
    /// Until some curvature is known, the step size is a guess, and a step that a boundary cut short says little. It has to be tried,
    /// unless it is too short for that or no iteration is allowed.
    /// </summary>
    private bool NeedsTrial(Iterate at, double stationarity)
    {
        bool knowsCurvature = _modulus > 0 || double.IsFinite(_flattest);
        if (knowsCurvature || at.GradientNorm <= journal.Tolerance)
            return false;
        double rounding = stationarity - at.Stationarity;
        return at.Stationarity > Descent.Roundings * rounding && journal.Exhaustion is null;
    }

    private SolverStatus? Judge(Iterate at, double stationarity, Iterate spare)
    {
        if (stationarity <= journal.Tolerance && !NeedsTrial(at, stationarity))
            return SolverStatus.Stationary;
        bool isProvedByModulus = _modulus >= Accuracy.LeastGradient && stationarity <= _modulus * Accuracy.At(at, Accuracy.Proved);
        if (at.GradientNorm is > 0 and < Accuracy.LeastGradient)
            return isProvedByModulus ? SolverStatus.Stationary : SolverStatus.Unresolved;
        if (journal.Tolerance is not null)
            return null;
        double curvature = Curvature(at);
        bool looksConverged = stationarity <= curvature * Accuracy.At(at);
        if (!looksConverged)
            return null;
        if (isProvedByModulus)
            return SolverStatus.Stationary;
        bool isAboveRounding = stationarity > curvature * Accuracy.At(at, target: 0);
        bool modulusWillSoonProve = isAboveRounding && _modulus >= UsefulModulus * curvature;
        if (modulusWillSoonProve)
            return null;
        bool isStillFalling = Accuracy.IsTellingChange(at.Domain, _lastValue - at.Value - at.Noise, at.Value);
        if (isStillFalling && stationarity > 0)
            return null;

        if (_movedSinceProbe > ReachOfProbe * at.Domain.Unit)
        {
            if (new FlatnessProbe(problem, at, spare).Measure(curvature, journal) is not { } flattest)
                return journal.Interruption ?? SolverStatus.Stalled;
            (_flattest, _movedSinceProbe) = (Math.Min(_flattest, flattest), 0);
        }

        return stationarity <= _flattest * Accuracy.At(at, Accuracy.Proved) ? SolverStatus.Stationary : null;
    }
}
