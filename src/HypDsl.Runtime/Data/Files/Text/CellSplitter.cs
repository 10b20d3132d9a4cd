namespace HypDsl.Files;

/// <summary>Splits lines into trimmed cells. It keeps the positions of the last line's cells, and no text.</summary>
internal sealed class CellSplitter(char separator, bool allowsQuotes = true)
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    private readonly List<(int Start, int Length, bool IsQuoted)> _cells = [];

    public char Separator => separator;

    /// <summary>The number of cells, without the empty ones at the end. It is 0 for an empty row.</summary>
    public int Count { get; private set; }

    /// <summary>Whether a cell opens a quote that the line does not close. The quote is then part of the cell.</summary>
    public bool HasOpenQuote { get; private set; }

    public void Split(ReadOnlySpan<char> line)
    {
        _cells.Clear();
        (Count, HasOpenQuote) = (0, false);
        for (int at = SkipPadding(line, 0); at < line.Length; at = SkipPadding(line, at + 1))
        {
            at = allowsQuotes && !HasOpenQuote && line[at] == '"' ? AddQuoted(line, at) : AddPlain(line, at);
            if (_cells[^1].Length > 0)
                Count = _cells.Count;
        }
    }

    /// <summary>A cell of the line that was last split, without its quotes; empty past the last cell.</summary>
    public ReadOnlySpan<char> Cell(ReadOnlySpan<char> line, int index) =>
        index < Count ? line.Slice(_cells[index].Start, _cells[index].Length) : [];

    /// <summary>A cell as text. Spreadsheets double a quote inside quotes, and R puts a backslash before it.</summary>
    public string Text(ReadOnlySpan<char> line, int index)
    {
        string text = Cell(line, index).ToString();
        return IsQuoted(index) ? text.Replace("\"\"", "\"").Replace("\\\"", "\"") : text;
    }

    public bool IsQuoted(int index) => index < Count && _cells[index].IsQuoted;

    private int AddPlain(ReadOnlySpan<char> line, int start)
    {
        var rest = line[start..];
        int length = separator == Whitespace ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
        var cell = length < 0 ? rest : rest[..length];
        _cells.Add((start, separator == Whitespace ? cell.Length : cell.TrimEnd().Length, false));
        return start + cell.Length;
    }

    private int AddQuoted(ReadOnlySpan<char> line, int start)
    {
        for (int at = start + 1; at < line.Length; at++)
        {
            if (line[at] != '"')
                continue;
            int next = separator == Whitespace ? at + 1 : SkipPadding(line, at + 1);
            if (next == line.Length || line[next] == separator || (separator == Whitespace && line[next] == '\t'))
            {
                _cells.Add((start + 1, at - start - 1, true));
                return next;
            }

            if (line[at + 1] == '"' && line[at - 1] != '\\')
                at++;
        }

        HasOpenQuote = true;
        return AddPlain(line, start);
    }

    private int SkipPadding(ReadOnlySpan<char> line, int at)
    {
        while (at < line.Length && IsPadding(line[at]))
            at++;
        return at;
    }

    private bool IsPadding(char c) => separator == Whitespace ? c is ' ' or '\t' : c != separator && char.IsWhiteSpace(c);
}
