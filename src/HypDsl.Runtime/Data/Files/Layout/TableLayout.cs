using System.Globalization;
using System.Text.RegularExpressions;

namespace HypDsl.Files;

/// <summary>How to read the rows of a text file.</summary>
/// <param name="Splitter">Splits a line into cells.</param>
/// <param name="LinesAbove">The lines taken up by the title and the header.</param>
/// <param name="Width">The number of cells in a row.</param>
/// <param name="WidthSource">Where that number comes from, for messages.</param>
/// <param name="Columns">What the cells mean.</param>
internal sealed partial record TableLayout(CellSplitter Splitter, long LinesAbove, int Width, string WidthSource, ColumnChoice Columns)
{
    /// <summary>The cells up to the last one that is read.</summary>
    public int NeededWidth { get; } = Columns.Coordinates.Append(Columns.Name ?? 0).Max() + 1;

    public bool? HasComments { get; private init; }

    /// <summary>The number of points, where the file states it.</summary>
    public long? PromisedRows { get; private init; }

    /// <summary>The first row of a table without a header, which its author may not have meant as a point.</summary>
    public long? DoubtfulLine { get; private init; }

    private string[]? ColumnLabels { get; init; }

    public static TableLayout Detect(List<SampleLine> lines, LoadRequest request) =>
        request.Options.HasHeader != false
        && lines is [var first, var second, ..]
        && Word2VecHeader.Parse(first.Text, second.Text) is { } header
            ? ForWord2Vec(header, first.Number, request)
            : ForTable(lines, request);

    public string Describe(int column) =>
        ColumnLabels?[column] is [_, ..] label ? $"column {column + 1} ({Cells.Quote(label)})" : $"column {column + 1}";

    private static TableLayout ForWord2Vec(Word2VecHeader header, long line, LoadRequest request)
    {
        Limits.Require(request, points: 1, header.Length);
        int width = (int)header.Length + 1;

        // Any token can be a word here, '#' and '"' included.
        var splitter = new CellSplitter(CellSplitter.Whitespace, allowsQuotes: false);
        var columns = ColumnChoice.ForFixedFormat(request, width, name: 0);
        return new(splitter, line, width, $"a row under the word2vec header on line {line}", columns)
        {
            HasComments = false,
            PromisedRows = header.Count,
        };
    }

    private static TableLayout ForTable(List<SampleLine> lines, LoadRequest request)
    {
        var splitter = new CellSplitter(request.Options.Separator ?? SeparatorDetector.Detect(lines));
        List<SampleRow> Rows(bool comments) => lines
            .Where(line => line.IsComment == comments)
            .Select(line => SampleRow.Split(line, splitter))
            .Where(row => row.Width > 0)
            .ToList();

        var rows = Rows(comments: false);
        Limits.Require(request, rows.Count, rows.Select(row => row.Width).DefaultIfEmpty().Max());
        var (header, data, linesAbove) = HeaderDetector.Split(rows, Rows(comments: true), request);
        if (!data.Exists(row => row.Numbers > 0))
            throw request.Error(Place.Line(rows[^1].Line), "there are no points up to here: no row has a number in it.");

        var model = header ?? HeaderDetector.FindTypicalRow(data);
        bool isMercator = request.HasExtension(".inf_coord") && model.Width == Labels.Mercator.Length;
        string[]? labels = header?.Values ?? (isMercator ? Labels.Mercator : null);
        var columns = new ColumnDetector(data, labels, model.Width, request).Choose();
        if (columns.Coordinates.Length == 0)
            throw request.Error(Place.Line(data[0].Line), "no column holds coordinates. Choose them with LoadOptions.Columns.");

        return new(splitter, linesAbove, model.Width, header is null ? $"line {model.Line}" : $"the header on line {model.Line}", columns)
        {
            ColumnLabels = labels,
            HasComments = request.Options.HasComments,
            PromisedRows = FindVertexCount(lines),
            DoubtfulLine = header is null ? data[0].Line : null,
        };
    }

    private static long? FindVertexCount(List<SampleLine> lines) => lines
        .TakeWhile(line => line.IsComment)
        .Select(line => MercatorCount().Match(line.Text))
        .Where(match => match.Success)
        .Select(match => (long?)long.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
        .FirstOrDefault();

    [GeneratedRegex(@"^#\s+- nb\. vertices:\s+([0-9]{1,18})\s*$")]
    private static partial Regex MercatorCount();
}
