using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Which columns of an edge list hold the two nodes and the length.</summary>
internal sealed class EdgeColumns
{
    /// <summary>What is written between two nodes to draw the edge from the first to the second.</summary>
    private static readonly HashSet<string> Arrows = ["->", "-->", "=>", "→", "--", "<->"];

    private readonly EdgeLayout _layout;
    private readonly GraphRequest _request;

    /// <summary>The columns that have no use yet.</summary>
    private readonly List<int> _unused;

    public EdgeColumns(GraphTable table, EdgeLayout layout, GraphRequest request)
    {
        (_layout, _request, _unused) = (layout, request, [.. Enumerable.Range(0, layout.Width)]);
        (From, To, Length) = request.Options.Columns is { } chosen ? FindChosen(chosen)
            : table.AttributeKeys is not null ? ChooseAmongAttributes()
            : layout.Header is null ? ChooseByContent()
            : ChooseByLabels();
        if (From == To)
            throw request.Error("LoadOptions.Columns names one column for both ends of an edge.");
        if (request.Options.Columns is null && layout.Header is not null)
        {
            RequireNoCellIsSplit(layout.Header, table.Separator);
            if (Length is null)
                RequireNoLengthIsDropped();
        }

        // Under a looser label such as parent_region, NA may be a name, unless the nodes are numbers.
        bool hasNumberedNodes = layout.Body.All(row => Cells.IsInteger(row[From]));
        HasParents = EdgeLabels.IsParent(Label(To)) || (hasNumberedNodes && EdgeLabels.MentionsParent(Label(To)));
        DescribesNodes = HasParents && Enumerable.Range(0, layout.Width).Any(column => column != From && EdgeLabels.IsName(Label(column)));
    }

    public int From { get; }

    public int To { get; }

    public int? Length { get; }

    /// <summary>Whether the second end is labelled as a parent.</summary>
    public bool HasParents { get; }

    /// <summary>Whether a row gives a node's id, name and parent, so that every node can be expected to have a row.</summary>
    public bool DescribesNodes { get; }

    public static bool Matches(Column column, string label) =>
        string.Equals(column.ToString(), ((Column)label).ToString(), StringComparison.OrdinalIgnoreCase);

    private string Label(int column) => _layout.Header?[column] ?? "";

    private (int From, int To, int? Length) FindChosen(IReadOnlyList<Column> chosen) =>
        (Find(chosen[0]), Find(chosen[1]), chosen.Count > 2 ? Find(chosen[2]) : null);

    private int Find(Column column)
    {
        var (all, header) = (Enumerable.Range(0, _layout.Width), _layout.Header);
        int inOtherCase = all.FirstOrDefault(k => header is not null && Matches(column, header[k]), -1);
        int found = all.FirstOrDefault(k => column == k || (header is not null && column == header[k]), inOtherCase);
        return found >= 0 ? found
            : throw _request.Error($"it has no column {column}, only {(header is null ? _layout.Width : Cells.Quote(header.Cells))}.");
    }

    private (int From, int To, int? Length) ChooseAmongAttributes()
    {
        _unused.RemoveRange(0, 2);
        return (0, 1, Take(EdgeLabels.IsLength));
    }

    /// <summary>Without labels, a row is two nodes and perhaps a length, or two nodes with an arrow between them.</summary>
    private (int From, int To, int? Length) ChooseByContent()
    {
        if (_layout.Width == 2)
            return (0, 1, null);
        if (_layout.Width > 3)
            throw Unclear();
        if (FullRows().All(row => Arrows.Contains(row[1])))
            return (0, 2, null);
        if (!_layout.Body.Any(row => Cells.IsNumber(row[2])))
            throw Unclear();

        // The two ends of an edge are alike. If only the would-be length is like one of them, the odd column may be a relation.
        foreach (var (words, node) in (ReadOnlySpan<(int, int)>)[(1, 0), (0, 1)])
        {
            if (FullRows().All(row => !Cells.IsNumber(row[words]) && Cells.IsInteger(row[node]) && Cells.IsInteger(row[2])))
            {
                var example = _layout.Body.First(row => row.Width == _layout.Width);
                throw _request.Error(example.Place, $"{Cells.Quote(example[words])} may be a node, or the kind of an edge between "
                    + $"{Cells.Quote(example[node])} and {Cells.Quote(example[2])}. Set LoadOptions.Columns to [{node}, 2] for a kind, "
                    + "or to [0, 1, 2] for two nodes and a length.");
            }
        }

        return (0, 1, 2);
    }

    private IEnumerable<GraphRow> FullRows() => _layout.Rows().Where(row => row.Width == _layout.Width);

    private (int From, int To, int? Length) ChooseByLabels()
    {
        bool hasSpareColumns = _layout.Width > 2;
        if (hasSpareColumns && EdgeLabels.IsRowIndex(Label(0)))
            _unused.Remove(0);
        int? length = hasSpareColumns ? Take(EdgeLabels.IsLength) : null;
        int? to = Take(EdgeLabels.IsParent) ?? Take(EdgeLabels.IsTarget);
        int? from = Take(EdgeLabels.IsChild) ?? TakeSource(to);
        if (from is { } first && _unused.Count >= 2 && HoldsStartTimes(first))
            throw Unclear();

        // A closure table gives the number of steps up to each ancestor as its depth.
        if (to is { } ancestors && from is not null && EdgeLabels.IsAncestor(Label(ancestors)))
            length ??= Take(EdgeLabels.IsDepth);

        int openEnds = (from is null ? 1 : 0) + (to is null ? 1 : 0);
        if (length is null && _unused.Count == openEnds + 1 && IsUnlabelledNumbers(_unused[^1]))
            length = Use(_unused[^1]);
        if (from is null && to is { } parents && _unused.Count > 1 && EdgeLabels.IsParent(Label(parents)))
            return (Use(FindColumnReferredToBy(parents) ?? throw Unclear()), parents, length);
        if (openEnds > 0 && _unused.Count != openEnds)
            throw Unclear();
        if (openEnds == 2 && EdgeLabels.PutSecondEndFirst(Label(_unused[0]), Label(_unused[1])))
            _unused.Reverse();
        return (from ?? Use(_unused[0]), to ?? Use(_unused[0]), length);
    }

    /// <summary>Beside parents, a label such as "source" may describe the node. The children are where the parents occur.</summary>
    private int? TakeSource(int? to)
    {
        bool hasSource = _unused.Any(column => EdgeLabels.IsSource(Label(column)));
        if (hasSource && to is { } parents && EdgeLabels.IsParent(Label(parents)) && FindColumnReferredToBy(parents) is { } children)
            return Use(children);
        return Take(EdgeLabels.IsSource);
    }

    private bool HoldsStartTimes(int column) =>
        EdgeLabels.IsSource(Label(column)) && _layout.Body.Count > 0 && _layout.Body.All(row => EdgeLabels.IsDateOrTime(row[column]));

    private bool IsUnlabelledNumbers(int column) =>
        column >= 2 && Label(column).Length == 0 && _layout.Body.Any(row => Cells.IsNumber(row[column]));

    /// <summary>In <c>id,name,parent</c>, the nodes are in the one column in which the parents occur.</summary>
    private int? FindColumnReferredToBy(int parentColumn)
    {
        var parents = _layout.Rows().Select(row => NumberedNodes.Plain(row[parentColumn])).Where(name => name.Length > 0).ToHashSet();
        var candidates = _unused.Where(column => EdgeLabels.IsEnd(Label(column)) || EdgeLabels.IsId(Label(column)));
        int[] referred = [.. candidates.Where(column => _layout.Rows().Any(row => parents.Contains(NumberedNodes.Plain(row[column]))))];
        return referred is [int only] ? only : null;
    }

    /// <summary>Cells beyond the header can be passed over, unless they look like the rest of a length or of a name.</summary>
    private void RequireNoCellIsSplit(GraphRow header, char separator)
    {
        foreach (int column in _unused.Where(column => column >= header.Width))
        {
            bool followsLengthAndComma = Length == column - 1 && separator == ',';
            bool continuesLength = followsLengthAndComma
                && FullRows().All(row => Cells.IsInteger(row[column - 1]) && row[column].All(char.IsAsciiDigit));
            if (continuesLength || _layout.ColumnsShareNames(column, From) || _layout.ColumnsShareNames(column, To))
            {
                throw _request.Error(Place, $"the header has {header.Width} cells, but the rows have {_layout.Width}. Put names and "
                    + "numbers that hold the separator in quotes, or choose the columns with LoadOptions.Columns.");
            }
        }
    }

    /// <summary>Numbers under a label such as "value" may be lengths, strengths or neither. Only the user knows.</summary>
    private void RequireNoLengthIsDropped()
    {
        foreach (int column in _unused.Where(column => !EdgeLabels.IsNoLength(Label(column)) && MayHoldLengths(column)))
        {
            throw _request.Error(Place, $"the numbers of {Cells.Quote(Label(column))} may be the lengths of the edges. "
                + $"Set LoadOptions.Columns to [{From}, {To}, {column}] if they are, or to [{From}, {To}] if they are not.");
        }
    }

    /// <summary>Whether at least half of the filled cells of a column hold a number, be it bare, with a unit or in a dict.</summary>
    private bool MayHoldLengths(int column)
    {
        string[] cells = [.. _layout.Rows().Select(row => row[column]).Where(cell => !Cells.IsMissing(cell)).Take(_layout.Body.Count)];
        static bool HoldsNumber(string cell) =>
            Cells.IsMeantAsNumber(cell) || Cells.IsNumber(cell.Split(' ')[0]) || (cell[0] == '{' && cell.Any(char.IsDigit));
        return cells.Length > 0 && 2 * cells.Count(HoldsNumber) >= cells.Length;
    }

    /// <summary>Uses the column whose label fits, if there is one.</summary>
    private int? Take(Func<string, bool> fits) => _unused.FindAll(column => fits(Label(column))) switch
    {
        [] => null,
        [int column] => Use(column),
        _ => throw Unclear(),
    };

    private int Use(int column)
    {
        _unused.Remove(column);
        return column;
    }

    /// <summary>The line of the header, or of the first edge if the header has none.</summary>
    private Place Place => _layout.Header is { Line: > 0 } header ? header.Place : Place.Line(_layout.FirstLine);

    private FormatException Unclear() => _request.Error(Place,
        $"it is not clear which of the columns {Cells.Quote((_layout.Header ?? _layout.Body[0]).Cells)} are the two nodes of an edge, "
        + "and which if any is its length. Choose them with LoadOptions.Columns, or put names that hold the separator in quotes.");
}
