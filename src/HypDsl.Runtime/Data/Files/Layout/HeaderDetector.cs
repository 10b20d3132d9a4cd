using System.Globalization;

namespace HypDsl.Files;

/// <summary>The rows that hold points, and the header above them if there is one.</summary>
internal sealed record TableParts(SampleRow? Header, List<SampleRow> Data, long LinesAbove);

/// <summary>
/// Parts the title and the header from the points. A row with anything meant as a number in it is never a header,
/// and is a title only above one, so a typo in the first point is reported instead of dropping the point.
/// </summary>
internal static class HeaderDetector
{
    public static TableParts Split(List<SampleRow> rows, List<SampleRow> comments, LoadRequest request)
    {
        if (request.Options.HasHeader == false)
            return new(null, rows, request.Options.SkipLines);

        var typical = FindTypicalRow(rows);
        var above = rows.TakeWhile(row => row != typical).ToList();
        var header = Choose(above, typical) ?? FindNumberedHeader(rows, request);
        if (header is null && request.Options.HasHeader == true)
            header = rows[0];
        if (header is not null)
            return new(Align(header, typical), rows.FindAll(row => row.Line > header.Line), header.Line);

        var titles = above.TakeWhile(row => IsTitle(row, typical)).ToList();
        var data = rows[titles.Count..];

        // numpy.savetxt and Mercator write their header as a comment.
        var commented = Choose(comments.FindAll(row => row.Line < data[0].Line && row.Width == typical.Width), typical);
        return new(commented, data, titles.Count > 0 ? titles[^1].Line : request.Options.SkipLines);
    }

    /// <summary>The first row of the commonest shape among those with numbers. Of equally common shapes, the fullest.</summary>
    public static SampleRow FindTypicalRow(List<SampleRow> rows)
    {
        var numeric = rows.FindAll(row => row.Numbers > 0);
        if (numeric.Count == 0)
            return rows[^1];
        var alike = numeric.GroupBy(row => row.Width).MaxBy(group => group.Count())!;
        int numbers = alike.GroupBy(row => row.Numbers).MaxBy(group => (group.Count(), group.Key))!.Key;
        return alike.First(row => row.Numbers >= numbers);
    }

    private static SampleRow? Choose(List<SampleRow> candidates, SampleRow typical)
    {
        var wordy = candidates.FindAll(row => row.Width > 0 && !row.Values.Any(Cells.IsMeantAsNumber));
        return wordy.FindLast(row => HasUsualLabels(row, typical))
            ?? wordy.FindLast(row => row.Width >= typical.Width && (row.Width == typical.Width || Labels.IsName(row[0])))
            ?? wordy.FindLast(row => LacksNameLabel(row, typical) && row.Width > 1);
    }

    private static bool HasUsualLabels(SampleRow row, SampleRow typical) =>
        row.Values.Count(Labels.IsCoordinate) is int usual && usual >= Math.Clamp(typical.Numbers, 1, 2) && 2 * usual >= row.Width;

    // R's write.table gives the row names no label, not even an empty one.
    private static bool LacksNameLabel(SampleRow header, SampleRow typical)
    {
        if (header.Width != typical.Width - 1 || Labels.IsName(header[0]))
            return false;

        // Names that are numbers could be coordinates under a short title, so they need more evidence.
        bool startsNumbering = Cells.IsInteger(typical[0]) && (typical.StartsQuoted || typical[0] is "0" or "1");
        return !Cells.IsMeantAsNumber(typical[0]) || (startsNumbering && (header.StartsQuoted || HasUsualLabels(header, typical)));
    }

    private static SampleRow Align(SampleRow header, SampleRow typical) =>
        LacksNameLabel(header, typical) ? header with { Values = ["", .. header.Values] } : header;

    // Under a header, a lone word is a title. Without one, it may be a name that has lost its coordinates.
    private static bool IsTitle(SampleRow row, SampleRow typical) =>
        !row.Values.Any(Cells.IsMeantAsNumber)
        && (Cells.IsNumber(typical[0]) || row.Width > 1 || row[0].Contains(' ') || row[0].StartsWith("sep=", StringComparison.Ordinal));

    /// <summary>pandas labels the columns of an array 0, 1, 2, and never writes a floating-point number as an integer.</summary>
    private static SampleRow? FindNumberedHeader(List<SampleRow> rows, LoadRequest request)
    {
        int at = rows.FindIndex(row => row.Numbers > 0);
        if (at < 0 || at == rows.Count - 1)
            return null;
        var row = rows[at];
        string[] labels = [.. row.Values.SkipWhile(value => !Cells.IsMeantAsNumber(value))];
        int lead = row.Width - labels.Length;
        if (labels.Length < 2 || labels.Where((label, i) => label != i.ToString(CultureInfo.InvariantCulture)).Any())
            return null;
        if (request.Options.HasHeader == true || (lead > 0 && row.Values[..lead].All(Labels.IsName)))
            return row;
        if (rows.Skip(at + 1).Any(below => below.Values.Skip(lead).Any(value => Cells.IsInteger(value))))
            return null;
        if (CloudBuilder.IsPoint(request, [.. labels.Select((_, i) => (double)i)]))
        {
            throw request.Error(Place.Line(row.Line),
                "this could be a point, or the column numbers that pandas writes as a header. Say which with LoadOptions.HasHeader.");
        }

        return row;
    }
}
