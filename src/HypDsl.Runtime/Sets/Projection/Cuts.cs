using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>Geodesic half-spaces that hold a convex set and touch it, found from its projection or from its function.</summary>
internal static class Cuts
{
    private const int DeepeningSteps = 3;

    /// <summary>
    /// Writes a cut that excludes x and returns about how far x is from the set; 0 with no cut when x is in it; or
    /// infinity when the set is empty. <paramref name="interior"/> is kept between calls, and starts with time 0.
    /// </summary>
    public static double Separate(ConvexSet set, PointSpan x, Span<double> interior, Affine cut) =>
        set is SublevelSet sublevel ? SeparateByFunction(sublevel.Function, x, interior, cut) : SeparateByProjection(set, x, cut);

    /// <summary>Moves a cut along a smooth boundary to touch it beside x, which may lie on either side. Returns whether it could.</summary>
    public static bool Refresh(ConvexSet set, PointSpan x, Affine cut)
    {
        if (set is SublevelSet sublevel)
            return Linearize(sublevel.Function, x, cut);

        // Each probe starts from the last one's normal, whose error it shrinks by the probe's length times the curvature.
        for (int probe = 0; probe < 3; probe++)
        {
            Hyperboloid.Transport(cut.Anchor, x, cut.Direction);
            if (!Probe(set, x, cut))
                return false;
        }

        return true;
    }

    /// <summary>The distance from the set at which a normal still has about twelve digits.</summary>
    private static double ProbeLength(PointSpan x) => 1e4 * Math.Sqrt(Hyperboloid.Resolution(x) * x.Space.Radius);

    /// <summary><see cref="Separate"/> for a set whose projection is at hand.</summary>
    public static double SeparateByProjection(IConvexSet set, PointSpan x, Affine cut)
    {
        double distance = CutAtProjection(set, x, cut);
        if (distance > 0 && distance < ProbeLength(x) / 2 && !Probe(set, cut.Anchor, cut))
            return 0;
        return distance;
    }

    /// <summary>Steps out from x against the cut's direction, and cuts at the projection of that point.</summary>
    private static bool Probe(IConvexSet set, PointSpan x, Affine cut)
    {
        using var outside = new Scratch(stackalloc double[Scratch.StackLength], x.Coordinates.Length);
        double length = ProbeLength(x);
        for (int attempt = 0; attempt < 4; attempt++, length *= 10)
        {
            Hyperboloid.Exp(x, cut.Direction, -length, outside.Span);
            if (CutAtProjection(set, new PointSpan(x.Space, outside.Span), cut, ProbeLength(x) / 100) > 0)
                return true;
        }

        return false;
    }

    /// <summary>Returns the distance to the set, or 0, leaving the cut alone, when that is at most <paramref name="least"/>.</summary>
    private static double CutAtProjection(IConvexSet set, PointSpan x, Affine cut, double least = 0)
    {
        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], x.Coordinates.Length);
        set.Project(x, scratch.Span);
        var nearest = new PointSpan(x.Space, scratch.Span);
        return Hyperboloid.Separation(nearest, x) > least ? Hyperboloid.DistanceOf(x.Space, cut.SetSupporting(nearest, x)) : 0;
    }

    /// <summary>Cuts where the segment from an interior point to x leaves the set. That needs only the set to be convex, not the function.</summary>
    private static double SeparateByFunction(IObjective function, PointSpan x, Span<double> interior, Affine cut)
    {
        double value = function.Evaluate(x, default, 1);
        if (value <= 0)
            return 0;
        if (interior[^1] == 0 && !FindInterior(function, x, interior))
            return double.PositiveInfinity;

        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], interior.Length);
        PointSpan inside = new(x.Space, interior), trial = new(x.Space, scratch.Span);
        double length = Hyperboloid.Distance(x, inside), atInside = function.Evaluate(inside, default, 1);
        if (!(atInside <= 0) || length == 0)
            return Linearize(function, x, cut) ? cut.Excess(x) : 0;

        var bracket = new Bracket(1, atInside, 0, value);
        for (double precision = Hyperboloid.Resolution(inside) / length; bracket.Width > 2 * precision + 1e-9 * bracket.High;)
        {
            double share = bracket.Next(precision + 1e-10 * bracket.High);
            Hyperboloid.Geodesic(x, inside, share, scratch.Span);
            bracket.Narrow(share, function.Evaluate(trial, default, 1));
            precision = Math.Max(Hyperboloid.Epsilon, Math.Min(precision, Hyperboloid.Resolution(trial) / length));
        }

        Hyperboloid.Geodesic(x, inside, bracket.High, scratch.Span);
        return Linearize(function, trial, cut)
            ? Math.Max(0, cut.Excess(x))
            : throw new ArithmeticException($"A constraint has no usable gradient at {trial.ToPoint()}, on the boundary of its set.");
    }

    /// <summary>The half-space where the function's first-order model at x is at most zero.</summary>
    private static bool Linearize(IObjective function, PointSpan x, Affine cut)
    {
        using var gradient = new Scratch(stackalloc double[Scratch.StackLength], x.Coordinates.Length);
        double value = function.Evaluate(x, gradient.Span, 1), norm = Euclid.Norm(gradient.Span[..^1]), depth = value / norm;
        if (!double.IsFinite(depth) || !double.IsFinite(norm))
            return false;

        Euclid.Divide(gradient.Span[..^1], -norm, cut.Direction);
        Hyperboloid.Exp(x, cut.Direction, Math.Clamp(depth, -x.Space.Radius, x.Space.Radius), gradient.Span);
        cut.Set(AffineKind.HalfSpace, gradient.Span[..^1], 0);
        Hyperboloid.Transport(x, cut.Anchor, cut.Direction);
        return true;
    }

    /// <summary>Descends until the function is negative, and a little further. Returns false when its minimum is positive.</summary>
    private static bool FindInterior(IObjective function, PointSpan x, Span<double> interior)
    {
        using var lease = Pool<Lbfgs>.Rent();
        var descent = lease.Item;
        descent.Start(function, x, 1);
        if (!double.IsFinite(descent.Value) || !double.IsFinite(descent.GradientNorm))
            descent.Start(function, x.Space.Origin, 1);
        if (!double.IsFinite(descent.Value))
            throw new ArithmeticException($"A constraint is {descent.Value} both at {x.ToPoint()} and at the origin, so no point of its set can be found.");

        double steepest = descent.GradientNorm;
        for (int step = 0, inside = 0; step < 1000 + 50 * x.Space.Dimension && inside < DeepeningSteps; step++)
        {
            // A point well inside will do. Going on down an unbounded set would only lose digits.
            if (descent.Value < -0.1 * x.Space.Radius * descent.GradientNorm || !descent.Step(function, 1))
                break;
            inside += descent.Value <= 0 ? 1 : 0;
            steepest = descent.StepLength > 0.01 * x.Space.Radius ? Math.Max(descent.GradientNorm, steepest * 1e-3) : steepest;
        }

        descent.Point.Coordinates.CopyTo(interior);
        return descent.Value <= 16 * Hyperboloid.Resolution(descent.Point) * steepest;
    }
}
