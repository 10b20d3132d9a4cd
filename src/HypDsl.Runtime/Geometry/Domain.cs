namespace HypDsl;

/// <summary>
/// Where the unknowns live: a product of hyperbolic spaces and lines, of which one point is the simplest case. A place in it is the
/// n + 1 coordinates of each point and then the numbers. A tangent is the n components at each point and then the numbers' rates.
/// </summary>
internal sealed class Domain(HyperbolicSpace space, int count = 1, int numberCount = 0)
{
    private readonly int _dimension = space.Dimension;

    public HyperbolicSpace Space => space;

    public int Count => count;

    public int NumberCount => numberCount;

    /// <summary>The length of a place, and of a gradient as an objective writes it.</summary>
    public int Length { get; } = checked(count * (space.Dimension + 1) + numberCount);

    public int TangentLength => Length - count;

    /// <summary>How many entries of a tangent belong to the points. The rates of the numbers follow them.</summary>
    public int PointComponents => count * _dimension;

    public bool IsOnePoint => count == 1 && numberCount == 0;

    /// <summary>1/√κ, the natural unit of length.</summary>
    public double Unit => space.Radius;

    /// <summary>
    /// The change in a number that counts as much as moving a point by one <see cref="Unit"/>. A number has no unit of
    /// its own, so its size stands in for one, or 1 if that is more.
    /// </summary>
    public static double UnitOfNumber(double number) => Math.Max(1, Math.Abs(number));

    public PointSpan Point(ReadOnlySpan<double> x, int index) => new(space, x.Slice(index * (_dimension + 1), _dimension + 1));

    public Span<double> Coordinates(Span<double> x, int index) => x.Slice(index * (_dimension + 1), _dimension + 1);

    /// <summary>The part of a tangent that lies at one point.</summary>
    public Span<double> Part(Span<double> tangent, int index) => tangent.Slice(index * _dimension, _dimension);

    /// <summary>Turns a gradient as an objective wrote it into a tangent, in place, and takes out each point's curvature hint.</summary>
    public void Compact(Span<double> gradient, Span<double> hints)
    {
        for (int i = 0; i < count; i++)
        {
            var entries = Coordinates(gradient, i);
            if (!hints.IsEmpty)
                hints[i] = entries[^1] is > 0 and < double.PositiveInfinity ? entries[^1] : 0;
            entries[..^1].CopyTo(Part(gradient, i));
        }

        gradient[(Length - numberCount)..Length].CopyTo(gradient[PointComponents..]);
    }

    /// <summary>Adds a tangent to a gradient that is laid out as an objective writes it.</summary>
    public void AddExpanded(Span<double> tangent, Span<double> gradient)
    {
        for (int i = 0; i < count; i++)
            Euclid.AddScaled(1, Part(tangent, i), Coordinates(gradient, i));
        Euclid.AddScaled(1, Numbers(tangent), gradient[^numberCount..]);
    }

    /// <summary>Writes exp_x(scale·tangent). The destination must be neither x nor the tangent.</summary>
    public void Exp(ReadOnlySpan<double> x, ReadOnlySpan<double> tangent, double scale, Span<double> destination)
    {
        for (int i = 0; i < count; i++)
            Hyperboloid.Exp(Point(x, i), tangent.Slice(i * _dimension, _dimension), scale, Coordinates(destination, i));
        if (numberCount > 0)
            Euclid.Combine(1, Numbers(x), scale, Numbers(tangent), destination[^numberCount..]);
    }

    /// <summary>Writes log_x y and returns its length.</summary>
    public double Log(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> tangent)
    {
        if (IsOnePoint)
            return Hyperboloid.Log(Point(x, 0), Point(y, 0), tangent);
        for (int i = 0; i < count; i++)
            Hyperboloid.Log(Point(x, i), Point(y, i), Part(tangent, i));
        Euclid.Combine(1, Numbers(y), -1, Numbers(x), tangent[^numberCount..]);
        return Euclid.Norm(tangent);
    }

    /// <summary>The length of log_x y, and its product with a tangent at x. The spare tangent is overwritten.</summary>
    public (double Length, double Product) Way(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> tangent, Span<double> spare)
    {
        if (!IsOnePoint)
            return (Log(x, y, spare), Euclid.Dot(tangent, spare));

        double separation = Frame.ToLocal(Point(x, 0), Point(y, 0), spare), product = Euclid.Dot(tangent, spare);
        double distance = Hyperboloid.DistanceOf(space, separation);
        return (distance, separation > 0 ? product / separation * distance : 0);
    }

    /// <summary>The component of a tangent at x in the direction of y. The spare tangent is overwritten.</summary>
    public double Towards(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> tangent, Span<double> spare)
    {
        // One point's direction can be had without its distance.
        double length = IsOnePoint ? Frame.ToLocal(Point(x, 0), Point(y, 0), spare) : Log(x, y, spare);
        return Euclid.Dot(tangent, spare) / length;
    }

    /// <summary>Writes the place a fraction of the way from x to y. The destination must be neither.</summary>
    public void Geodesic(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double fraction, Span<double> destination)
    {
        for (int i = 0; i < count; i++)
            Hyperboloid.Geodesic(Point(x, i), Point(y, i), fraction, Coordinates(destination, i));
        for (int k = Length - numberCount; k < Length; k++)
            destination[k] = x[k] + fraction * (y[k] - x[k]);
    }

    /// <summary>Transports a tangent from x to y in place.</summary>
    public void Transport(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> tangent)
    {
        for (int i = 0; i < count; i++)
            Hyperboloid.Transport(Point(x, i), Point(y, i), Part(tangent, i));
    }

    /// <summary>
    /// How far a tangent takes the unknown that it moves most, as a length. The change in a number is measured against
    /// its <see cref="UnitOfNumber"/>.
    /// </summary>
    public double Reach(ReadOnlySpan<double> x, ReadOnlySpan<double> tangent)
    {
        double longest = 0;
        for (int i = 0; i < count; i++)
            longest = Math.Max(longest, Euclid.Norm(tangent.Slice(i * _dimension, _dimension)));
        for (int k = 1; k <= numberCount; k++)
            longest = Math.Max(longest, Unit * Math.Abs(tangent[^k]) / UnitOfNumber(x[^k]));
        return longest;
    }

    /// <summary>About how far rounding its coordinates moves a place.</summary>
    public double Resolution(ReadOnlySpan<double> x)
    {
        if (IsOnePoint)
            return Hyperboloid.Resolution(Point(x, 0));
        double square = Euclid.Dot(Numbers(x), Numbers(x));
        for (int i = 0; i < count; i++)
            square += Point(x, i).Time * Point(x, i).Time;
        return Euclid.Epsilon * Math.Sqrt(square);
    }

    /// <summary>The <see cref="Hyperboloid.Resolution"/> of the point that lies furthest out. It is NaN if any point is.</summary>
    public double CoarsestResolution(ReadOnlySpan<double> x)
    {
        double coarsest = 0;
        for (int i = 0; i < count; i++)
            coarsest = Math.Max(coarsest, Hyperboloid.Resolution(Point(x, i)));
        return coarsest;
    }

    /// <summary>Whether a computed place is within the range of doubles.</summary>
    public bool IsHeld(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < count; i++)
        {
            if (!Hyperboloid.IsHeld(Point(x, i)))
                return false;
        }

        return numberCount == 0 || Euclid.Norm(Numbers(x)) <= Hyperboloid.MaxHeight;
    }

    private ReadOnlySpan<double> Numbers(ReadOnlySpan<double> placeOrTangent) => placeOrTangent[^numberCount..];
}
