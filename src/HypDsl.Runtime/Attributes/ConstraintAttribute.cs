namespace HypDsl;

/// <summary>
/// Marks a method <c>bool Name(HPoint p)</c> that every point of a <see cref="HyperbolicSetAttribute"/> class
/// satisfies.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ConstraintAttribute : Attribute;
