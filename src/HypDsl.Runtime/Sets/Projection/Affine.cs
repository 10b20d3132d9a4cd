using HypDsl.CompilerServices;

namespace HypDsl;

internal enum AffineKind
{
    Everything,
    Ball,
    Horoball,
    HalfSpace,
}

/// <summary>
/// One convex constraint a·p ≥ b, kept as a shape seen from an anchor point. Far from the origin the coefficients a
/// would cancel; an anchor and a direction do not. It is a view of <see cref="LengthIn"/> numbers in someone's buffer.
/// </summary>
internal readonly ref struct Affine(HyperbolicSpace space, Span<double> data)
{
    private readonly Span<double> _data = data;

    public AffineKind Kind => (AffineKind)_data[0];

    /// <summary>A ball's centre, or the point from which the direction is taken.</summary>
    public PointSpan Anchor => new(space, AnchorData);

    /// <summary>A unit tangent at the anchor: towards a horoball's centre, or into a half-space.</summary>
    public Span<double> Direction => _data.Slice(space.Dimension + 3, space.Dimension);

    /// <summary>
    /// The bound on the separation from a ball's centre, on a horoball's t − ξ·x, or below a half-space's direction·x.
    /// </summary>
    private double Level => _data[1];

    private Span<double> AnchorData => _data.Slice(2, space.Dimension + 1);

    public static int LengthIn(HyperbolicSpace space) => 2 * space.Dimension + 3;

    /// <summary>Sets all but the direction, which the caller writes. An empty anchor is the origin.</summary>
    public void Set(AffineKind kind, ReadOnlySpan<double> anchorSpatial, double level)
    {
        (_data[0], _data[1]) = ((double)kind, level);
        if (anchorSpatial.IsEmpty)
            AnchorData.Clear();
        anchorSpatial.CopyTo(AnchorData);
        Hyperboloid.Lift(space, AnchorData);
    }

    /// <summary>
    /// Makes this the half-space that touches a set at the projection of an outside point. Returns their separation.
    /// </summary>
    public double SetSupporting(in PointSpan nearest, in PointSpan outside)
    {
        double separation = Frame.ToLocal(nearest, outside, Direction);
        Set(AffineKind.HalfSpace, nearest.Spatial, 0);
        Euclid.Divide(Direction, -separation, Direction);
        return separation;
    }

    /// <summary>Widens a half-space by a small distance.</summary>
    public void BackOff(double distance) => _data[1] -= distance;

    public void CopyTo(Affine other) => _data.CopyTo(other._data);

    /// <summary>Writes this constraint's image under an isometry.</summary>
    public void Move(Isometry isometry, Affine image)
    {
        CopyTo(image);
        isometry.Apply(Anchor, image.AnchorData);
        if (Kind != AffineKind.Ball)
            isometry.ApplyToTangent(image.Anchor, image.Direction);
    }

    /// <summary>The distance from p to the boundary, negative inside.</summary>
    public double Excess(in PointSpan p)
    {
        using var local = new Scratch(stackalloc double[Scratch.StackLength], p.Coordinates.Length);
        return ExcessOf(Measure(p, local.Span));
    }

    /// <summary>
    /// The <see cref="Excess(in PointSpan)"/>, with the unit tangent at p along which it grows (zero at a ball's centre).
    /// </summary>
    public double Excess(in PointSpan p, Span<double> outward) => ExcessOf(Measure(p, outward, out _));

    /// <summary>A ball's radius, or how far a half-space's boundary lies from the hyperplane through its anchor.</summary>
    public double Radius => Hyperboloid.DistanceOf(space, Level);

    public void Project(in PointSpan p, Span<double> destination)
    {
        if (Kind == AffineKind.Ball)
        {
            ProjectOnBall(p, destination);
            return;
        }

        double measure = Kind == AffineKind.Everything ? Level : Measure(p, destination);
        if (Kind == AffineKind.HalfSpace ? measure >= Level : measure <= Level)
        {
            p.Coordinates.CopyTo(destination);
            return;
        }

        var local = destination[..^1];
        if (Kind == AffineKind.Horoball)
        {
            double ratio = Level / measure;
            Euclid.Combine(ratio, local, (1 - ratio) * (1 + ratio) / (2 * Level) * space.Radius, Direction, local);
        }
        else
        {
            Euclid.AddScaled(-measure, Direction, local);
            Euclid.RemoveComponent(Direction, local);
            Euclid.Combine(Hyperboloid.CoshOf(space, Level) / Hyperboloid.CoshOf(space, measure), local, Level, Direction, local);
        }

        Frame.FromLocal(Anchor, local, destination);
    }

    /// <summary>
    /// The constraint in the unit Klein ball centred on p: row·k ≤ slack − bulge·(1 − √(1 − |k|²)). Returns the slack.
    /// </summary>
    public double Chart(in PointSpan p, Span<double> row, out double bulge)
    {
        double measure = Measure(p, row, out double cosh), root = space.RootKappa;
        switch (Kind)
        {
            case AffineKind.Ball:
                Euclid.Scale(root * measure / cosh, row, row);
                bulge = Hyperboloid.CoshOf(space, Level) / cosh;
                return root * (Level - measure) / cosh * (root * (Level + measure) / cosh) / (1 + bulge);
            case AffineKind.Horoball:
                bulge = Level / measure;
                return bulge - 1;
            default:
                bulge = -root * Level / cosh;
                return root * (measure - Level) / cosh;
        }
    }

    private void ProjectOnBall(in PointSpan p, Span<double> destination)
    {
        var center = Anchor;
        bool isRoundOrigin = center.IsOrigin;
        double separation = isRoundOrigin ? Euclid.Norm(p.Spatial) : Frame.ToLocal(center, p, destination);
        if (separation <= Level)
        {
            p.Coordinates.CopyTo(destination);
            return;
        }

        // A blend of the centre and p, whose weights are sinh(d − r) and sinh r over sinh d.
        double ofP = Level / separation;
        if (isRoundOrigin)
        {
            Euclid.Scale(ofP, p.Spatial, destination);
        }
        else
        {
            double ofCenter = (1 - ofP) * (1 + ofP) / (Hyperboloid.CoshOf(space, Level) + ofP * Hyperboloid.CoshOf(space, separation));
            Euclid.Combine(ofCenter, center.Spatial, ofP, p.Spatial, destination);
        }

        Hyperboloid.Lift(space, destination);
    }

    private double ExcessOf(double measure) => Kind switch
    {
        AffineKind.Ball => Hyperboloid.DistanceOf(space, measure) - Radius,
        AffineKind.Horoball => Math.Log(measure / Level) * space.Radius,
        AffineKind.HalfSpace => Hyperboloid.DistanceOf(space, Level) - Hyperboloid.DistanceOf(space, measure),
        _ => double.NegativeInfinity,
    };

    /// <summary>What <see cref="Level"/> bounds. It leaves p's spatial coordinates as the anchor sees them.</summary>
    private double Measure(in PointSpan p, Span<double> local)
    {
        double separation = Frame.ToLocal(Anchor, p, local);
        local[^1] = Euclid.Hypot(space.Radius, separation);
        return Kind switch
        {
            AffineKind.Horoball => LinearForm.Horospherical(new PointSpan(space, local), Direction, 1),
            AffineKind.HalfSpace => Euclid.Dot(Direction, local),
            _ => separation,
        };
    }

    private double Measure(in PointSpan p, Span<double> outward, out double cosh)
    {
        double measure;
        if (Kind == AffineKind.Ball)
        {
            measure = Frame.ToLocal(p, Anchor, outward);
            Euclid.Divide(outward, measure > 0 ? -measure : 1, outward);
            cosh = Hyperboloid.CoshOf(space, measure);
            return measure;
        }

        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], p.Coordinates.Length);
        measure = Measure(p, scratch.Span);
        cosh = Hyperboloid.CoshOf(space, measure);
        var local = new PointSpan(space, scratch.Span);
        if (Kind == AffineKind.Horoball)
            LinearForm.AwayFromInfinity(local, Direction, 1, outward);
        else
            Euclid.Combine(-1 / cosh, Direction, -space.Kappa * measure / cosh / (1 + local.Height), local.Spatial, outward);
        Hyperboloid.Transport(Anchor, p, outward);
        return measure;
    }
}
