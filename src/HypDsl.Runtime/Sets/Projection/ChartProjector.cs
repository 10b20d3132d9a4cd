using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>
/// Projection through the Klein chart centred on the point, where convex sets are Euclidean convex and the nearest point
/// is the shortest vector. A set at distance d fills only e^(−2d) of that chart's depth, so a far set is
/// approached through nearer centres instead.
/// </summary>
internal abstract class ChartProjector
{
    /// <summary>1/cosh of the furthest distance, about 5/√κ, at which a chart still gives twelve digits.</summary>
    protected const double MinSech = 0.0135;

    /// <summary>How far from the set a stand-in for a far point is placed, in units of 1/√κ.</summary>
    private const double StandInDistance = 4;

    private const int MaxHops = 200;

    protected enum Sight
    {
        /// <summary>The nearest point was found.</summary>
        Found,

        /// <summary>The set is too far to see. The point written is nearer to all of it.</summary>
        Far,

        Empty,
    }

    /// <summary>Writes the point at most <paramref name="reach"/>/√κ from x on the way to p. Returns whether that is p.</summary>
    public static bool Toward(PointSpan x, PointSpan p, double reach, Span<double> destination)
    {
        double separation = Frame.ToLocal(x, p, destination), limit = Math.Sinh(reach) * x.Space.Radius;
        if (separation <= limit)
        {
            p.Coordinates.CopyTo(destination);
            return true;
        }

        Euclid.Scale(limit / separation, destination[..^1], destination);
        Frame.FromLocal(x, destination[..^1], destination);
        return false;
    }

    /// <summary>Writes the point whose Klein coordinates, seen from a centre, are k, given sech = √(1 − |k|²).</summary>
    protected static Sight Leave(PointSpan center, ReadOnlySpan<double> k, double sech, Span<double> destination)
    {
        bool far = !(sech > MinSech);
        Euclid.Scale(center.Space.Radius / (far ? MinSech * Euclid.Norm(k) : sech), k, destination);
        Frame.FromLocal(center, destination[..^1], destination);
        return far ? Sight.Far : Sight.Found;
    }

    /// <summary>Looks for the nearest point in the chart at a centre, which may be much like the last chart.</summary>
    protected abstract Sight Look(PointSpan center, bool isLikeLast, Span<double> destination);

    /// <summary>
    /// Writes some point of the set, hopping towards it from a start. The result is <see cref="Sight.Found"/> when no hop
    /// was needed, so that it is the nearest. Hops that lead ever further out, past <paramref name="maxHeight"/>, chase
    /// parts that meet only at infinity.
    /// </summary>
    protected Sight Reach(PointSpan start, double maxHeight, Span<double> destination)
    {
        var sight = Look(start, isLikeLast: false, destination);
        if (sight != Sight.Far)
            return sight;

        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], destination.Length);
        var center = new PointSpan(start.Space, scratch.Span);
        for (int hop = 0; hop < MaxHops && sight == Sight.Far; hop++)
        {
            destination.CopyTo(scratch.Span);
            sight = center.Height <= maxHeight ? Look(center, isLikeLast: true, destination) : Sight.Empty;
        }

        return sight == Sight.Found ? Sight.Far : Sight.Empty;
    }

    /// <summary>
    /// Turns a point x of the set into the projection of p. All points of the geodesic from p to its projection share that
    /// projection, so projecting a stand-in between x and p gains three digits a round.
    /// </summary>
    protected bool Slide(PointSpan p, Span<double> x)
    {
        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], 2 * x.Length);
        Span<double> standIn = scratch.Span[..x.Length], next = scratch.Span[x.Length..];
        var current = new PointSpan(p.Space, x);
        double last = double.PositiveInfinity, unit = p.Space.Radius;
        for (int round = 0; round < MaxHops; round++)
        {
            bool exact = Toward(current, p, StandInDistance, standIn);
            if (Look(new PointSpan(p.Space, standIn), isLikeLast: true, next) != Sight.Found)
                return false;

            double move = Hyperboloid.Separation(current, new PointSpan(p.Space, next));
            next.CopyTo(x);
            if (exact || move < 1e-9 * unit || (move < 0.1 * unit && move > last / 4))
                break;
            last = move;
        }

        return true;
    }
}
