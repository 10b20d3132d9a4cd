using System.Globalization;
using System.Text.RegularExpressions;

namespace HypDsl.Files;

/// <summary>What the usual column labels mean. Case, spaces and punctuation do not count.</summary>
internal static partial class Labels
{
    /// <summary>Mercator's columns. Its Kappa is a node's hidden degree, not the curvature.</summary>
    public static string[] Mercator => ["Vertex", "Inf.Kappa", "Inf.Theta", "Inf.Hyp.Rad."];

    /// <summary>A column that tells rows apart, even if it holds numbers. pandas and R leave the label of theirs empty.</summary>
    public static bool IsName(string label) => NamePattern().IsMatch(Simplify(label));

    public static bool IsRadius(string label) =>
        Simplify(label) is "r" or "rho" or "ρ" or "radius" or "radial" or "hyprad" or "infhyprad";

    public static bool IsAngle(string label) =>
        Simplify(label) is "theta" or "θ" or "phi" or "φ" or "angle" or "angular" or "inftheta";

    public static bool IsCoordinate(string label) => IsRadius(label) || IsAngle(label) || CoordinatePattern().IsMatch(Simplify(label));

    /// <summary>Places x, y, z, or labels like x1, x2, x3, in their family; null for any other label.</summary>
    public static (string Family, int Position)? Rank(string label)
    {
        string simple = Simplify(label);
        if (simple is "x" or "y" or "z")
            return ("xyz", simple[0]);
        string stem = simple.TrimEnd("0123456789".ToCharArray());
        return int.TryParse(simple.AsSpan(stem.Length), CultureInfo.InvariantCulture, out int position) ? (stem, position) : null;
    }

    private static string Simplify(string label) => string.Concat(label.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex("^(|name|id|idx|index|key|label|node|nodeid|vertex|word|row|rowname|rownames|rowid|unnamed0)$")]
    private static partial Regex NamePattern();

    [GeneratedRegex("^([0-9]+|([a-z]|dim|coord|emb|time|height)[0-9]*)$")]
    private static partial Regex CoordinatePattern();
}
