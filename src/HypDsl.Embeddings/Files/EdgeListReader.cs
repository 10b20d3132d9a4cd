using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Reads a row for each edge. A row whose parent is left empty names a root.</summary>
internal sealed class EdgeListReader
{
    private readonly GraphTable _table;
    private readonly GraphRequest _request;
    private readonly EdgeLayout _layout;
    private readonly EdgeColumns _columns;
    private readonly LengthReader _lengths;
    private readonly GraphBuilder _builder = new();

    /// <summary>Rows that may be comments, notes or roots. Whether their names are nodes is known only at the end.</summary>
    private readonly List<GraphRow> _marked = [], _lone = [], _rootLike = [];

    public EdgeListReader(GraphTable table, GraphRequest request)
    {
        (_table, _request, _layout, _lengths) = (table, request, new(table, request), new(table, request));
        _columns = new(table, _layout, request);
    }

    public Graph Read()
    {
        RequireNoListOfLabels();
        var header = _layout.Header;
        foreach (var row in _table.AllRows().Where(row => header is null || row.Line > header.Line))
        {
            bool repeatsHeader = header is not null && row.Cells.SequenceEqual(header.Cells);
            if (row.IsMarked)
                _marked.Add(row);
            else if (row.Line >= _layout.FirstLine && !repeatsHeader)
                Add(row);
        }

        foreach (var row in _rootLike.Where(row => HasNode(row[_columns.To])))
            AddEdge(row);
        RequireNoNotesAreNodes();
        RequireNoCommentMatters();
        _lengths.RequireCommasAreDecimal();
        return _builder.Links.Count > 0 ? new(NumberedNodes.Join(_builder, _request)) : throw _request.Error("there are no edges in it.");
    }

    /// <summary>
    /// The Trivial Graph Format has a line for each node with its number and its label, then a lone #, and then the edges.
    /// </summary>
    private void RequireNoListOfLabels()
    {
        static bool LabelsNode(GraphRow row) => Cells.IsInteger(row[0]) && row.Width > 1 && !Cells.IsNumber(row[1]);
        bool userKnowsTheMarks = _request.Options.HasComments is not null;
        if (userKnowsTheMarks || !LabelsNode(_table.Sample[0]))
            return;
        if (_table.AllRows().SkipWhile(LabelsNode).Take(2).ToArray() is not [var mark, var edge])
            return;

        bool edgesFollow = mark.Cells is ["#"] && Cells.IsInteger(edge[0]) && Cells.IsInteger(edge[1]);
        if (edgesFollow && mark.Line > _table.Sample[0].Line)
        {
            throw _request.Error(mark.Place, "the lines above seem to label the nodes, as in the Trivial Graph Format. "
                + $"Set LoadOptions.SkipLines to {mark.Line} to read the edges below it.");
        }
    }

    /// <summary>A title or a total looks like a row that names a root, but no edge leads to it.</summary>
    private void RequireNoNotesAreNodes()
    {
        if (_lone.Find(row => !HasNode(row[0])) is { } lone)
        {
            throw _request.Error(lone.Place, $"{Cells.Quote(lone[0])} stands alone, but an edge needs two nodes. Remove a title or a note, "
                + "or pass over it with LoadOptions.SkipLines. A node without edges needs a separator after its name.");
        }

        foreach (var row in RootsWithoutEdges())
        {
            string name = Cells.Quote(row[_columns.From]);
            if (_columns.Length is { } column && Cells.TryParse(row[column], out double length) && length > 0)
                throw _request.Error(row.Place, $"{name} has a length but no edge. Remove a row of totals, or name the other node.");
            if (_layout.Header is null && _request.Options.HasHeader is null && row.Line == _layout.FirstLine)
            {
                throw _request.Error(row.Place, $"{name} may be a title, or a node without edges. "
                    + "Pass over a title with LoadOptions.SkipLines, or set LoadOptions.HasHeader to false for a node.");
            }
        }
    }

    private IEnumerable<GraphRow> RootsWithoutEdges()
    {
        if (_rootLike.Count == 0)
            return [];
        var ends = _builder.Links.SelectMany(link => (int[])[link.From, link.To]).Distinct();
        var linked = ends.Select(node => NumberedNodes.Plain(_builder.Names[node])).ToHashSet();
        return _rootLike.Where(row => !linked.Contains(NumberedNodes.Plain(row[_columns.From])));
    }

    /// <summary>A marked line is passed over only if it is neither an edge nor a header that turns the edges round.</summary>
    private void RequireNoCommentMatters()
    {
        if (_request.Options.HasComments is null && _marked.Find(MayBeEdge) is { } marked)
            throw _request.Error(marked.Place, $"{Cells.Quote(marked.Cells)} may be a comment or an edge. Set LoadOptions.HasComments.");
        if (_layout.Header is null && _request.Options.Columns is null && _marked.Find(PutsParentFirst) is { } header)
        {
            throw _request.Error(header.Place, "this comment seems to say that the parent comes first. "
                + "Remove its mark to make it a header, or give LoadOptions.Columns with the child first.");
        }
    }

    private static bool PutsParentFirst(GraphRow comment) =>
        comment.Cells.Where(cell => cell.Any(char.IsLetter)).ToArray() is [var first, var second, ..]
        && EdgeLabels.IsParent(first) && EdgeLabels.IsChild(second);

    private bool HasNode(string name) => _builder.Has(name) || _builder.Has(NumberedNodes.Plain(name));

    /// <summary>A marked line is in doubt if it has the shape of an edge, and some other sign of being one.</summary>
    private bool MayBeEdge(GraphRow row)
    {
        string from = row[_columns.From], to = row[_columns.To];
        bool startsWithName = row[0] is [_, not (' ' or '#' or '%'), ..];
        bool hasShapeOfEdge = startsWithName && row.Width <= _layout.Width && row.Width > Math.Max(_columns.From, _columns.To);
        bool sharesNode = HasNode(from) || HasNode(to);
        bool marksBothNodes = from is ['#' or '%', ..] && to is ['#' or '%', ..];

        // Any two words have the shape of an edge if spaces separate the cells.
        bool liesAmongEdges = row.Line >= _layout.FirstLine && _table.Separator != CellSplitter.Whitespace;
        return hasShapeOfEdge && (sharesNode || marksBothNodes || liesAmongEdges);
    }

    private void Add(GraphRow row)
    {
        if (row.Width > _layout.Width)
        {
            throw _request.Error(
                row.Place, $"it has {row.Width} cells, but most rows have {_layout.Width}. Put a name that holds the separator in quotes.");
        }

        if (_builder.Links.Count == Limits.Points)
            throw _request.Error(row.Place, $"it passes the limit of {Limits.Points} edges.");

        string from = row[_columns.From], to = row[_columns.To];
        if (row.Written == 1)
            _lone.Add(row);
        else if (from.Length == 0 && to.Length == 0)
            throw _request.Error(row.Place, "both nodes of the edge are missing.");
        else if (from.Length == 0)
            throw _request.Error(row.Place, $"the node whose edge leads to {Cells.Quote(to)} is missing.");
        else if (to.Length == 0 || MayMeanNoParent(to))
            AddRoot(row);
        else
            AddEdge(row);
    }

    private void AddRoot(GraphRow row)
    {
        _builder.AddNode(row[_columns.From]);
        _rootLike.Add(row);
    }

    private void AddEdge(GraphRow row)
    {
        string from = row[_columns.From], to = row[_columns.To];
        _builder.AddEdge(from, to, _columns.Length is { } column ? ReadLength(row, column, from, to) : 1);
    }

    /// <summary>Only a column that is labelled as that of parents marks a root so. Elsewhere NA may well be North America.</summary>
    private bool MayMeanNoParent(string cell) => _columns.HasParents && NumberedNodes.Plain(cell) switch
    {
        "-1" => true,
        "0" => _columns.DescribesNodes,
        _ => Cells.IsMissing(cell),
    };

    private double ReadLength(GraphRow row, int column, string from, string to)
    {
        if (_lengths.TryRead(row, row[column], out double length) is { } unreadable)
        {
            throw _request.Error(row.Place, $"the length between {Cells.Quote(from)} and {Cells.Quote(to)} {unreadable} "
                + $"To read the edges without lengths, set LoadOptions.Columns to [{_columns.From}, {_columns.To}].");
        }

        return GraphBuilder.FindFault(from, to, length) is { } fault ? throw _request.Error(row.Place, fault) : length;
    }
}
