namespace HypDsl.Files;

/// <summary>Bounds far above real data, so that a damaged file is refused instead of exhausting memory.</summary>
internal static class Limits
{
    public const int Columns = 65_536;
    public const int Points = 100_000_000;
    public const long Numbers = 2_000_000_000;
    public const int LineBytes = 4 << 20;

    public static void Require(LoadRequest request, long points, long columns)
    {
        if (points == 0 || columns == 0)
            throw request.Error("there are no points in it.");
        if (columns > Columns)
            throw request.Error($"it has {columns} columns, and the limit is {Columns}. Are the points in columns instead of rows?");
        if (points > Points)
            throw request.Error($"it has {points} points, and the limit is {Points}.");
        if (points * (columns + 1) > Numbers)
            throw request.Error($"{points} points of {columns} coordinates pass the limit of {Numbers} numbers.");
    }
}
