using HypDsl.Kernels;

namespace HypDsl;

/// <summary>
/// Spares <see cref="Spectral"/> most of its passes over a large cloud. The minimiser of a sample is the start, and each step aims at the
/// minimiser of the <see cref="SampledCost"/> that is anchored at the current place. Only the start is accepted on the sample alone. The
/// whole objective decides on every later place and on convergence, so a misleading sample costs time and never accuracy.
/// </summary>
internal sealed class SampleGuide
{
    /// <summary>A second, smaller sample shows how noisy the gradient is.</summary>
    private const double PilotShare = 0.25;

    /// <summary>A start whose stationarity is within this many times the noise is as good as any that the sample can find.</summary>
    private const double LeastSignal = 4;

    /// <summary>The search for a start ends at this share of the noise, below which it would only fit the sample.</summary>
    private const double StartAccuracy = 0.5;

    /// <summary>The search for a step ends at this share of the stationarity. The sample's curvature is no more accurate.</summary>
    private const double StepAccuracy = 3e-4;

    /// <summary>It ends sooner at this share of what the solve itself has to reach, which leaves room for the sample's error.</summary>
    private const double ShareOfGoal = 0.25;

    /// <summary>On the smallest cloud that is sampled, this many estimates cost as much as the evaluation that they are to spare.</summary>
    private const int MostIterations = 12;

    /// <summary>
    /// A guided step that leaves more than this share of the stationarity is no better than a spectral one, and is the last.
    /// </summary>
    private const double MostLeft = 0.25;

    /// <summary>Two estimates of the curvature that differ by more than this share show that a few points carry most of the sum.</summary>
    private const double MostMismatch = 0.1;

    /// <summary>
    /// The sample's error as a share of its difference from the pilot. Their variances add, and go inversely with their sizes.
    /// </summary>
    private static readonly double NoisePerDifference = 1 / Math.Sqrt(1 + 1 / PilotShare);

    private readonly SampledCost _cost;
    private readonly Journal _journal;
    private readonly Referee _referee;
    private readonly Descent _descent;
    private double _lastStationarity = double.PositiveInfinity;
    private bool _hasRetired;

    private SampleGuide(PosedProblem problem, Journal journal)
    {
        _cost = new SampledCost(problem.Cost);
        _journal = journal.Aside(MostIterations);
        var sampled = new PosedProblem(_cost, problem.Region);
        _referee = new Referee(sampled, _journal, SlowRule.Never);
        _descent = new Descent(sampled, _journal, _referee, new Iterate(problem.Domain));
    }

    /// <summary>
    /// Whether a solve may try a guide. Only a convex problem has the same answer from every start, and only our own code may be sampled.
    /// </summary>
    public static bool Suits(PosedProblem problem, SolverOptions options) =>
        options is { Method: Method.Auto, MaxIterations: > 0 } && problem.IsConvex && problem.Cost.IsTraceable;

    /// <summary>
    /// Evaluates the first iterate, which it may move. Returns null if the objective has no sample that is worth following.
    /// </summary>
    public static SampleGuide? Start(PosedProblem problem, Journal journal, Iterate first)
    {
        var (isEstimate, hasPaid) = EvaluatePilot(problem, first);
        if (!isEstimate)
            return null;

        problem.Cost.DiscountEstimate();
        var guide = hasPaid && first.IsFinite ? new SampleGuide(problem, journal) : null;
        if (guide?.TryStart(problem, journal, first) == true)
            return guide;
        problem.Evaluate(first);
        return null;
    }

    /// <summary>Turns a descent that has just aimed and checked its place towards a better target, for as long as that pays.</summary>
    public void Steer(Descent descent)
    {
        var current = descent.Current;
        double left = current.Stationarity / _lastStationarity;
        _lastStationarity = current.Stationarity;
        _hasRetired |= left > MostLeft;
        if (_hasRetired)
            return;

        _cost.AnchorAt(current);
        _descent.Current.CopyFrom(current);
        var target = Minimise(Math.Max(StepAccuracy * current.Stationarity, ShareOfGoal * descent.Goal));
        descent.AimAt(target.Place);
    }

    private static bool Agree(double curvature, double other) => Math.Abs(curvature - other) <= MostMismatch * other;

    /// <summary>Without a large cloud this is the ordinary first evaluation, so a small problem pays nothing for the attempt.</summary>
    private static unsafe (bool IsEstimate, bool HasPaid) EvaluatePilot(PosedProblem problem, Iterate first)
    {
        fixed (double* place = first.Place)
        {
            using var sampling = new CloudSampling(place, PilotShare);
            problem.Evaluate(first);
            return (CloudSampling.HasEstimated, CloudSampling.HasPaid);
        }
    }

    /// <summary>
    /// Replaces the pilot's estimate by an evaluated start, and says whether the sample can be trusted. If not, it leaves the place.
    /// </summary>
    private bool TryStart(PosedProblem problem, Journal journal, Iterate first)
    {
        var estimate = _descent.Current;
        first.Place.CopyTo(estimate.Place);
        _descent.Problem.Evaluate(estimate);
        if (!estimate.IsFinite || !Agree(first.CurvatureHint, estimate.CurvatureHint))
            return false;

        var difference = problem.SpareTangent(1);
        Euclid.Combine(1, first.Gradient, -1, estimate.Gradient, difference);
        double noise = NoisePerDifference * Euclid.Norm(difference), startValue = estimate.Value;
        _descent.Aim(_descent.FirstStepSize);
        if (estimate.Stationarity <= LeastSignal * noise)
        {
            problem.Evaluate(first);
            return true;
        }

        var found = Minimise(Math.Max(StartAccuracy * noise, StepAccuracy * estimate.Stationarity));
        double gain = startValue - found.Value, distance = Hyperboloid.Distance(first.Point, found.Point);
        double expectedCurvature = found.CurvatureHint;
        problem.Evaluate(found);
        _hasRetired = !Agree(expectedCurvature, found.CurvatureHint);
        if (!found.IsFinite)
            return false;

        // A few heavy points that both samples missed can make the way from the start lead uphill.
        _cost.AnchorAt(found);
        if (!(gain > _cost.GradientError * distance))
            return false;
        RecordStart(problem, journal, first);
        first.CopyFrom(found);
        return true;
    }

    /// <summary>
    /// The move to the sample's minimiser is the first iteration. The start is evaluated only for someone who is watching.
    /// </summary>
    private void RecordStart(PosedProblem problem, Journal journal, Iterate start)
    {
        if (journal.IsWatched)
        {
            problem.Evaluate(start);
            var descent = new Descent(problem, journal, _referee, start);
            descent.Aim(descent.FirstStepSize);
        }

        journal.Report(start);
    }

    /// <summary>Descends on the sample from the current place of its own descent.</summary>
    private Iterate Minimise(double tolerance)
    {
        _journal.Restart(tolerance);
        _referee.Restart();
        Spectral.Run(_descent);
        return _journal.Best;
    }
}
