namespace HypDsl;

/// <summary>Keeps a declared set to the points where <see cref="Hyp.Busemann"/> is at most <see cref="Level"/>.</summary>
/// <param name="direction">n numbers that point to the horoball's centre at infinity.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class HoroballAttribute(params double[] direction) : Attribute
{
    /// <summary>The direction of the centre at infinity.</summary>
    public IReadOnlyList<double> Direction { get; } = direction;

    /// <summary>The largest value of the Busemann function. At 0 the boundary passes through the origin.</summary>
    public double Level { get; set; }
}
