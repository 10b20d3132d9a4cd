using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>The geometry on spans, unchecked and without allocation. Tangents are components in the <see cref="Frame"/>.</summary>
internal static class Hyperboloid
{
    /// <summary>
    /// The largest coordinate, in units of 1/√κ: products of two must not overflow. It is about 346 units from the
    /// origin.
    /// </summary>
    public const double MaxHeight = 1e150;

    public const string BeyondDoubles = "doubles cannot hold a point further than about 346/√κ from the origin";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TimeOf(HyperbolicSpace space, ReadOnlySpan<double> spatial) =>
        Math.Sqrt(space.Radius * space.Radius + Euclid.Dot(spatial, spatial));

    /// <summary>Derives the last of n + 1 coordinates from the others.</summary>
    public static void Lift(HyperbolicSpace space, Span<double> point) => point[^1] = TimeOf(space, point[..^1]);

    /// <summary>Whether a computed point is finite and within <see cref="MaxHeight"/>.</summary>
    public static bool IsHeld(in PointSpan p) => p.Height <= MaxHeight;

    /// <summary>Refuses a computed point that is not <see cref="IsHeld"/>, blaming an argument.</summary>
    public static void RequireHeld(in PointSpan p, string argument)
    {
        if (!IsHeld(p))
            Require.Fail(argument, $"The result is out of range: {BeyondDoubles}.");
    }

    /// <summary>About how far rounding its coordinates moves a point. It grows exponentially away from the origin.</summary>
    public static double Resolution(in PointSpan p) => Euclid.Epsilon * p.Time;

    /// <summary>
    /// The <see cref="Resolution"/> as far as a tolerance may follow it: a very distant point must not excuse any
    /// error.
    /// </summary>
    public static double UsableResolution(in PointSpan p) => Usable(p.Space, Resolution(p));

    /// <inheritdoc cref="UsableResolution"/>
    public static double Usable(HyperbolicSpace space, double resolution) => double.MinNative(resolution, 1e-3 * space.Radius);

    public static double Distance(in PointSpan p, in PointSpan q)
    {
        double product = p.Height * q.Height, cosh = product - p.Space.Kappa * Euclid.Dot(p.Spatial, q.Spatial);
        if (cosh - 1 > product / 8)
            return Math.Acosh(cosh) * p.Space.Radius;
        return DistanceOf(p.Space, Separation(p, q));
    }

    /// <summary>sinh(√κ·d)/√κ, which orders pairs as the distance d does and equals it for near ones.</summary>
    public static double Separation(in PointSpan p, in PointSpan q)
    {
        using var local = new Scratch(stackalloc double[Scratch.StackLength], p.Space.Dimension);
        return Frame.ToLocal(p, q, local.Span);
    }

    /// <summary>The distance that belongs to a <see cref="Separation"/>.</summary>
    public static double DistanceOf(HyperbolicSpace space, double separation)
    {
        double sinh = space.RootKappa * separation, square = sinh * sinh;

        // The last steps of a solve are short enough for the series, and the first long enough for a plain logarithm.
        return square < 1e-6 ? separation * (1 - square * (1.0 / 6 - 0.075 * square))
            : sinh is > 1 and < MaxHeight ? Math.Log(sinh + Math.Sqrt(square + 1)) * space.Radius
            : Math.Asinh(sinh) * space.Radius;
    }

    /// <summary>The <see cref="Separation"/> that belongs to a distance.</summary>
    public static double SeparationOf(HyperbolicSpace space, double distance)
    {
        double angle = space.RootKappa * distance, square = angle * angle;
        if (square < 1e-6)
            return distance * (1 + square * (1.0 / 6 + square / 120));
        if (square < 0.5)
            return Math.Sinh(angle) * space.Radius;

        double growth = Math.Exp(angle);
        return (growth - 1 / growth) * (space.Radius / 2);
    }

    /// <summary>cosh(√κ·d) for the distance d that belongs to a <see cref="Separation"/>.</summary>
    public static double CoshOf(HyperbolicSpace space, double separation) => Euclid.Hypot(1, space.RootKappa * separation);

    public static double Inner(in PointSpan p, in PointSpan q) => -CoshOf(p.Space, Separation(p, q)) / p.Space.Kappa;

    /// <summary>Writes log_p q and returns its length.</summary>
    public static double Log(in PointSpan p, in PointSpan q, Span<double> tangent)
    {
        double separation = Frame.ToLocal(p, q, tangent), distance = DistanceOf(p.Space, separation);
        if (separation > 0)
            Euclid.Scale(distance / separation, tangent[..p.Space.Dimension], tangent);
        return distance;
    }

    /// <summary>Writes exp_p(scale·tangent). The destination must not be p.</summary>
    public static void Exp(in PointSpan p, ReadOnlySpan<double> tangent, double scale, Span<double> destination)
    {
        double norm = Euclid.Norm(tangent);
        if (norm == 0 || scale == 0)
        {
            p.Coordinates.CopyTo(destination);
            return;
        }

        // The product of a huge tangent with p's coordinates could overflow.
        if (norm is > MaxHeight and < double.PositiveInfinity)
        {
            Euclid.Divide(tangent, norm, destination);
            tangent = destination[..^1];
            (scale, norm) = (scale * norm, 1);
        }

        double separation = SeparationOf(p.Space, scale * norm);
        Frame.FromLocal(p, separation / norm, tangent, Euclid.Hypot(p.Space.Radius, separation), destination);
    }

    /// <summary>Writes the point a fraction of the way from p to q. The destination must be neither.</summary>
    public static void Geodesic(in PointSpan p, in PointSpan q, double fraction, Span<double> destination)
    {
        var space = p.Space;
        if (fraction is < 0 or > 1)
        {
            var from = fraction < 0 ? p : q;
            Log(from, fraction < 0 ? q : p, destination[..^1]);
            Exp(from, destination[..^1], fraction < 0 ? fraction : 1 - fraction, destination);
            return;
        }

        // Between the ends a positive blend of both keeps digits that shooting from one end would lose.
        double distance = Distance(p, q), whole = SeparationOf(space, distance);
        if (whole == 0)
        {
            p.Coordinates.CopyTo(destination);
            return;
        }

        double ofP = SeparationOf(space, (1 - fraction) * distance) / whole, ofQ = SeparationOf(space, fraction * distance) / whole;
        Euclid.Combine(ofP, p.Spatial, ofQ, q.Spatial, destination);
        Lift(space, destination);
    }

    /// <summary>Transports tangents, stored one after another, from p to q in place.</summary>
    public static void Transport(in PointSpan p, in PointSpan q, Span<double> tangents)
    {
        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], Turn.LengthIn(p.Space));
        var turn = new Turn(scratch.Span);
        turn.Set(p, q);
        turn.Apply(tangents);
    }
}
