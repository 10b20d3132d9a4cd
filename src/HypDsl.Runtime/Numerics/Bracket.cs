namespace HypDsl;

/// <summary>
/// Closes in on a sign change by the Illinois method. The caller evaluates, so spans can stay in scope and nothing is
/// allocated. A value that is not finite only tells the side.
/// </summary>
internal struct Bracket(double low, double atLow, double high, double atHigh)
{
    private int _streak;

    /// <summary>The end where the function is at most zero.</summary>
    public double Low { get; private set; } = low;

    /// <summary>The end where it is positive.</summary>
    public double High { get; private set; } = high;

    public readonly double Width => Math.Abs(High - Low);

    /// <summary>Where to evaluate next: at least <paramref name="margin"/> inside both ends.</summary>
    public readonly double Next(double margin)
    {
        double share = atLow / (atLow - atHigh), edge = Math.Min(0.5, margin / Width);
        bool trusted = double.IsFinite(atLow) && double.IsFinite(atHigh) && Math.Abs(_streak) < 3;
        return Low + (trusted ? Math.Clamp(share, edge, 1 - edge) : 0.5) * (High - Low);
    }

    public void Narrow(double at, double value)
    {
        if (value <= 0)
        {
            (Low, atLow, _streak) = (at, value, Math.Min(_streak, 0) - 1);
            atHigh /= _streak < -1 ? 2 : 1;
        }
        else
        {
            (High, atHigh, _streak) = (at, value, Math.Max(_streak, 0) + 1);
            atLow /= _streak > 1 ? 2 : 1;
        }
    }
}
