namespace HypDsl;

/// <summary>Keeps a declared set to the points with t ≥ α|x|.</summary>
/// <param name="alpha">α. Above 1 the set is a ball round the origin; otherwise it is the whole space.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class CircularConeAttribute(double alpha) : Attribute
{
    /// <summary>α.</summary>
    public double Alpha { get; } = alpha;
}
