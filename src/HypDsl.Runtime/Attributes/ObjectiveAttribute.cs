namespace HypDsl;

/// <summary>
/// Declares a partial class with a method <c>public double Value(HPoint p)</c> to be an objective. The generator
/// differentiates that method and makes the class an <see cref="IObjective"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ObjectiveAttribute : Attribute
{
    /// <summary>Set it to true to have the build fail unless the objective is proved geodesically convex.</summary>
    public bool Convex { get; set; }
}
