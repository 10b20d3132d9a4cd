using System.Collections.Immutable;

namespace HypDsl.Analyzers;

/// <summary>
/// The diagnostic properties through which the analyzer tells the fixes what would mend a fault. Both compile this file.
/// </summary>
internal static class FixFacts
{
    public const string NeedsPartial = nameof(NeedsPartial);

    /// <summary>A half-space that holds the offending one and is its convex hull.</summary>
    public const string Hull = nameof(Hull);

    /// <summary>A geodesic half-space inside the offending one that touches its boundary.</summary>
    public const string Inscribed = nameof(Inscribed);

    /// <summary>The opposite inequality is convex. For an attribute, the value is that half-space.</summary>
    public const string Flipped = nameof(Flipped);

    /// <summary>
    /// A half-space is written as C# literals with this between them: its normal, time last, and then its offset.
    /// </summary>
    public const char Separator = ';';

    public static readonly ImmutableDictionary<string, string?> None = ImmutableDictionary<string, string?>.Empty;
}
