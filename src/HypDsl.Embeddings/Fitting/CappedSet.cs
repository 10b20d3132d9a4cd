namespace HypDsl.Embeddings;

/// <summary>
/// A set cut by a ball whose centre it holds. Moving towards that centre stays in the set, so two projections give a point of both.
/// It is the nearest one unless both cut, and spares the iterations that an exact intersection would take for every step.
/// </summary>
internal sealed class CappedSet(IConvexSet set, IConvexSet ball) : IConvexSet
{
    private const int MostOnStack = 128;

    public bool Contains(HPoint p) => set.Contains(p) && ball.Contains(p);

    public HPoint Project(HPoint p) => ball.Project(set.Project(p));

    public void Project(PointSpan p, Span<double> destination)
    {
        var inSet = destination.Length <= MostOnStack ? stackalloc double[destination.Length] : new double[destination.Length];
        set.Project(p, inSet);
        ball.Project(new(p.Space, inSet), destination);
    }
}
