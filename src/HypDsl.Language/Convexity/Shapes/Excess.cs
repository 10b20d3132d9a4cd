namespace HypDsl.Language.Convexity;

/// <summary>Gives a set as one function of the point, which is at most zero just on that set.</summary>
internal static class Excess
{
    public static Formula Of(Condition condition, SpaceInfo space) => condition switch
    {
        Within within => Of(within.Shape, space),
        { Varies: false } => Algebra.Choose(condition, -1, 1),
        Comparison { Relation: Relation.Equal } test => Function.Abs.Of(test.Difference),
        Comparison { Relation: Relation.NotEqual } test => -Function.Abs.Of(test.Difference),
        Comparison test => test.Difference,
        Junction junction => Algebra.Extreme(junction.IsAll, Of(junction.Left, space), Of(junction.Right, space)),
        Quantified each => new Aggregate(each.IsAll ? AggregateKind.Max : AggregateKind.Min, each.Loop, Of(each.Body, space)),
        _ => throw new ArgumentOutOfRangeException(nameof(condition)),
    };

    public static Formula Of(Shape shape, SpaceInfo space) => shape switch
    {
        WholeSpace => -1,
        EmptySet => 1,
        Ball ball => new DistanceTo(ball.Center) - ball.Radius,
        Horoball horoball => new BusemannOf(horoball.Direction) - horoball.Level,
        HalfSpace half => half.Offset - half.Form,
        NearerTo nearer => new InnerWith(nearer.Far) - new InnerWith(nearer.Near),
        Orthant => Enumerable.Range(0, space.Dimension ?? 2).Select(index => -new Coordinate(index)).Aggregate(Algebra.Max),
        CircularCone cone => cone.Alpha * new SpatialNorm() - new Time(),
        EntailmentCone cone => OfEntailmentCone(cone, space),
        Sublevel sublevel => sublevel.Function,
        Outside outside => -Of(outside.Inside, space),
        Boundary boundary => Function.Abs.Of(Of(boundary.Inside, space)),
        Intersection both => Algebra.Max(Of(both.Left, space), Of(both.Right, space)),
        Union either => Algebra.Min(Of(either.Left, space), Of(either.Right, space)),
        Each each => new Aggregate(AggregateKind.Max, each.Loop, Of(each.Body, space)),
        Choice choice => Algebra.Choose(choice.Test, Of(choice.Then, space), Of(choice.Else, space)),
        Provided provided => Of(provided.Body, space),
        _ => throw new ArgumentOutOfRangeException(nameof(shape)),
    };

    /// <summary>With the apex moved to the origin, this is |x| cos ψ less the coordinate along the axis.</summary>
    private static Formula OfEntailmentCone(EntailmentCone cone, SpaceInfo space)
    {
        var apex = cone.Apex.Entries!.Value;
        double length = Elementary.Norm(apex);
        var outward = new Normal([.. Elementary.Unit(apex)], 0).Form;
        var axial = Algebra.Sqrt(1 + space.Curvature * (length * length)) * outward - space.RootKappa * length * new Time();
        return Math.Cos(cone.HalfAngle) * space.LengthAt(new DistanceTo(cone.Apex)) - axial;
    }
}
