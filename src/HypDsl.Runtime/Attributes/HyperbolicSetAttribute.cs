namespace HypDsl;

/// <summary>
/// Declares a partial class to be a set: the intersection of its shape attributes and its <see cref="ConstraintAttribute"/>
/// methods. The generator makes it an <see cref="IConvexSet"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class HyperbolicSetAttribute : Attribute
{
    /// <summary>The only dimension the set accepts. Left out, it works in any that its parameters fit.</summary>
    public int Dimension { get; set; }

    /// <summary>The only κ the set accepts. Left out, it works for any.</summary>
    public double Kappa { get; set; }

    /// <summary>
    /// Set it to false for a set that is meant not to be convex. It then gets no projection and is only an
    /// <see cref="IConstraintSet"/>, which the penalty solvers take.
    /// </summary>
    public bool Convex { get; set; } = true;
}
