namespace HypDsl;

/// <summary>A set has no point to project on.</summary>
public sealed class EmptySetException : ArgumentException
{
    /// <summary>Creates the exception, with the names of the parts at fault where they are known.</summary>
    public EmptySetException(string message, params string[] conflictingParts)
        : base(message) => ConflictingParts = conflictingParts;

    /// <summary>The names of parts that have no point in common. Without any one of them, the rest of these have.</summary>
    public IReadOnlyList<string> ConflictingParts { get; }
}
