namespace HypDsl.Files;

/// <summary>
/// Reads a text table in two passes. The first counts the rows and checks their widths,
/// so that the cloud is allocated once and only for data that is there. The second parses.
/// </summary>
internal sealed class TableReader
{
    private const double CountingShare = 0.15;

    private readonly LoadRequest _request;
    private readonly TableLayout _layout;
    private readonly CellSplitter _splitter;
    private readonly NumberReader _numbers = new();

    private TableReader(LoadRequest request, TableLayout layout) =>
        (_request, _layout, _splitter) = (request, layout, layout.Splitter);

    public static PointCloud Read(TextFile file, LoadRequest request)
    {
        var reader = new TableReader(request, TableLayout.Detect(TableSample.ReadLines(file, request), request));
        return reader.Parse(file, reader.CountRows(file));
    }

    private long CountRows(TextFile file)
    {
        using var lines = file.Open();
        var cuts = new CutDetector();
        bool endsInNumber = _layout.Columns.Coordinates.Contains(_layout.Width - 1);
        long count = 0;
        while (MoveToNextRow(lines))
        {
            _request.Advance(CountingShare * lines.Fraction);
            RequireWidth(lines);
            if (++count > _layout.PromisedRows)
                throw LineError(lines, $"there are more points than the {_layout.PromisedRows} that the header promises.");
            if (endsInNumber && cuts.IsShort(_splitter.Cell(lines.Text, _layout.Width - 1)) && lines.IsUnfinished)
                throw LineError(lines, "the last number is cut short, so the file seems truncated. If it is whole, end the line.");
        }

        if (count < _layout.PromisedRows)
            throw LineError(lines, $"the file ends after {count} of the {_layout.PromisedRows} points that it promises. Is it truncated?");
        return count;
    }

    private PointCloud Parse(TextFile file, long count)
    {
        var (coordinates, name) = _layout.Columns;
        var builder = new CloudBuilder(_request, count, coordinates.Length, name is not null);
        var values = new double[coordinates.Length];
        using var lines = file.Open();
        while (MoveToNextRow(lines))
        {
            _request.Advance(CountingShare + (1 - CountingShare) * lines.Fraction);
            var text = lines.Text;
            for (int i = 0; i < values.Length; i++)
            {
                if (_numbers.TryRead(_splitter.Cell(text, coordinates[i]), lines.Number, out values[i]) is { } cause)
                    throw RowError(lines, $"{_layout.Describe(coordinates[i])} {cause}");
            }

            builder.Add(Place.Line(lines.Number), values, name is { } column ? ReadName(lines, column) : null);
        }

        return builder.Build();
    }

    private bool MoveToNextRow(LineReader lines)
    {
        while (lines.MoveNext())
        {
            if (lines.Number <= _layout.LinesAbove || lines.Text.IsWhiteSpace())
                continue;
            _splitter.Split(lines.Text);
            if (_layout.HasComments != false && TableSample.IsComment(lines.Text))
                RequirePlainComment(lines);
            else if (_splitter.Count > 0)
                return true;
        }

        return false;
    }

    // A hashtag as a name, or a spreadsheet's #N/A, must not make a row vanish.
    private void RequirePlainComment(LineReader lines)
    {
        var first = _splitter.Cell(lines.Text, 0);
        if (_layout.HasComments == true || _splitter.Count != _layout.Width || _layout.Columns.Coordinates is [0] || first.Contains(' '))
            return;
        if (_layout.Columns.Name != 0 && Cells.IsNumber(first.TrimStart('#')))
            return;
        foreach (int column in _layout.Columns.Coordinates)
        {
            if (column > 0 && !Cells.IsNumber(_splitter.Cell(lines.Text, column)))
                return;
        }

        throw LineError(lines, $"this could be a comment, or a row that starts with {Cells.Quote(first)}. Set LoadOptions.HasComments.");
    }

    private void RequireWidth(LineReader lines)
    {
        if (_splitter.HasOpenQuote && _splitter.Separator != CellSplitter.Whitespace)
            throw RowError(lines, "a quote is not closed. A cell cannot run over several lines.");
        if (_splitter.Count > _layout.Width)
        {
            throw RowError(lines, $"there are {_splitter.Count} cells, but {_layout.WidthSource} has {_layout.Width}. "
                + "Is the separator also in a name or a number?");
        }

        // Only a written separator shows which cells are the empty ones.
        if (_splitter.Count < (_splitter.Separator == CellSplitter.Whitespace ? _layout.Width : _layout.NeededWidth))
            throw RowError(lines, $"a cell is missing: there are {_splitter.Count}, but {_layout.WidthSource} has {_layout.Width}.");
    }

    private string ReadName(LineReader lines, int column)
    {
        string name = _splitter.Text(lines.Text, column);
        if ((lines.IsLegacy && !TextEncodings.LooksWestern(name)) || (_request.Options.Encoding is not null && name.Contains('\uFFFD')))
            throw RowError(lines, $"the name reads as {Cells.Quote(name)}, so the encoding is another. Give LoadOptions.Encoding.");
        return name;
    }

    private PointFileException RowError(LineReader lines, string cause)
    {
        string hint = lines.Number == _layout.DoubtfulLine ? " If the line is a title or a header, set LoadOptions.SkipLines or HasHeader."
            : lines.IsUnfinished ? " The file stops in this line: is it truncated?"
            : "";
        return LineError(lines, cause + hint);
    }

    private PointFileException LineError(LineReader lines, string cause) => _request.Error(Place.Line(lines.Number), cause);
}
