namespace HypDsl;

/// <summary>
/// A function to minimise. Mark a class <see cref="ObjectiveAttribute"/> to have this generated, or write
/// <see cref="Value"/> and <see cref="Gradient"/> by hand: the other members have defaults.
/// </summary>
public interface IObjective
{
    /// <summary>Whether the function is known to be geodesically convex. Only then is a minimum reported as global.</summary>
    bool IsConvex => false;

    /// <summary>A known lower bound on the second derivative along unit-speed geodesics, or 0.</summary>
    double StrongConvexity => 0;

    /// <summary>The value at p.</summary>
    double Value(HPoint p);

    /// <summary>The Riemannian gradient at p, or a subgradient at a kink.</summary>
    TangentVector Gradient(HPoint p);

    /// <summary>The value and the gradient together, as the solvers ask for them.</summary>
    /// <param name="p">The point.</param>
    /// <param name="gradient">
    /// Empty for the value alone. Otherwise n + 1 entries to overwrite: the gradient's spatial coordinates after parallel
    /// transport to the origin, then an estimate of the second derivative across the gradient, or 0 for none.
    /// </param>
    /// <param name="maxThreads">How many threads may be used. The result does not depend on it.</param>
    double Evaluate(PointSpan p, Span<double> gradient, int maxThreads)
    {
        var point = p.ToPoint();
        double value = Value(point);
        if (gradient.IsEmpty)
            return value;

        gradient.Clear();
        if (!double.IsFinite(value))
            return value;

        try
        {
            var result = Gradient(point) ?? throw new InvalidOperationException("The objective's Gradient returned null.");
            result.RequireBase(p, nameof(gradient));
            result.Components.CopyTo(gradient);
        }
        catch (NonFiniteException)
        {
            gradient.Fill(double.NaN);
        }

        return value;
    }
}
