using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Reads a square or lower triangular matrix, with or without names, also as R prints it.</summary>
internal sealed class MatrixReader(GraphTable table, GraphRequest request)
{
    private readonly MatrixRows _rows = new(table, request);

    /// <summary>Gives null for a table that is not a matrix.</summary>
    public static Graph? TryRead(GraphTable table, GraphRequest request)
    {
        if (request.Format == GraphFormat.EdgeList || request.Options.Columns is not null || table.AttributeKeys is not null)
            return null;
        if (MatrixShapes.PhylipCount(table.Sample) is { } count)
            return new PhylipReader(table, request, count).Read();

        // Lines with a single cell of words above a table are its title, unless the last of them is the tip of a triangle.
        var reader = new MatrixReader(table, request);
        int titles = table.Sample.TakeWhile(row => row.Width == 1 && !Cells.IsNumber(row[0])).Count();
        if (titles > 0 && MatrixShapes.IsNamedTriangle(table.Sample[(titles - 1)..]))
            return reader.ReadNamedTriangle(table.Sample[titles - 1]);

        var rows = table.Sample[titles..];
        bool isDemanded = request.Format == GraphFormat.Matrix;
        if (rows.Count == 0)
            return isDemanded ? throw request.Error("there is no matrix in it.") : null;
        if (request.Options.HasHeader != false && MatrixShapes.IsPrintedDist(rows))
            return reader.ReadPrintedDist(rows[0]);
        return isDemanded || MatrixShapes.IsMatrix(rows, request.Options) ? reader.ReadPlain(rows) : null;
    }

    private Graph ReadNamedTriangle(GraphRow tip)
    {
        var rows = table.Rows().Where(row => row.Line >= tip.Line);
        _rows.RequireSize(rows.Count());
        foreach (var row in rows)
            _rows.Begin(row, row[0], row.Cells.Skip(1));
        return _rows.ToGraph(_rows.Names);
    }

    private Graph ReadPrintedDist(GraphRow header)
    {
        string[] labels = [.. header.Cells.SkipWhile(label => label.Length == 0)];
        _rows.RequireSize(labels.Length + 1);
        _rows.Begin(header, labels[0], []);
        foreach (var row in table.Rows().Where(row => row.Line > header.Line))
        {
            if (_rows.Count > labels.Length)
            {
                throw request.Error(row.Place, "more rows follow than the header allows, as when R prints a wide dist in blocks. "
                    + "Save it with write.csv(as.matrix(d), file).");
            }

            _rows.Begin(row, row[0], row.Cells.Skip(1));
        }

        return _rows.Count > labels.Length ? _rows.ToGraph(_rows.Names)
            : throw request.Error(header.Place, $"it names {labels.Length} columns, but only {_rows.Count - 1} rows follow.");
    }

    private Graph ReadPlain(List<GraphRow> sample)
    {
        // Numbers can be labels too. Then the row is one too many, and its first entry after an empty corner is no distance to itself.
        var first = sample[0];
        int count = table.Rows().Count(row => row.Line >= first.Line), width = table.Rows().Max(row => row.Width);
        bool hasLabels = first[0].Length == 0 || first.Cells.Skip(1).Any(cell => !Cells.IsMeantAsNumber(cell));
        bool hasHeader = request.Options.HasHeader ?? (hasLabels || (first.IsCounting && first.Width == count - 1));
        count -= hasHeader ? 1 : 0;
        bool hasNames = width > count || sample.Skip(hasHeader ? 1 : 0).All(row => !Cells.IsMeantAsNumber(row[0]));
        _rows.RequireSize(count);
        if (width > count + 1)
        {
            throw request.Error(
                $"it has {count} rows and {width} columns, but a matrix of distances is square. {MatrixRows.EdgeListAdvice}");
        }

        foreach (var row in table.Rows().Where(row => row.Line >= first.Line + (hasHeader ? 1 : 0)))
            _rows.Begin(row, hasNames ? row[0] : null, row.Cells.Skip(hasNames ? 1 : 0));
        int corner = Math.Max(first[0].Length == 0 ? 1 : 0, first.Width - count);
        string[]? labels = hasHeader ? first.Cells[corner..] : null;
        if (labels is not null && labels.Length != count)
            throw request.Error(first.Place, $"it names {labels.Length} columns, but {count} rows follow. A matrix must be square.");
        string[] names = hasNames ? _rows.Names : labels ?? DistanceMatrix.Numbered(count);
        if (hasNames && labels is not null && !labels.SequenceEqual(names))
            names = Reconcile(names, labels, first);
        return _rows.ToGraph(names);
    }

    /// <summary>Rows and columns may be labelled in different styles, as pandas and R do, but not in different orders.</summary>
    private string[] Reconcile(string[] names, string[] labels, GraphRow header)
    {
        var known = names.ToHashSet(StringComparer.Ordinal);
        int moved = Enumerable.Range(0, names.Length).FirstOrDefault(k => labels[k] != names[k] && known.Contains(labels[k]), -1);
        if (moved >= 0)
        {
            throw request.Error(header.Place,
                $"column {moved + 1} is {Cells.Quote(labels[moved])}, but that row is {Cells.Quote(names[moved])}. Put both in one order.");
        }

        // R numbers unnamed rows from 1, and calls unnamed columns V1, V2 and so on.
        bool labelsOnlyRepeatNumbers =
            names[0] == "1" && labels.Zip(names).All(pair => pair.First is ['V' or 'X', .. var rest] && rest == pair.Second);
        return GraphRow.CountUp(names) && !labelsOnlyRepeatNumbers ? labels : names;
    }
}
