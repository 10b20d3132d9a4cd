namespace HypDsl;

/// <summary>A set known only by its constraint functions. It has no projection and need not be convex.</summary>
internal sealed class ConstraintSet(IReadOnlyList<Constraint> constraints) : IConstraintSet
{
    public bool IsConvex => constraints.All(each => !each.IsEquality && each.Function.IsConvex);

    public bool Contains(HPoint p) => constraints.All(each => SublevelSet.Holds(each.Function, each.IsEquality, p));

    public IReadOnlyList<Constraint> GetConstraints(HyperbolicSpace space) => constraints;

    public override string ToString() => $"FromConstraints({string.Join(", ", constraints.Select(each => each.Name))})";
}
