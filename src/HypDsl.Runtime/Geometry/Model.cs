namespace HypDsl;

/// <summary>A way to write the coordinates of a point.</summary>
public enum Model
{
    /// <summary>n spatial coordinates, then time.</summary>
    Hyperboloid,

    /// <summary>Time, then n spatial coordinates.</summary>
    HyperboloidTimeFirst,

    /// <summary>The hyperboloid's n spatial coordinates alone.</summary>
    Spatial,

    /// <summary>The Poincaré ball of radius 1/√κ: x/(1 + √κ·t).</summary>
    Poincare,

    /// <summary>The Klein ball of radius 1/√κ: x/(√κ·t).</summary>
    Klein,

    /// <summary>The upper half-space, with the height last. The origin is at height 1/√κ.</summary>
    HalfSpace,

    /// <summary>The distance r from the origin and the angle θ in radians, for n = 2.</summary>
    Polar,
}
