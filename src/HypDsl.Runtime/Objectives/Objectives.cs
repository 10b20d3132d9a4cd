namespace HypDsl;

/// <summary>Ready-made objectives, and help with hand-written ones.</summary>
public static class Objectives
{
    /// <summary>The weighted mean Σμᵢ·d(p, qᵢ)^σ. Its minimiser is the Fréchet mean for σ = 2 and the median for σ = 1.</summary>
    /// <param name="cloud">The points qᵢ.</param>
    /// <param name="power">σ, at least 1.</param>
    /// <param name="weights">One for each point, none negative; they are scaled to sum to 1. Null means equal weights.</param>
    public static IObjective CenterOfMass(PointCloud cloud, double power = 2, double[]? weights = null) =>
        new CenterOfMass(cloud, power, weights);

    /// <summary>An objective from a function and its Riemannian gradient. <see cref="CheckGradient"/> tests the pair.</summary>
    /// <param name="value">The function.</param>
    /// <param name="gradient">Its gradient; <see cref="Hyp.RiemannianGradient"/> converts a Euclidean one.</param>
    /// <param name="isConvex">Your word that the function is geodesically convex. It is not checked.</param>
    public static IObjective FromDelegates(Func<HPoint, double> value, Func<HPoint, TangentVector> gradient, bool isConvex = false)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(gradient);
        return new DelegateObjective(value, gradient, isConvex);
    }

    /// <summary>Compares an objective's gradient at p with finite differences of its value. Choose a p away from any kink.</summary>
    public static GradientCheck CheckGradient(IObjective objective, HPoint p)
    {
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentNullException.ThrowIfNull(p);
        return new GradientCheck(objective, p);
    }

    private sealed class DelegateObjective(Func<HPoint, double> value, Func<HPoint, TangentVector> gradient, bool isConvex) : IObjective
    {
        public bool IsConvex => isConvex;

        public double Value(HPoint p) => value(p);

        public TangentVector Gradient(HPoint p) => gradient(p);
    }
}
