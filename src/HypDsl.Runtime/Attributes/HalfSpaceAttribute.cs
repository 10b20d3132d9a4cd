namespace HypDsl;

/// <summary>Keeps a declared set to the points with normal·p ≥ <see cref="Offset"/>.</summary>
/// <param name="normal">n + 1 numbers, time last.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class HalfSpaceAttribute(params double[] normal) : Attribute
{
    /// <summary>The n + 1 coefficients, time last.</summary>
    public IReadOnlyList<double> Normal { get; } = normal;

    /// <summary>The right-hand side. A positive one makes the set non-convex.</summary>
    public double Offset { get; set; }
}
