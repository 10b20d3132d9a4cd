namespace HypDsl;

/// <summary>
/// An affine constraint as a function that is at most zero on it: d² − r² for a ball, as in the paper, and otherwise the
/// signed distance to the boundary, which unlike a·p does not grow exponentially.
/// </summary>
internal sealed class AffineFunction(AffineList list, int index) : SpanObjective
{
    public override bool IsConvex => list[index].Kind != AffineKind.HalfSpace;

    public static Constraint[] ConstraintsOf(AffineList list, string name) =>
        [.. Enumerable.Range(0, list.Count).Select(i => new Constraint(list.Count == 1 ? name : $"{name}[{i}]", new AffineFunction(list, i)))];

    public override double Evaluate(PointSpan p, Span<double> gradient, int maxThreads)
    {
        var shape = list[index];
        shape.Anchor.Space.RequireSame(p.Space, nameof(p));
        gradient.Clear();
        double excess = gradient.IsEmpty ? shape.Excess(p) : shape.Excess(p, gradient[..^1]);
        if (shape.Kind != AffineKind.Ball)
            return excess;

        double radius = shape.Radius;
        Euclid.Scale(2 * (excess + radius), gradient, gradient);
        return excess * (excess + 2 * radius);
    }
}
