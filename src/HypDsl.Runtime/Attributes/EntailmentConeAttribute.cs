namespace HypDsl;

/// <summary>Keeps a declared set to the cone at <see cref="Apex"/> whose axis points away from the origin.</summary>
/// <param name="halfAngle">The angle between axis and boundary, in radians, at most π/2.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class EntailmentConeAttribute(double halfAngle) : Attribute
{
    /// <summary>The angle between axis and boundary, in radians.</summary>
    public double HalfAngle { get; } = halfAngle;

    /// <summary>The apex's n spatial coordinates. It must be given, and cannot be the origin.</summary>
    public double[]? Apex { get; set; }
}
