namespace HypDsl;

/// <summary>How line searches tell a decrease from rounding.</summary>
internal static class Rounding
{
    /// <summary>A generous bound on the error in a function's value: from summing it, and from rounding the point.</summary>
    public static double OfValue(double value, double gradientNorm, PointSpan p) =>
        1e-12 * Math.Abs(value) + 16 * gradientNorm * Hyperboloid.Resolution(p);

    /// <summary>
    /// Whether a step lowered the function enough. Within about 1e-8 of a minimiser the change in value is lost in
    /// rounding, and the change that the slopes at both ends imply decides in its place.
    /// </summary>
    public static bool Descends(double change, double required, double changeFromSlopes, double noise) =>
        double.IsFinite(change) && double.IsFinite(changeFromSlopes)
        && (Math.Abs(change - required) > noise ? change <= required : changeFromSlopes <= required);
}
