using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>
/// A closed, κ-hyperbolically convex set with its projection. Declare one with <see cref="HyperbolicSetAttribute"/>,
/// take one from <see cref="Sets"/>, or write <see cref="IConstraintSet.Contains"/> and <see cref="Project(HPoint)"/> by hand.
/// </summary>
public interface IConvexSet : IConstraintSet
{
    /// <summary>The point of the set nearest to p.</summary>
    HPoint Project(HPoint p);

    /// <summary>
    /// The Lorentz projection of p on the cone that the set spans: the vector −κ⟨p, P⟩P, where P is the projection.
    /// It has n + 1 entries, time last.
    /// </summary>
    double[] LorentzProject(HPoint p) => SetSupport.LorentzProject(this, p);

    /// <summary>The projection as the solvers ask for it, into n + 1 entries that do not overlap p.</summary>
    void Project(PointSpan p, Span<double> destination)
    {
        var nearest = Project(p.ToPoint());
        p.Space.RequireSame(nearest.Space, "the projection");
        nearest.Coordinates.CopyTo(destination);
    }
}
