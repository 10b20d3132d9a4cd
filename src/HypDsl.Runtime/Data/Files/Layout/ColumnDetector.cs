namespace HypDsl.Files;

/// <summary>Decides which columns of a table are coordinates and which holds the names, where the options do not.</summary>
internal sealed class ColumnDetector(List<SampleRow> rows, string[]? labels, int width, LoadRequest request)
{
    private const string Advice = "Choose with LoadOptions.Columns and NameColumn.";

    // With fewer rows, whole numbers in the first column are too easily a coincidence.
    private const int FewestIds = 3, FewestUnorderedIds = 10;

    public ColumnChoice Choose()
    {
        var options = request.Options;
        int? name = options.NameColumn is { } given ? Find(given) : null;
        int[] all = [.. Enumerable.Range(0, width).Where(column => column != name && !IsBlank(column))];
        int[] coordinates = options.Columns is { } columns
            ? [.. columns.Select(column => Find(column)!.Value)]
            : FindPolarColumns(all) ?? FindCoordinates(all);
        return new(coordinates, options.NameColumn is null ? FindName([.. all.Except(coordinates)]) : name);
    }

    private int? Find(Column column) => ColumnChoice.Find(request, column, width, labels);

    private int? FindName(int[] rest) =>
        rest.Where(column => IsText(column) || HasNameLabel(column) || (column == 0 && AreIntegers(column)))
            .OrderBy(column => !AreDistinct(column))
            .ThenBy(column => !IsText(column))
            .ThenBy(column => !HasNameLabel(column) || labels![column] == "")
            .Select(column => (int?)column)
            .FirstOrDefault();

    private int[]? FindPolarColumns(int[] all)
    {
        if (labels is null
            || Array.FindAll(all, column => Labels.IsRadius(labels[column])) is not [int radius]
            || Array.FindAll(all, column => Labels.IsAngle(labels[column])) is not [int angle])
        {
            return null;
        }

        return request.Model == Model.Polar
            ? [radius, angle]
            : throw request.Error($"the columns {Cells.Quote([labels[radius], labels[angle]])} are polar coordinates, "
                + $"but Model.{request.Model} was asked for. Use Model.Polar, or choose others with LoadOptions.Columns.");
    }

    private int[] FindCoordinates(int[] all)
    {
        int[] numeric = labels is null ? WithoutName(all) : Array.FindAll(all, column => !IsText(column) && !HasNameLabel(column));
        if (request.Options.NameColumn is null && numeric is [0, .. var rest] && StartsWithIds(numeric))
            numeric = rest;
        if (labels is null)
            return numeric;

        string[] unusual = [.. numeric.Select(column => labels[column]).Where(label => !Labels.IsCoordinate(label))];
        if (unusual.Length > 0 && numeric.Length - unusual.Length >= 2)
            throw request.Error($"it is not clear whether {Cells.Quote(unusual)} should be among the coordinates. {Advice}");
        return InLabelOrder(numeric);
    }

    // Without a header only one column, at either end, can be taken for names. Text elsewhere is a mistake to report.
    private int[] WithoutName(int[] all) => all switch
    {
        _ when request.Options.NameColumn is { } given && given != Column.None => all,
        [int first, _, ..] when IsText(first) => all[1..],
        [_, .., int last] when IsText(last) && rows.Count > 1 => all[..^1],
        _ => all,
    };

    /// <summary>Whether a first column of whole numbers numbers the nodes, rather than being their first coordinate.</summary>
    private bool StartsWithIds(int[] numeric)
    {
        if (!AreIntegers(0) || (labels is not null && Labels.IsCoordinate(labels[0])))
            return false;
        if (request.Model == Model.Polar)
            return numeric.Length == 3;
        if (numeric.Length < 3 || rows.Count < FewestIds || !AreDistinct(0) || numeric.Skip(1).Any(AreIntegers))
            return false;
        if (CountPoints(numeric) < rows.Count)
            return CountPoints(numeric[1..]) > rows.Count / 2;

        bool countsUp = rows.Zip(rows.Skip(1)).All(pair => Value(pair.Second, 0) == Value(pair.First, 0) + 1);
        if (countsUp || rows.Count >= FewestUnorderedIds)
            throw request.Error(Place.Line(rows[0].Line), $"the first column could number the points, or be a coordinate. {Advice}");
        return false;
    }

    // On the hyperboloid x0 may be the time at either end, and a wrong order shows up anyway.
    private int[] InLabelOrder(int[] columns)
    {
        var ranks = Array.ConvertAll(columns, column => Labels.Rank(labels![column]));
        bool areOneFamily = Array.TrueForAll(ranks, rank => rank is not null && rank.Value.Family == ranks[0]!.Value.Family);
        return areOneFamily && request.Model is not (Model.Hyperboloid or Model.HyperboloidTimeFirst)
            ? [.. columns.Zip(ranks).OrderBy(pair => pair.Second!.Value.Position).Select(pair => pair.First)]
            : columns;
    }

    private bool IsText(int column)
    {
        int meant = rows.Count(row => Cells.IsMeantAsNumber(row[column])), filled = rows.Count(row => row[column] != "");
        bool isLabelledAsCoordinate = column > 0 && labels is not null && Labels.IsCoordinate(labels[column]);
        return 2 * meant < filled && !isLabelledAsCoordinate;
    }

    private int CountPoints(int[] columns) =>
        rows.Count(row => CloudBuilder.IsPoint(request, [.. columns.Select(column => Value(row, column))]));

    private bool IsBlank(int column) =>
        (labels is null ? column == 0 : !Labels.IsCoordinate(labels[column])) && rows.TrueForAll(row => row[column] == "");

    // A title such as "Node embedding results" can pass for a header, so a label alone never turns fractions into names.
    private bool HasNameLabel(int column) =>
        labels is not null
        && Labels.IsName(labels[column])
        && (column == 0 || labels[column] != "")
        && (IsText(column) || !rows.Exists(row => Cells.IsNumber(row[column]) && !Cells.IsInteger(row[column])));

    private bool AreIntegers(int column) => rows.TrueForAll(row => Cells.IsInteger(row[column]));

    private bool AreDistinct(int column) => rows.DistinctBy(row => row[column]).Count() == rows.Count;

    private static double Value(SampleRow row, int column) => Cells.TryParse(row[column], out double value) ? value : double.NaN;
}
