namespace HypDsl;

/// <summary>Keeps a declared set to the points with no negative spatial coordinate.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class OrthantAttribute : Attribute;
