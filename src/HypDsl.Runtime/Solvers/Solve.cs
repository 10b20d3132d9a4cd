namespace HypDsl;

/// <summary>
/// One solve, for one unknown or many. A method runs until it has evidence of convergence or gets no further. Without evidence, Newton's
/// method goes on from there, and after it gradient sampling if a kink may be hidden. A named method only has them confirm its answer.
/// </summary>
internal sealed class Solve(PosedProblem problem, Journal journal)
{
    /// <summary>
    /// A named method counts as having found a solution that lies within this distance, in units of 1/√κ, of where it ended.
    /// </summary>
    private const double ConfirmedWithin = 1e-3;

    /// <summary>Far from the origin, that distance grows by this many times the resolution of doubles.</summary>
    private const double ConfirmedWithinRoundings = 1e3;

    /// <summary>That is a few times what the whole path through a kink takes.</summary>
    private const int IterationsToConfirm = 300;

    private PenaltyRounds? _rounds;
    private bool _metNonFinite;

    /// <summary>The method that did the work.</summary>
    public Method Method { get; private set; }

    public double[] Multipliers { get; private set; } = [];

    public SolverStatus Status { get; private set; }

    public PosedProblem Problem => problem;

    public Journal Journal => journal;

    private Domain Domain => problem.Domain;

    private bool MayTravel => journal.Options.Method is Method.Auto or Method.Newton;

    /// <summary>The method that starts. It refuses one that cannot work with the set.</summary>
    public static Method Choose(SolverOptions options, bool needsMultipliers, bool isOnePoint, object? set)
    {
        if (options.Method == Method.Auto)
            return needsMultipliers ? Method.AugmentedLagrangian : isOnePoint ? Method.Spectral : Method.QuasiNewton;
        if (needsMultipliers && options.Method is not (Method.AugmentedLagrangian or Method.ExactPenalty or Method.Newton))
            Require.Fail(nameof(options), $"Method.{options.Method} needs a projection, and {set} has none: use Auto or a penalty method.");
        return options.Method;
    }

    public Solve Run(Method method, ReadOnlySpan<double> start)
    {
        Method = method;
        problem.Cost.Confinement = problem.Region;
        var status = RunFirstMethod(start);
        if (MayHaveGoneAstray(status))
            status = ReturnTo(start);
        if (status == SolverStatus.Stalled && Accuracy.IsResolved(Domain, journal.Best.Place))
            status = SeekEvidence();
        if (status == SolverStatus.Stationary || journal.Best is { IsFinite: true, Violation: 0 })
            RequireMembers();
        Status = Interpret(status, start);
        return this;
    }

    private SolverStatus RunFirstMethod(ReadOnlySpan<double> start)
    {
        var quasiNewton = Method == Method.QuasiNewton ? new QuasiNewton(problem, journal) : null;
        var first = quasiNewton?.Start ?? problem.NewIterate();
        problem.Region.Project(start, first.Place);
        SampleGuide? guide = null;
        if (Method == Method.Spectral && SampleGuide.Suits(problem, journal.Options))
            guide = SampleGuide.Start(problem, journal, first);
        else
            problem.Evaluate(first);
        if (!first.IsFinite || (Method == Method.Newton && !problem.Region.NeedsMultipliers))
        {
            first.Stationarity = first.GradientNorm;
            journal.Record(first);
            return first.IsFinite ? SolverStatus.Stalled : SolverStatus.NonFinite;
        }

        if (Method is Method.AugmentedLagrangian or Method.ExactPenalty or Method.Newton)
        {
            // Newton's method needs a start that is nearly feasible, and only these rounds can tell that there is none.
            var ending = (_rounds = new PenaltyRounds(Method, problem, journal, first)).Run();
            Multipliers = _rounds.Merit.Multipliers;
            return ending;
        }

        var referee = new Referee(problem, journal, MayTravel ? SlowRule.For(problem) : SlowRule.Never);
        var status = Method switch
        {
            Method.QuasiNewton => quasiNewton!.Run(referee),
            Method.ConstantStep => ConstantStep.Run(new Descent(problem, journal, referee, first)),
            Method.Backtracking => Backtracking.Run(new Descent(problem, journal, referee, first)),
            Method.Accelerated => Accelerated.Run(new Descent(problem, journal, referee, first)),
            _ => Spectral.Run(new Descent(problem, journal, referee, first), guide),
        };
        _metNonFinite = referee.MetNonFinite;
        return status;
    }

    /// <summary>
    /// While a large number is still far from its solution, what it gains can hide that the points are being flung outwards.
    /// </summary>
    private bool MayHaveGoneAstray(SolverStatus status)
    {
        bool hasRunOut = status is SolverStatus.Stalled or SolverStatus.Unbounded && Accuracy.IsBlurred(Domain, journal.Best.Place);
        return hasRunOut && Domain.NumberCount > 0 && Method == Method.QuasiNewton && MayTravel && SlowRule.MayHandOver(Domain);
    }

    /// <summary>Makes the start the best place again, so that Newton's method goes on from there.</summary>
    private SolverStatus ReturnTo(ReadOnlySpan<double> start)
    {
        problem.Region.Project(start, journal.Best.Place);
        problem.Evaluate(journal.Best);
        journal.Best.Stationarity = journal.Best.GradientNorm;
        return SolverStatus.Stalled;
    }

    private SolverStatus SeekEvidence()
    {
        // What only confirms an answer does not count among the method's iterations, and may go on when those have run out.
        bool mayTravel = MayTravel && journal.Exhaustion is null, isOnRecord = mayTravel && _rounds?.IsSatisfied != true;
        var aside = isOnRecord ? journal : journal.Aside(mayTravel ? journal.Options.MaxIterations : IterationsToConfirm);
        if (!isOnRecord)
            aside.Record(journal.Best);
        double[] reached = journal.Best.Place.ToArray();

        var newton = new Newton(problem, aside, journal.Best);
        var status = newton.Run(staysNear: !mayTravel);
        bool isByNewton = status == SolverStatus.Stationary;
        bool maySample = status == SolverStatus.Stalled && !_metNonFinite && Domain.IsOnePoint;
        if (maySample && !newton.Inspect(aside.Best.Place).IsOnKink)
            status = SeekHiddenKink(newton, aside, reached);

        bool isNear = IsNear(reached, aside.Best.Place);
        if (status != SolverStatus.Stationary || !(isNear || mayTravel))
            return Failure(status, isOnRecord);

        journal.Best.CopyFrom(aside.Best);
        if (isByNewton && !isNear)
            Method = Method.Newton;
        if (isByNewton && problem.Region.NeedsMultipliers && !(isNear && _rounds!.IsSatisfied))
            Multipliers = newton.Multipliers;
        return status;
    }

    /// <summary>
    /// Sampling is evidence only where nothing underflows, and away from the kinks that Newton's method could have judged.
    /// </summary>
    private SolverStatus SeekHiddenKink(Newton newton, Journal aside, double[] reached)
    {
        var status = Sample(aside, reached);
        if (status != SolverStatus.Stationary)
            return status;

        var seen = newton.Inspect(aside.Best.Place);
        if (seen.HasUnderflowed)
            return SolverStatus.Unresolved;
        return seen.IsOnKink ? SolverStatus.Stalled : status;
    }

    /// <summary>
    /// How a solve ends that has found no evidence. Where a mere check has gone, or how long it took, is not the method's ending.
    /// </summary>
    private SolverStatus Failure(SolverStatus status, bool isOnRecord) => status switch
    {
        SolverStatus.Cancelled or SolverStatus.TimeLimit or SolverStatus.NonFinite or SolverStatus.Unresolved => status,
        SolverStatus.IterationLimit or SolverStatus.Unbounded when isOnRecord => status,
        _ => _metNonFinite ? SolverStatus.NonFinite : journal.Exhaustion ?? SolverStatus.Stalled,
    };

    private bool IsNear(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var way = problem.SpareTangent(1);
        Domain.Log(x, y, way);
        return Domain.Reach(x, way) <= ConfirmedWithin * Domain.Unit + ConfirmedWithinRoundings * Domain.CoarsestResolution(x);
    }

    /// <summary>Samples the objective's gradients, or for constraints without a projection those of the last merit function.</summary>
    private SolverStatus Sample(Journal aside, double[] reached)
    {
        if (!problem.Region.NeedsMultipliers)
            return new GradientSampling(problem, aside).Run(MayTravel);

        var check = aside.Aside(IterationsToConfirm);
        var merit = new PosedProblem(_rounds!.Merit, problem.Region);
        reached.CopyTo(check.Best.Place);
        merit.Evaluate(check.Best);
        bool isStationary = new GradientSampling(merit, check).Run(mayTravel: true) == SolverStatus.Stationary;
        if (!isStationary || !problem.Region.MeetsConstraints(check.Best.Place))
            return SolverStatus.Stalled;
        aside.Best.CopyFrom(check.Best);
        problem.Evaluate(aside.Best);
        aside.Best.Violation = problem.Region.Violation(aside.Best.Place);
        return SolverStatus.Stationary;
    }

    /// <summary>A line search steps between two points of a set without projecting, which stays inside only a convex one.</summary>
    private void RequireMembers()
    {
        for (int i = 0; i < Domain.Count && !problem.Region.IsConvex; i++)
        {
            if (problem.Region.SetOf(i) is not { IsConvex: false } set)
                continue;

            // A hand-written Contains need not allow for rounding, so the projection has to agree with it.
            var point = Domain.Point(journal.Best.Place, i).ToPoint();
            if (!set.Contains(point) && Hyperboloid.Separation(point, set.Project(point)) > Cuts.ProjectionNoise(point))
            {
                throw new ArithmeticException(
                    $"{set}: Method.{Method} ended at {point}, which lies between points of the set but outside it. "
                    + "The set is not convex: declare it with Convex = false, or build it with Sets.FromConstraints.");
            }
        }
    }

    /// <summary>Far out nothing can be claimed. A run that ends there has either no minimum, or one that doubles cannot resolve.</summary>
    private SolverStatus Interpret(SolverStatus status, ReadOnlySpan<double> start)
    {
        bool isOutOfRange = status switch
        {
            SolverStatus.Stalled or SolverStatus.Unbounded => Accuracy.IsBlurred(Domain, journal.Best.Place),
            SolverStatus.Stationary => journal.Tolerance is null && !Accuracy.IsResolved(Domain, journal.Best.Place),
            _ => false,
        };
        if (isOutOfRange)
        {
            bool hasMinimum = problem.Cost.IsCoercive || problem.Region.IsBounded;
            bool hasRunOut = Domain.CoarsestResolution(journal.Best.Place) > 2 * Domain.CoarsestResolution(start);
            bool seemsToFallForEver = hasRunOut || status == SolverStatus.Unbounded;
            return seemsToFallForEver && !hasMinimum ? SolverStatus.Unbounded : SolverStatus.Unresolved;
        }

        return status == SolverStatus.Stationary && problem.IsConvex ? SolverStatus.GlobalMinimum : status;
    }
}
