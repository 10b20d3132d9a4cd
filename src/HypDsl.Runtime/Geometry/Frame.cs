using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>
/// The view from a point p: the translation that takes p to the origin. It turns the tangent space at p into plain
/// Euclidean Rⁿ, where lengths and angles do not cancel however far out p lies. Tangents are held in these components.
/// </summary>
internal static class Frame
{
    /// <summary>Below this height the plain formulas lose only a few bits, and take a third of the time.</summary>
    private const double CentralHeight = 3;

    /// <summary>cosh(ln 2). A step back that is shorter at most halves the coordinates, so it loses one bit.</summary>
    private const double ShortStepHeight = 1.25;

    /// <summary>
    /// Writes the spatial coordinates that q has when p is the origin, and returns their length, sinh(√κ·d)/√κ.
    /// </summary>
    public static double ToLocal(in PointSpan p, in PointSpan q, Span<double> local)
    {
        if (!(p.Height < CentralHeight))
            return Translate(p, 1, q.Spatial, q.Time, local);

        // The translation is linear, so it can act on q − p, whose time entry is (y − x)·(y + x)/(s + t).
        var x = p.Spatial;
        local = local[..x.Length];
        var (along, square) = Euclid.Subtract(q.Spatial, x, local);
        if (p.IsOrigin)
            return Euclid.Norm(local, square);

        double timeGain = (2 * along + square) / (p.Time + q.Time);
        Euclid.AddScaled(p.Space.Kappa / (1 + p.Height) * along - p.Space.RootKappa * timeGain, x, local);
        return Euclid.Norm(local);
    }

    /// <summary>The inverse of <see cref="ToLocal"/>. The destination has n + 1 entries and may start at the input.</summary>
    public static void FromLocal(in PointSpan p, ReadOnlySpan<double> local, Span<double> destination) =>
        FromLocal(p, 1, local, Hyperboloid.TimeOf(p.Space, local), destination);

    /// <summary>The same for the local coordinates scale·direction, whose time is known.</summary>
    public static void FromLocal(in PointSpan p, double scale, ReadOnlySpan<double> direction, double time, Span<double> destination)
    {
        var space = p.Space;
        double along = space.RootKappa * Euclid.Dot(p.Spatial, direction) * scale;

        // Only a long way back towards the origin cancels. The direct form keeps every digit of a short step.
        if (along >= 0 || p.Height < CentralHeight || space.RootKappa * time < ShortStepHeight)
        {
            Euclid.Combine(scale, direction, space.RootKappa * (along / (1 + p.Height) + time), p.Spatial, destination);
        }
        else
        {
            var local = destination[..^1];
            Euclid.Scale(scale, direction, local);
            Translate(p, -1, local, time, local);
        }

        Hyperboloid.Lift(space, destination);
    }

    /// <summary>The components of the tangent at p that has the given spatial coordinates.</summary>
    public static void FromSpatial(in PointSpan p, ReadOnlySpan<double> spatial, Span<double> components)
    {
        spatial.CopyTo(components);
        double radius = Euclid.Norm(p.Spatial);
        if (radius == 0)
            return;

        using var unit = new Scratch(stackalloc double[Scratch.StackLength], spatial.Length);
        Euclid.Divide(p.Spatial, radius, unit.Span);
        Euclid.AddScaled(Euclid.RemoveComponent(unit.Span, components) / p.Height, unit.Span, components);
    }

    /// <summary>The spatial coordinates of the tangent at p that has the given components.</summary>
    public static void ToSpatial(in PointSpan p, ReadOnlySpan<double> components, Span<double> spatial) =>
        Euclid.Combine(1, components, p.Space.Kappa * Euclid.Dot(p.Spatial, components) / (1 + p.Height), p.Spatial, spatial);

    /// <summary>A spatial coordinate, or time for index n, of the tangent at p that has the given components.</summary>
    public static double CoordinateOf(in PointSpan p, ReadOnlySpan<double> components, int index)
    {
        double coordinate = p[index], radial = Euclid.Dot(p.Spatial, components);
        return index < components.Length
            ? components[index] + p.Space.Kappa * radial / (1 + p.Height) * coordinate
            : p.Space.RootKappa * radial;
    }

    /// <summary>
    /// Adds weight times the linear form a·q, as seen from p, to n + 1 entries. The first n are the components of its
    /// Riemannian gradient. The last is κ·(a·p): its Hessian is that multiple of the identity.
    /// </summary>
    public static void AddForm(in PointSpan p, ReadOnlySpan<double> form, double weight, Span<double> gradient)
    {
        double spatial = Euclid.Dot(p.Spatial, form), time = form[^1];
        Euclid.AddScaled(weight, form[..^1], gradient);
        AddRadialPartOfForm(p, weight * spatial, weight * time, gradient);
    }

    /// <summary>What <see cref="AddForm"/> adds beyond the form's own spatial part, given a_x·x and a_t.</summary>
    public static void AddRadialPartOfForm(in PointSpan p, double spatialProduct, double timeEntry, Span<double> gradient)
    {
        var space = p.Space;
        Euclid.AddScaled(space.Kappa * spatialProduct / (1 + p.Height) + space.RootKappa * timeEntry, p.Spatial, gradient);
        gradient[space.Dimension] += space.Kappa * (spatialProduct + timeEntry * p.Time);
    }

    /// <summary>
    /// Translates the point (y, time) along the line through the origin and p: to take p to the origin for sign 1, back
    /// for −1.
    /// </summary>
    private static double Translate(in PointSpan p, double sign, ReadOnlySpan<double> y, double time, Span<double> result)
    {
        double radius = Euclid.Norm(p.Spatial);
        if (radius == 0)
        {
            y.CopyTo(result);
            return Euclid.Norm(y);
        }

        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], y.Length);
        var unit = scratch.Span;
        Euclid.Divide(p.Spatial, sign * radius, unit);

        // Split whichever of y and y − x is shorter, since the rounding of the split is relative to it.
        bool near = Euclid.Dot(unit, y) > radius / 2;
        Euclid.Combine(1, y, near ? -sign : 0, p.Spatial, result);
        double split = Euclid.RemoveComponent(unit, result[..y.Length]);
        double along = near ? split + radius : split, beyond = near ? split : split - radius;
        double across = Euclid.Norm(result[..y.Length]), root = p.Space.RootKappa;

        // The new coordinate along the line is √κ(t·along − radius·time). With both terms positive that
        // cancels, so it is multiplied out by their sum.
        double moved;
        if (along <= 0)
        {
            moved = p.Height * along - root * radius * time;
        }
        else
        {
            double sum = p.Height * along + root * radius * time, lever = root * radius * across;
            moved = beyond * ((along + radius) / sum) - lever * (lever / sum);
        }

        Euclid.AddScaled(moved, unit, result);
        return Euclid.Hypot(moved, across);
    }
}
