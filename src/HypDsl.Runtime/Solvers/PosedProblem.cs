using System.Runtime.CompilerServices;

namespace HypDsl;

/// <summary>A cost and the region that it is to be minimised over, with working memory for whichever method is running.</summary>
internal sealed class PosedProblem(Cost cost, Region region, SolveMemory? memory = null)
{
    /// <summary>The most spare vectors in use at once, which is in a <see cref="FlatnessProbe"/>.</summary>
    private const int VectorCount = 6;

    private Vectors _vectors;

    public Cost Cost => cost;

    public Region Region => region;

    public Domain Domain => cost.Domain;

    public bool IsConvex { get; } = cost.IsConvex && region.IsConvex;

    /// <summary>An iterate that lasts as long as the solve.</summary>
    public Iterate NewIterate() => new(Domain, memory);

    /// <summary>Room for a place that lasts as long as the solve.</summary>
    public ArraySegment<double> NewPlace() => SolveMemory.Take(memory, Domain.Length);

    /// <summary>Room for a place. What it holds lasts only until control passes to another part of the solver.</summary>
    public Span<double> SparePlace(int number)
    {
        ref var vector = ref _vectors[number];
        if (vector.Array is null)
            vector = NewPlace();
        return vector;
    }

    /// <summary>The same room, for a tangent.</summary>
    public Span<double> SpareTangent(int number) => SparePlace(number)[..Domain.TangentLength];

    public void Evaluate(Iterate iterate) => iterate.Evaluate(cost, region);

    /// <summary>
    /// Writes the projection of exp_x(scale·tangent), and says whether the projection moved it. If there is a set to
    /// project on, the end of the step before the projection is left in spare place 0. If the step leaves the range of
    /// doubles, this writes x and gives null.
    /// </summary>
    public bool? Step(ReadOnlySpan<double> x, ReadOnlySpan<double> tangent, double scale, Span<double> destination)
    {
        var free = region.Projects ? SparePlace(0) : destination;
        Domain.Exp(x, tangent, scale, free);
        if (Domain.IsHeld(free))
            return region.Projects && region.Project(free, destination);
        x.CopyTo(destination);
        return null;
    }

    [InlineArray(VectorCount)]
    private struct Vectors
    {
        private ArraySegment<double> _first;
    }
}
