namespace HypDsl;

/// <summary>One condition of a set, as a function with a gradient.</summary>
/// <param name="Name">What results and errors call it.</param>
/// <param name="Function">The function that is at most zero on the set.</param>
/// <param name="IsEquality">Whether the function must be exactly zero.</param>
public sealed record Constraint(string Name, IObjective Function, bool IsEquality = false);
