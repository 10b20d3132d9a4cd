namespace HypDsl.Files;

/// <summary>A line near the top of a file.</summary>
internal sealed record SampleLine(long Number, string Text, bool IsComment);

/// <summary>A sample line split into cells, without the empty ones at its end.</summary>
internal sealed record SampleRow(long Line, string[] Values, bool StartsQuoted)
{
    public int Width => Values.Length;

    public int Numbers { get; } = Values.Count(value => Cells.IsNumber(value));

    public string this[int column] => column < Width ? Values[column] : "";

    public static SampleRow Split(SampleLine line, CellSplitter splitter)
    {
        string text = line.IsComment ? line.Text.TrimStart().TrimStart('#') : line.Text;
        splitter.Split(text);
        return new(line.Number, [.. Enumerable.Range(0, splitter.Count).Select(i => splitter.Text(text, i))], splitter.IsQuoted(0));
    }
}

/// <summary>The top of a text file, from which its layout is worked out.</summary>
internal static class TableSample
{
    private const int MostRows = 200, MostComments = 200, MostCharacters = 1 << 20, FewestRows = 5;

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is ['#', ..];

    public static List<SampleLine> ReadLines(TextFile file, LoadRequest request)
    {
        var sample = new List<SampleLine>();
        using var lines = file.Open();
        long rows = 0, characters = 0;
        while (rows < MostRows && (rows < FewestRows || characters < MostCharacters) && lines.MoveNext())
        {
            if (lines.Number <= request.Options.SkipLines || lines.Text.Trim(",; \t").IsWhiteSpace())
                continue;
            bool isComment = request.Options.HasComments != false && IsComment(lines.Text);
            if (rows == 0 && sample.Count == MostComments)
                sample.RemoveAt(0);
            if (!isComment || rows <= FewestRows)
                sample.Add(new(lines.Number, lines.Text.ToString(), isComment));
            rows += isComment ? 0 : 1;
            characters += lines.Text.Length;
        }

        return sample;
    }
}
