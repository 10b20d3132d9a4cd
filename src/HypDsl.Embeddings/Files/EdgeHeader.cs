using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Decides whether the first of some rows is a header or an edge, and refuses the file if it could be either.</summary>
internal sealed class EdgeHeader(GraphTable table, GraphRequest request, List<GraphRow> rows)
{
    private GraphRow First => rows[0];

    private IEnumerable<GraphRow> SampleBelow => rows.Skip(1);

    private bool HoldsChosenLabel =>
        (request.Options.Columns ?? []).Any(column => First.Cells.Any(label => EdgeColumns.Matches(column, label)));

    private bool HasEmptyCorner => First[0].Length == 0 && First.Width > 2;

    private bool NumbersColumnsOfWords =>
        First.IsCounting && First.Width > 1 && rows.Count > 1 && !SampleBelow.Any(row => Cells.IsNumber(row[0]) || Cells.IsNumber(row[1]));

    private bool LabelsLengths =>
        Enumerable.Range(2, First.Width - 2).Any(column => IsLabelOfNumbers(column) || EdgeLabels.IsLength(First[column]));

    public bool IsHeader()
    {
        if (request.Options.HasHeader is { } stated)
            return stated;
        if (table.HasRuledHeader || HoldsChosenLabel || HasEmptyCorner || NumbersColumnsOfWords)
            return true;
        if (MayCountNodesAndEdges())
        {
            throw request.Error(First.Place, $"{Cells.Quote(First.Cells)} may be an edge, or the counts of the nodes and edges below it. "
                + "Set LoadOptions.HasHeader to true for counts, or to false for an edge.");
        }

        bool isAllWords = First.Width >= 2 && !First.Cells.Any(cell => Cells.IsNumber(cell));
        return isAllWords && (LabelsLengths || JudgeTwoWords());
    }

    /// <summary>Two words are an edge if one of them occurs again as a node, and a header if they read as labels.</summary>
    private bool JudgeTwoWords()
    {
        if (Recurs(First[0], First[1]))
        {
            bool isPlainlyHeader = EdgeLabels.AreHeader(First) && !First.Cells.Any(label => label.Any(char.IsDigit));
            bool hasJargonOfItsOwn = First.Cells.Take(2).Any(label => EdgeLabels.IsJargon(label) && !Recurs(label));
            if (isPlainlyHeader || hasJargonOfItsOwn)
                throw Doubt();
            return false;
        }

        bool labelsNumbers = IsLabelOfNumbers(0) && IsLabelOfNumbers(1);
        bool readsAsLabels = EdgeLabels.NameBothEnds(First) || First.Cells.Any(EdgeLabels.IsRole) || labelsNumbers;
        if (!readsAsLabels && rows.Count > 1)
            throw Doubt();
        return readsAsLabels;
    }

    private FormatException Doubt() =>
        request.Error(First.Place, $"{Cells.Quote(First.Cells)} may be a header or an edge. Set LoadOptions.HasHeader.");

    private bool IsLabelOfNumbers(int column) =>
        rows.Count > 1 && First[column].Length > 0 && !Cells.IsMeantAsNumber(First[column])
        && SampleBelow.All(row => row[column].Length == 0 || Cells.IsNumber(row[column]));

    private bool Recurs(params string[] names) =>
        AllBelow().Where(row => !row.Cells.SequenceEqual(First.Cells)).Any(row => row.Cells.Take(2).Any(names.Contains));

    /// <summary>Whether the row is "n m" above exactly m edges, which have n nodes or number their nodes no higher than n.</summary>
    private bool MayCountNodesAndEdges()
    {
        if (First.Width != 2 || !int.TryParse(First[0], out int nodes) || !int.TryParse(First[1], out int edges) || edges < 1)
            return false;
        var names = new HashSet<string>(StringComparer.Ordinal);
        long count = 0;
        foreach (var row in AllBelow())
        {
            names.UnionWith(row.Cells.Take(2));
            if (++count > edges || names.Count > nodes)
                return false;
        }

        return count == edges && (names.Count == nodes || names.All(name => int.TryParse(name, out int number) && number <= nodes));
    }

    private IEnumerable<GraphRow> AllBelow() => table.Rows().Where(row => row.Line > First.Line);
}
