namespace HypDsl;

/// <summary>A reusable place with what is known of it.</summary>
internal sealed class Iterate(Domain domain, SolveMemory? memory = null)
{
    /// <summary>The place, and then, from the next cache line, the gradient as an objective writes it and the hints.</summary>
    private readonly ArraySegment<double> _data =
        SolveMemory.Take(memory, checked(SolveMemory.Padded(domain.Length) + domain.Length + domain.Count));

    private readonly int _gradientStart = SolveMemory.Padded(domain.Length);

    public Domain Domain => domain;

    public Span<double> Place => _data.AsSpan(0, domain.Length);

    /// <summary>The first point, which for one unknown is all there is.</summary>
    public PointSpan Point => domain.Point(Place, 0);

    public Span<double> Gradient => _data.AsSpan(_gradientStart, domain.TangentLength);

    /// <summary>For each point, the objective's estimate of its second derivative across the gradient, or 0.</summary>
    public Span<double> Hints => _data.AsSpan(_gradientStart + domain.Length);

    /// <summary>The hint of the only unknown, or 0 if there are several.</summary>
    public double CurvatureHint => domain.IsOnePoint ? _data[^1] : 0;

    public double Value { get; private set; } = double.NaN;

    public double GradientNorm { get; private set; } = double.NaN;

    /// <inheritdoc cref="Domain.Resolution"/>
    public double Resolution { get; private set; }

    public double Stationarity { get; set; } = double.NaN;

    public double Violation { get; set; }

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(GradientNorm);

    /// <summary>How much of a difference from <see cref="Value"/> rounding can explain.</summary>
    public double Noise => Rounding.OfValue(Value, GradientNorm, domain.Space, Resolution);

    /// <summary>Evaluates the place. The points that a region pins get no gradient.</summary>
    public void Evaluate(Cost cost, Region? region)
    {
        var buffer = _data.AsSpan(_gradientStart, domain.Length);
        Value = cost.Evaluate(Place, buffer);
        domain.Compact(buffer, Hints);
        region?.HoldPinned(Gradient);
        (GradientNorm, Resolution) = (Euclid.Norm(Gradient), domain.Resolution(Place));
    }

    public void CopyFrom(Iterate other)
    {
        other._data.AsSpan().CopyTo(_data);
        (Value, GradientNorm, Resolution) = (other.Value, other.GradientNorm, other.Resolution);
        (Stationarity, Violation) = (other.Stationarity, other.Violation);
    }
}
