using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>An objective that is written once, as its span-level <see cref="Evaluate"/>.</summary>
internal abstract class SpanObjective : IObjective
{
    public virtual bool IsConvex => false;

    public virtual double StrongConvexity => 0;

    public double Value(HPoint p)
    {
        ArgumentNullException.ThrowIfNull(p);
        return Evaluate(p, default, 1);
    }

    public TangentVector Gradient(HPoint p) => Calculus.Gradient(this, p);

    public abstract double Evaluate(PointSpan p, Span<double> gradient, int maxThreads);
}
