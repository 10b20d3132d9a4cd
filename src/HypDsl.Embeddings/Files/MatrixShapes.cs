using System.Globalization;
using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Tells a matrix from an edge list by the first rows of a table. Whether it holds distances is checked when it is read.</summary>
internal static class MatrixShapes
{
    /// <summary>A table with more numbers in a row is no edge list.</summary>
    public const int WidestEdge = 3;

    /// <summary>The number of rows that PHYLIP's first line promises, or null if the table has no such line.</summary>
    public static int? PhylipCount(List<GraphRow> rows)
    {
        // In an edge list a lone first number is a root, or a count of edges, and the next row joins two numbers.
        bool isNamed = rows.Count > 1 && (!Cells.IsNumber(rows[1][0]) || rows[1].Width != 2);
        return isNamed && rows[0].Cells is [var cell]
            && int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0 ? count : null;
    }

    /// <summary>R prints a <c>dist</c> as a lower triangle whose columns lack the last node and whose rows lack the first.</summary>
    public static bool IsPrintedDist(List<GraphRow> rows)
    {
        string[] labels = rows[0][0].Length == 0 ? rows[0].Cells[1..] : rows[0].Cells;
        bool ContinuesTriangle(GraphRow row, int node) =>
            row.Width == node + 1 && row.Cells.Skip(1).All(Cells.IsMeantAsNumber) && (node == labels.Length || row[0] == labels[node]);
        return labels.Length >= 2 && rows.Count >= WidestEdge
            && rows.Index().Skip(1).Take(labels.Length).All(row => ContinuesTriangle(row.Item, row.Index));
    }

    /// <summary>Whether named rows hold 0, 1, 2 and more numbers, and do not end in the zeros of a diagonal.</summary>
    public static bool IsNamedTriangle(List<GraphRow> rows)
    {
        bool ContinuesTriangle((int Index, GraphRow Item) row) =>
            row.Item.Width == row.Index + 1 && !Cells.IsNumber(row.Item[0]) && row.Item.Cells.Skip(1).All(Cells.IsMeantAsNumber);
        if (rows.Count < WidestEdge || !rows.Index().All(ContinuesTriangle))
            return false;

        double[][] triangle = [.. rows.Skip(1).Select(row => ReadNumbers(row, 1, row.Width - 1))];
        double rounding = DistanceMatrix.RoundedZero(triangle);
        return triangle.Any(row => Math.Abs(row[^1]) > rounding);
    }

    public static bool IsMatrix(List<GraphRow> rows, LoadOptions options)
    {
        var (first, last) = (rows[0], rows[^1]);
        if (rows.Count > 1 && first.Width >= 2 && HasNamesTwice(rows))
            return true;
        if (EdgeLabels.AreHeader(first))
            return false;
        if (last.Width > WidestEdge && last.Cells.Skip(1).All(Cells.IsMeantAsNumber))
            return true;

        bool numbersColumns = first.IsCounting && rows.Count == first.Width + 1;
        bool hasHeader = options.HasHeader ?? (numbersColumns || !first.Cells.Any(cell => Cells.IsNumber(cell)));
        var body = hasHeader ? rows[1..] : rows;
        int nameColumns = body.Count > 0 && !Cells.IsNumber(body[0][0]) ? 1 : 0;
        bool isSquare = body.Count > 1 && body[^1].Width == body.Count + nameColumns;
        return isSquare && IsSmallMatrix([.. body.Select(row => ReadNumbers(row, nameColumns, body.Count))]);
    }

    /// <summary>Whether the labels after an empty corner are repeated down the first column.</summary>
    private static bool HasNamesTwice(List<GraphRow> rows)
    {
        // A data frame of edges numbers its rows as it numbers its columns, but has more of them.
        var header = rows[0];
        bool hasRowForEach = rows.Count == header.Width || (rows.Count > header.Width && header.Width > 2 && !Cells.IsNumber(header[1]));
        return header[0].Length == 0 && hasRowForEach && Enumerable.Range(1, header.Width - 1).All(k => rows[k][0] == header[k]);
    }

    private static double[] ReadNumbers(GraphRow row, int start, int count) =>
        [.. Enumerable.Range(start, count).Select(column => Cells.TryParse(row[column], out double value) ? value : double.NaN)];

    /// <summary>A small square of numbers is a matrix if it has a pattern that edges would have only by a rare chance.</summary>
    private static bool IsSmallMatrix(double[][] square)
    {
        var all = Enumerable.Range(0, square.Length);
        double rounding = DistanceMatrix.RoundedZero(square);
        bool hasZeroDiagonal = all.All(i => Math.Abs(square[i][i]) <= rounding);
        bool isSymmetric = all.All(i => all.All(j => Math.Abs(square[i][j] - square[j][i]) <= rounding));
        bool hasEvenDiagonal = square.Length == WidestEdge && all.All(i => square[i][i] == square[0][0]);
        bool hasFractionsForNodes = square.Any(row => !double.IsInteger(row[0]) || !double.IsInteger(row[1]));
        return hasZeroDiagonal || (isSymmetric && (hasEvenDiagonal || hasFractionsForNodes));
    }
}
