namespace HypDsl;

/// <summary>A reusable point with what is known of it.</summary>
internal sealed class Iterate(HyperbolicSpace space)
{
    private readonly double[] _data = new double[2 * (space.Dimension + 1)];

    public Span<double> Coordinates => _data.AsSpan(0, _data.Length / 2);

    public PointSpan Point => new(space, Coordinates);

    public Span<double> Gradient => _data.AsSpan(_data.Length / 2, _data.Length / 2 - 1);

    /// <summary>The objective's estimate of its second derivative across the gradient, or 0.</summary>
    public double CurvatureHint => _data[^1] is > 0 and < double.PositiveInfinity ? _data[^1] : 0;

    public double Value { get; private set; } = double.NaN;

    public double GradientNorm { get; private set; } = double.NaN;

    public double Stationarity { get; set; } = double.NaN;

    public double Violation { get; set; }

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(GradientNorm);

    /// <summary>How much of a difference from <see cref="Value"/> rounding can explain.</summary>
    public double Noise => Rounding.OfValue(Value, GradientNorm, Point);

    public void Evaluate(IObjective objective, int maxThreads)
    {
        Value = objective.Evaluate(Point, _data.AsSpan(_data.Length / 2), maxThreads);
        GradientNorm = Euclid.Norm(Gradient);
    }

    public void CopyFrom(Iterate other)
    {
        other._data.AsSpan().CopyTo(_data);
        (Value, GradientNorm, Stationarity, Violation) = (other.Value, other.GradientNorm, other.Stationarity, other.Violation);
    }
}
