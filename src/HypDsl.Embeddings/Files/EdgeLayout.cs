using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Where the edges of a table start, and what lies above them: a title, a header or a line of counts.</summary>
internal sealed class EdgeLayout
{
    private readonly GraphTable _table;
    private readonly GraphRequest _request;

    public EdgeLayout(GraphTable table, GraphRequest request)
    {
        (_table, _request) = (table, request);
        if (table.AttributeKeys is { } keys)
        {
            // The keys of the dicts serve as a header, which lies above the first line.
            Header = new(0, ["", "", .. keys], 2 + keys.Count);
            int skipped = request.Options.HasHeader == true ? 1 : 0;
            (Body, FirstLine, Width) = (table.Sample[skipped..], table.Sample[0].Line + skipped, Header.Width);
            return;
        }

        // Title rows are passed over only above a header, which has then been judged already.
        int titles = CountTitleRows(table.Sample);
        var rows = table.Sample[titles..];
        Header = titles > 0 || new EdgeHeader(table, request, rows).IsHeader() ? rows[0] : null;
        FirstLine = rows[0].Line + (Header is null ? 0 : 1);
        Body = Header is null ? rows : rows[1..];
        Width = Math.Max(2, Math.Max(Header?.Width ?? 0, UsualWidth(Body)));
        if (Header is not null && LacksLabelOfRowNames(Header))
            Header = Header with { Cells = ["", .. Header.Cells] };
    }

    public GraphRow? Header { get; }

    /// <summary>The first rows of edges.</summary>
    public List<GraphRow> Body { get; }

    public long FirstLine { get; }

    public int Width { get; }

    /// <summary>All rows of edges, read again from the file.</summary>
    public IEnumerable<GraphRow> Rows() => _table.Rows().Where(row => row.Line >= FirstLine);

    /// <summary>Whether some word of one column also stands in another, among the first rows.</summary>
    public bool ColumnsShareNames(int column, int other)
    {
        var names = Body.Select(row => row[column]).Where(cell => !Cells.IsMissing(cell) && !Cells.IsNumber(cell));
        return names.Intersect(Body.Select(row => row[other])).Any();
    }

    private static int UsualWidth(List<GraphRow> rows) =>
        rows.Count == 0 ? 0 : rows.CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;

    /// <summary>Lines above a header are a title. Without a header nothing tells a title from a node that has no parent.</summary>
    private int CountTitleRows(List<GraphRow> rows)
    {
        int header = rows.FindIndex(EdgeLabels.NameBothEnds);
        if (_request.Options.HasHeader == false || header <= 0 || !EdgeLabels.AreHeader(rows[header]))
            return 0;
        bool IsTitle(GraphRow row) => row.Width != rows[header].Width || row.Cells.Any(cell => cell.Contains(' ') || cell.EndsWith(':'));
        return rows[..header].All(IsTitle) && new EdgeHeader(_table, _request, rows[header..]).IsHeader() ? header : 0;
    }

    /// <summary>R's write.table gives its row names no label. They count up, or if some rows were dropped they only rise.</summary>
    private bool LacksLabelOfRowNames(GraphRow header)
    {
        if (header.Width != Width - 1 || Body.Count == 0 || Cells.IsNumber(header[0]) || EndsInUnlabelledLengths(header))
            return false;
        if (GraphRow.CountUp([.. Body.Select(row => row[0])]))
            return true;

        // Without that label the second node would lie beyond the header, and the first would be a row number.
        bool startsWithNumbers = Body.All(row => Cells.IsInteger(row[0]) && !Cells.IsNumber(row[1]));
        return header.Width == 2 && startsWithNumbers && ColumnsShareNames(1, 2);
    }

    /// <summary>Whether two labels stand above three columns, of which only the last has fractions. R would use spaces.</summary>
    private bool EndsInUnlabelledLengths(GraphRow header)
    {
        bool HasFractions(int column) => Body.Any(row => Cells.TryParse(row[column], out double value) && !double.IsInteger(value));
        return header.Width == 2 && _table.Separator != CellSplitter.Whitespace && HasFractions(2) && !HasFractions(1);
    }
}
