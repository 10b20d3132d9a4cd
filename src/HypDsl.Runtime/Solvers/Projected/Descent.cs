namespace HypDsl;

/// <summary>
/// The state of a gradient projection method, and its moves: aim at z = P(exp(−α·grad f)), try a place on the way there,
/// accept it. Every place it evaluates lies in the set, and it allocates nothing once built.
/// </summary>
internal sealed class Descent(PosedProblem problem, Journal journal, Referee referee, Iterate start)
{
    /// <summary>The longest gradient step of any point, in units of 1/√κ. It keeps trials far from overflow.</summary>
    public const double MaxStep = 16;

    /// <summary>A length or a slope within this many roundings of zero cannot be measured.</summary>
    public const double Roundings = 16;

    /// <summary>A first step is at least this long, in units of 1/√κ, so that it measures the function's scale.</summary>
    private const double LeastFirstStep = 0.01;

    /// <summary>However far out a place is, a step longer than this, in units of 1/√κ, is worth trying.</summary>
    private const double LongestLostStep = 1e3 * Euclid.Epsilon;

    /// <summary>
    /// Stationarity divides by at most this many times the inverse of the least curvature. A spectral step towards a focus is up to three
    /// times that inverse, and should count in full.
    /// </summary>
    private const double MostOvershoot = 4;

    private readonly ArraySegment<double> _target = problem.NewPlace();
    private double _fraction;
    private double _measuredSlope;
    private double _lastStep = double.PositiveInfinity;
    private double _stationarityBound;
    private bool _outOfRange;

    public PosedProblem Problem => problem;

    public SolverOptions Options => journal.Options;

    public Iterate Current { get; private set; } = start;

    public Iterate Trial { get; private set; } = problem.NewIterate();

    /// <summary>The α of the last <see cref="Aim"/>, after limiting the step's length.</summary>
    public double StepSize { get; private set; }

    /// <summary>d(p, z).</summary>
    public double Length { get; private set; }

    /// <summary>⟨grad f, log_p z⟩.</summary>
    public double Slope { get; private set; }

    /// <summary>Whether the gradient step left the set.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>The mean second derivative between the current place and the trial.</summary>
    public double Curvature { get; private set; }

    /// <summary>A first step size for a function of unknown scale.</summary>
    public double FirstStepSize
    {
        get
        {
            double unitStep = Domain.Unit / Domain.Reach(Current.Place, Current.Gradient);
            return Current.CurvatureHint > 0 ? Math.Max(1 / Current.CurvatureHint, LeastFirstStep * unitStep) : unitStep;
        }
    }

    /// <summary>The stationarity at which the run can expect to end.</summary>
    public double Goal => journal.Tolerance ?? referee.Curvature(Current) * Accuracy.At(Current);

    private Domain Domain => problem.Domain;

    /// <summary>Finds the projected gradient step from the current place, and with it that place's stationarity.</summary>
    public void Aim(double stepSize)
    {
        double norm = Current.GradientNorm;
        if (norm < Accuracy.LeastGradient)
        {
            Current.Stationarity = _stationarityBound = norm;
            return;
        }

        double steepest = Domain.IsOnePoint ? norm : Domain.Reach(Current.Place, Current.Gradient);
        StepSize = Math.Min(stepSize, MaxStep * Domain.Unit / steepest);
        double reach = StepSize * norm;
        bool? isBlocked = problem.Step(Current.Place, Current.Gradient, -StepSize, _target);
        (_outOfRange, IsBlocked) = (isBlocked is null, isBlocked == true);

        // A short step's length is known better than it can be measured, and adding the rounding keeps one from faking a solution.
        (Length, _measuredSlope) = IsBlocked ? WayTo(_target) : (reach, -norm * reach);
        Slope = _measuredSlope;

        // A boundary cuts a step short however large α is, so dividing by too large an α would make any place near one look stationary.
        double fairStepSize = Math.Min(StepSize, MostOvershoot / referee.Curvature(Current));
        Current.Stationarity = IsBlocked ? Math.Min(norm, Length / fairStepSize) : norm;
        _stationarityBound = IsBlocked ? Math.Min(norm, (Length + Current.Resolution) / fairStepSize) : norm;

        // Along a boundary the slope is the small remainder of a large normal force. Where rounding hides it, its bound stands in.
        double bound = -Length * Length / StepSize;
        if (Slope > bound - Roundings * norm * Current.Resolution)
            Slope = bound;
    }

    /// <summary>After <see cref="Aim"/>, puts another place of the set in the stead of z.</summary>
    public void AimAt(ReadOnlySpan<double> target)
    {
        target.CopyTo(_target);
        (Length, _measuredSlope) = WayTo(_target);
        Slope = Math.Min(_measuredSlope, 0);
    }

    /// <summary>Coming from a very steep place, a step can be too short to move. This aims again by the least curvature seen.</summary>
    public void LengthenIfLost()
    {
        if (Length < Roundings * Current.Resolution)
            Aim(Math.Max(StepSize, 1 / referee.Curvature(Current)));
    }

    /// <summary>Records the current place, after <see cref="Aim"/>, and returns why to stop there, if anything says so.</summary>
    public SolverStatus? Check()
    {
        var status = referee.Check(Current, _stationarityBound, _lastStep, Trial);
        return _outOfRange && status != SolverStatus.Stationary ? SolverStatus.Unbounded : status;
    }

    /// <summary>Evaluates the place a fraction of the way to z. Returns why to stop searching, if anything says so.</summary>
    public SolverStatus? Try(double fraction)
    {
        _fraction = fraction;
        if (fraction == 1)
            _target.AsSpan().CopyTo(Trial.Place);
        else
            Domain.Geodesic(Current.Place, _target, fraction, Trial.Place);

        // Rounding changes a short step, and the curvature must be measured along the one really taken.
        var (length, slope) = fraction < 1 || !IsBlocked ? WayTo(Trial.Place) : (Length, _measuredSlope);
        if (length == 0 || fraction * Length < Math.Min(Current.Resolution, LongestLostStep * Domain.Unit))
            return SolverStatus.Stalled;
        problem.Evaluate(Trial);
        if (double.IsNegativeInfinity(Trial.Value))
            return SolverStatus.Unbounded;

        double slopeBack = Domain.Towards(Trial.Place, Current.Place, Trial.Gradient, problem.SpareTangent(1));
        Curvature = -(slopeBack + slope / length) / length;
        referee.Observe(Current, Trial, Curvature);
        return journal.Interruption;
    }

    /// <summary>Whether the trial changed the value by at most <paramref name="required"/>.</summary>
    public bool Descends(double required) => Trial.IsFinite && Rounding.Descends(
        Trial.Value - Current.Value, required, _fraction * (Slope + _fraction * Length * Length * Curvature / 2), Current.Noise);

    /// <summary>Makes the trial the current place. <see cref="Trial"/> then holds the one left behind.</summary>
    public void Accept()
    {
        _lastStep = _fraction * Length;
        (Current, Trial) = (Trial, Current);
    }

    /// <summary>The distance from the current place to another, and ⟨grad f, log⟩ on the way there.</summary>
    private (double Length, double Slope) WayTo(ReadOnlySpan<double> place) =>
        Domain.Way(Current.Place, place, Current.Gradient, problem.SpareTangent(1));
}
