namespace HypDsl;

/// <summary>
/// Riemannian L-BFGS without constraints, one step at a time. Its line search asks only for the weak Wolfe conditions,
/// so it also makes headway along kinks.
/// </summary>
internal sealed class Lbfgs
{
    private const int Memory = 16;
    private const double Armijo = 1e-4;
    private const double Wolfe = 0.9;

    /// <summary>The longest step, in units of 1/√κ. It keeps trial points far from overflow.</summary>
    private const double MaxStep = 4;

    private readonly double[] _weights = new double[2 * Memory];
    private double[] _vectors = [];
    private double[] _pairs = [];
    private HyperbolicSpace _space = null!;
    private int _count;
    private int _newest;

    public double Value { get; private set; }

    public double GradientNorm => Euclid.Norm(Gradient[..^1]);

    /// <summary>The length of the last step, or infinity before the first.</summary>
    public double StepLength { get; private set; }

    /// <summary>Whether the last line search met a NaN or an infinity.</summary>
    public bool MetNonFinite { get; private set; }

    public PointSpan Point => new(_space, Vector(0));

    private Span<double> Gradient => Vector(1);

    public void Start(IObjective function, PointSpan point, int maxThreads)
    {
        _space = point.Space;
        Buffers.Reserve(ref _vectors, 6 * point.Coordinates.Length);
        Buffers.Reserve(ref _pairs, 2 * Memory * _space.Dimension);
        point.Coordinates.CopyTo(Vector(0));
        Value = function.Evaluate(Point, Gradient, maxThreads);
        StepLength = double.PositiveInfinity;
        _count = 0;
    }

    /// <summary>Takes one step, or returns false when no step lowers the function.</summary>
    public bool Step(IObjective function, int maxThreads)
    {
        if (!(GradientNorm > 0 && double.IsFinite(GradientNorm) && double.IsFinite(Value)))
            return false;

        MetNonFinite = false;
        if (Search(function, maxThreads))
            return true;

        bool hadCurvature = _count > 0;
        _count = 0;
        return hadCurvature && Search(function, maxThreads);
    }

    private Span<double> Vector(int index) => _vectors.AsSpan(index * (_space.Dimension + 1), _space.Dimension + 1);

    /// <summary>The step (part 0) or the change of gradient (part 1) from <paramref name="age"/> iterations ago.</summary>
    private Span<double> Pair(int age, int part) =>
        _pairs.AsSpan((2 * ((_newest - age + Memory) % Memory) + part) * _space.Dimension, _space.Dimension);

    private void FindDirection(Span<double> direction)
    {
        Euclid.Scale(-1, Gradient[..^1], direction);
        for (int age = 0; age < _count; age++)
        {
            _weights[Memory + age] = Euclid.Dot(Pair(age, 0), Pair(age, 1));
            _weights[age] = Euclid.Dot(Pair(age, 0), direction) / _weights[Memory + age];
            Euclid.AddScaled(-_weights[age], Pair(age, 1), direction);
        }

        double firstGuess = Math.Min(_space.Radius / GradientNorm, Gradient[^1] > 0 ? 1 / Gradient[^1] : double.MaxValue);
        Euclid.Scale(_count > 0 ? _weights[Memory] / Euclid.Dot(Pair(0, 1), Pair(0, 1)) : firstGuess, direction, direction);
        for (int age = _count - 1; age >= 0; age--)
            Euclid.AddScaled(_weights[age] - Euclid.Dot(Pair(age, 1), direction) / _weights[Memory + age], Pair(age, 0), direction);
    }

    private bool Search(IObjective function, int maxThreads)
    {
        Span<double> direction = Vector(2)[..^1], trial = Vector(3), trialGradient = Vector(4), heading = Vector(5)[..^1];
        FindDirection(direction);
        double length = Euclid.Norm(direction), slope = Euclid.Dot(direction, Gradient), longest = MaxStep * _space.Radius / length;
        if (!(slope < 0 && double.IsFinite(length)))
            return false;

        var reached = new PointSpan(_space, trial);
        double resolution = Hyperboloid.Resolution(Point);
        double noise = Rounding.OfValue(Value, GradientNorm, _space, resolution), shortest = resolution / length;
        double low = 0, high = double.PositiveInfinity, step = Math.Min(1, longest);
        for (bool last = false; !last;)
        {
            // When the interval has closed, on a kink or a wall, its lower end is still a descent.
            last = step - low <= shortest + 1e-12 * step;
            if (last && (step = low) == 0)
                break;

            Hyperboloid.Exp(Point, direction, step, trial);
            double value = Hyperboloid.IsHeld(reached) ? function.Evaluate(reached, trialGradient, maxThreads) : double.NaN;
            direction.CopyTo(heading);
            Hyperboloid.Transport(Point, reached, heading);
            double endSlope = Euclid.Dot(heading, trialGradient);
            MetNonFinite |= !double.IsFinite(value + endSlope);

            if (!Rounding.Descends(value - Value, Armijo * step * slope, step * (slope + endSlope) / 2, noise))
            {
                high = step;
            }
            else if (endSlope < Wolfe * slope && step < longest / 2 && !last)
            {
                low = step;
            }
            else
            {
                Accept(reached, value, trialGradient, heading, step);
                return true;
            }

            // From a first overshoot the secant of the slopes gives the scale at once; after that, bisect.
            double secant = low == 0 && endSlope > 0 ? Math.Clamp(slope / (slope - endSlope), 0.1, 0.5) : 0.5;
            step = double.IsInfinity(high) ? Math.Min(4 * step, longest) : low + secant * (high - low);
        }

        return false;
    }

    private void Accept(PointSpan reached, double value, ReadOnlySpan<double> gradient, ReadOnlySpan<double> heading, double step)
    {
        var change = Gradient[..^1];
        Hyperboloid.Transport(Point, reached, change);
        Hyperboloid.Transport(Point, reached, _pairs.AsSpan(0, 2 * _count * _space.Dimension));
        Euclid.Combine(1, gradient[..^1], -1, change, change);
        if (Euclid.Dot(heading, change) > 1e-12 * Euclid.Norm(heading) * Euclid.Norm(change))
        {
            _newest = _count < Memory ? _count++ : (_newest + 1) % Memory;
            Euclid.Scale(step, heading, Pair(0, 0));
            change.CopyTo(Pair(0, 1));
        }

        reached.Coordinates.CopyTo(Vector(0));
        gradient.CopyTo(Gradient);
        Value = value;
        StepLength = step * Euclid.Norm(heading);
    }
}
