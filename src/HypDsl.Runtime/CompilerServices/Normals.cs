using System.ComponentModel;

namespace HypDsl.CompilerServices;

/// <summary>Gathers the terms of a declared linear form into its n + 1 coefficients, time last, for generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Normals
{
    /// <summary>Adds weight × p[index].</summary>
    public static void AddCoordinate(HyperbolicSpace space, int index, double weight, Span<double> normal)
    {
        if ((uint)index >= (uint)normal.Length)
            PointSpan.RefuseIndex(space, index);
        normal[index] += weight;
    }

    /// <summary>Adds weight × ⟨p, q⟩.</summary>
    public static void AddInner(HyperbolicSpace space, PointSpan q, double weight, Span<double> normal)
    {
        q.Space.RequireSame(space, "p");
        Euclid.AddScaled(weight, q.Spatial, normal[..^1]);
        normal[^1] -= weight * q.Time;
    }

    /// <summary>Adds weight × aᵀp/√⟨a, a⟩, for the normal a of a hyperplane.</summary>
    public static void AddHeight(HyperbolicSpace space, ReadOnlySpan<double> a, double weight, Span<double> normal) =>
        Euclid.AddScaled(weight / LinearForm.RequireHyperplane(space, a), a, normal);
}
