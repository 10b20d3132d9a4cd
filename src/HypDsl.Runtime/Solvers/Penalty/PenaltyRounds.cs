namespace HypDsl;

/// <summary>The outer loop of both penalty methods: minimise the merit function by L-BFGS, tighten the penalty, repeat.</summary>
internal sealed class PenaltyRounds(Problem problem, Merit merit, Journal journal, Iterate current)
{
    /// <summary>A penalty this many times the objective's pull that still leaves a violation shows the constraints to conflict.</summary>
    private const double MaxWeight = 1e10;

    /// <summary>The default stationarity, as a share of the objective's pull.</summary>
    private const double Accuracy = 1e-9;

    private const int MaxIdleRounds = 5;

    private readonly Lbfgs _inner = new();
    private readonly Iterate _probe = new(problem.Space);

    private enum Ending
    {
        Minimised,

        /// <summary>The objective outran the penalty, away from the set.</summary>
        Escaped,

        Unbounded,
    }

    public static SolverStatus Run(
        Method method, Problem problem, IReadOnlyList<Constraint> constraints, Journal journal, Iterate start, out double[] multipliers)
    {
        Merit merit = method == Method.ExactPenalty ? new ExactPenalty(problem, constraints) : new AugmentedLagrangian(problem, constraints);
        multipliers = merit.Multipliers;
        return new PenaltyRounds(problem, merit, journal, start).Run();
    }

    private SolverStatus Run()
    {
        merit.Measure(current.Point);
        (current.Violation, current.Stationarity) = (merit.Violation, current.GradientNorm);
        journal.Record(current);
        if (!double.IsFinite(merit.Violation))
            return SolverStatus.NonFinite;

        double looseness = 1e-3;
        for (int idle = 0; idle < MaxIdleRounds; looseness /= 10)
        {
            if (journal.Exhaustion is { } status)
                return status;
            if (merit.Weight > MaxWeight)
                return merit.Infeasibility > 1e-6 * problem.Space.Radius ? SolverStatus.Infeasible : SolverStatus.Stalled;

            merit.Force = MeasureForce();
            var ending = Minimize(Math.Max(looseness * merit.Force, Goal() / 2));
            if (ending == Ending.Unbounded)
                return SolverStatus.Unbounded;
            if (ending == Ending.Escaped)
            {
                merit.Weight *= 10;
                merit.Measure(current.Point);
                continue;
            }

            double gap = Adopt();
            if (merit.IsFinished(gap, current.Point))
            {
                if (current.Stationarity <= Goal() || (++idle == MaxIdleRounds && IsStationaryAtKink()))
                    return Finish();
            }
            else if (double.IsInfinity(_inner.StepLength) && merit.Infeasibility > 1e-3 * problem.Space.Radius)
            {
                Nudge();
            }

            merit.Tighten(gap, current.Point);
        }

        return _inner.MetNonFinite ? SolverStatus.NonFinite : SolverStatus.Stalled;
    }

    private double Goal() =>
        journal.Options.Tolerance ?? Accuracy * merit.Force + Math.Min(16 * Hyperboloid.Resolution(current.Point) * merit.Stiffness, 0.01 * merit.Force);

    /// <summary>The objective's gradient here or a little uphill, whichever is larger: at a free minimum the first is zero.</summary>
    private double MeasureForce()
    {
        StepAside(0.25, _probe.Coordinates);
        problem.Evaluate(_probe);
        double force = Math.Max(current.GradientNorm, _probe.IsFinite ? _probe.GradientNorm : 0);
        return force > 0 ? force : merit.Force > 0 ? merit.Force : 1;
    }

    private Ending Minimize(double tolerance)
    {
        double unit = problem.Space.Radius;
        _inner.Start(merit, current.Point, problem.MaxThreads);
        double fence = merit.Infeasibility + 3 * unit;
        for (int step = 0, negligible = 0; step < 1000 + 20 * problem.Space.Dimension && _inner.GradientNorm > tolerance; step++)
        {
            if (journal.Interruption is not null || !_inner.Step(merit, problem.MaxThreads))
                break;
            if (_inner.StepLength < 1e-10 * unit + 16 * Hyperboloid.Resolution(_inner.Point) && ++negligible > 20 + problem.Space.Dimension)
                break;
            if (merit.Infeasibility > fence)
                return Ending.Escaped;
            if (Hyperboloid.Resolution(_inner.Point) > Math.Max(0.01 * unit, 2 * Hyperboloid.Resolution(current.Point)))
                return merit.Infeasibility > 0.5 * unit ? Ending.Escaped : Ending.Unbounded;
        }

        return Ending.Minimised;
    }

    /// <summary>Makes the inner solver's point the current one, and returns its gap to the constraints.</summary>
    private double Adopt()
    {
        _inner.Point.Coordinates.CopyTo(current.Coordinates);
        problem.Evaluate(current);
        double gap = merit.EndRound(current.Point);
        (current.Violation, current.Stationarity) = (merit.Violation, _inner.GradientNorm);
        journal.Record(current);
        return gap;
    }

    /// <summary>Whether the merit function's gradients balance round a point where its own does not vanish.</summary>
    private bool IsStationaryAtKink()
    {
        var check = new Journal(problem.Space, new SolverOptions { Tolerance = journal.Options.Tolerance });
        check.Best.CopyFrom(current);
        check.Best.Evaluate(merit, problem.MaxThreads);
        var unconstrained = new Problem(problem.Space, merit, null, problem.MaxThreads);
        if (new GradientSampling(unconstrained, check, 10 * merit.Force / problem.Space.Radius).Run(mayTravel: false) != SolverStatus.Stationary)
            return false;

        current.Stationarity = check.Best.Stationarity;
        return true;
    }

    /// <summary>Projects away what is left of the violation, where the set can.</summary>
    private SolverStatus Finish()
    {
        if (problem.Project(current.Point, _probe.Coordinates))
        {
            _probe.Coordinates.CopyTo(current.Coordinates);
            problem.Evaluate(current);
            merit.Measure(current.Point);
            current.Violation = merit.Violation;
        }

        journal.Best.CopyFrom(current);
        return current.IsFinite ? SolverStatus.Stationary : SolverStatus.NonFinite;
    }

    /// <summary>Leaves an infeasible point where no gradient says which way to go, such as the centre of a forbidden ball.</summary>
    private void Nudge()
    {
        StepAside(1e-3, _probe.Coordinates);
        problem.Evaluate(_probe);
        if (_probe.IsFinite)
            current.CopyFrom(_probe);
        merit.Measure(current.Point);
    }

    /// <summary>Writes a point a short way off: uphill, where there is a gradient.</summary>
    private void StepAside(double length, Span<double> destination)
    {
        var direction = destination[..^1];
        if (current.GradientNorm > 0)
            Euclid.Divide(current.Gradient, current.GradientNorm, direction);
        else
            Euclid.Oblique(direction);
        Hyperboloid.Exp(current.Point, direction, length * problem.Space.Radius, destination);
    }
}
