namespace HypDsl.Files;

/// <summary>
/// Reads the coordinates of one file. The first decimal mark that it meets holds for the rest,
/// because beside it the other mark could be a thousands separator.
/// </summary>
internal sealed class NumberReader
{
    private char? _decimalMark;
    private long _markLine;

    /// <summary>Gives null, or what is wrong with the cell.</summary>
    public string? TryRead(ReadOnlySpan<char> cell, long line, out double value)
    {
        if (!Cells.TryParse(cell, out value))
            return Cells.IsMissing(cell.ToString()) ? DescribeMissing(cell) : $"holds {Cells.Quote(cell)}, which is not a number.";
        if (!double.IsFinite(value))
            return $"holds {Cells.Quote(cell)}, which is not a finite number.";

        int at = cell.IndexOfAny('.', ',');
        if (at < 0 || cell[at] == _decimalMark)
            return null;
        if (_decimalMark is not null)
            return $"holds {Cells.Quote(cell)}, but line {_markLine} has the decimal mark '{_decimalMark}'. Remove thousands separators.";
        (_decimalMark, _markLine) = (cell[at], line);
        return null;
    }

    private static string DescribeMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty ? "is empty: a value is missing." : $"holds {Cells.Quote(cell)}: a value is missing or could not be computed.";
}
