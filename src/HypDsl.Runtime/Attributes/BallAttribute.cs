namespace HypDsl;

/// <summary>Keeps a declared set to the points within a distance of <see cref="Center"/>.</summary>
/// <param name="radius">The hyperbolic radius.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class BallAttribute(double radius) : Attribute
{
    /// <summary>The hyperbolic radius.</summary>
    public double Radius { get; } = radius;

    /// <summary>The centre's n spatial coordinates. Left out, it is the origin.</summary>
    public double[]? Center { get; set; }
}
