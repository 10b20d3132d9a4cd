using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Gathers the rows of a matrix, in whatever layout they were written, and checks that they make one of distances.</summary>
internal sealed class MatrixRows(GraphTable table, GraphRequest request)
{
    public const string EdgeListAdvice = "For a list of edges, set LoadOptions.Columns.";

    private readonly LengthReader _lengths = new(table, request);
    private readonly List<(Place Place, string? Name, List<double> Values)> _rows = [];

    public int Count => _rows.Count;

    /// <summary>The names of rows that all have one.</summary>
    public string[] Names => [.. _rows.Select(row => row.Name!)];

    /// <summary>Whether the last row still lacks some of its distances, in a matrix of a given size.</summary>
    public bool EndsShort(int size) => _rows[^1].Values.Count < WidthOf(Count - 1, size);

    public void RequireSize(int size)
    {
        if (size == 0 || size > Limits.Columns || (long)size * size > Limits.Numbers)
            throw request.Error($"a matrix must have from 1 to {(int)Math.Sqrt(Limits.Numbers)} rows, but this has {size}.");
    }

    public void Begin(GraphRow row, string? name, IEnumerable<string> cells)
    {
        if (name is "")
            throw request.Error(row.Place, "the row has no name.");
        _rows.Add((row.Place, name, []));
        Append(row, cells);
    }

    public void Append(GraphRow row, IEnumerable<string> cells)
    {
        var values = _rows[^1].Values;
        foreach (string cell in cells)
        {
            if (_lengths.TryRead(row, cell, out double value) is { } fault)
            {
                string owner = _rows[^1].Name is { } name ? Cells.Quote(name) : "the row";
                throw request.Error(row.Place, $"distance {values.Count + 1} of {owner} {fault}");
            }

            values.Add(value);
        }
    }

    public Graph ToGraph(string[] names)
    {
        foreach (var (index, (place, _, values)) in _rows.Index())
        {
            int needed = WidthOf(index, names.Length);
            if (values.Count != needed)
            {
                throw request.Error(place, $"the row of {Cells.Quote(names[index])} has {values.Count} distances, but {needed} "
                    + $"are needed in a matrix of {names.Length} rows, which must be square or a lower triangle. {EdgeListAdvice}");
            }
        }

        _lengths.RequireCommasAreDecimal();
        double[][] rows = [.. _rows.Select(row => row.Values.ToArray())];
        bool mayBeEdges = request.Format == GraphFormat.Auto && _rows[0].Name is null && rows.Length <= MatrixShapes.WidestEdge;
        var graph = DistanceMatrix.ToGraph(
            names, rows, (index, cause) => request.Error(_rows[index].Place, mayBeEdges ? $"{cause} {EdgeListAdvice}" : cause));
        if (request.Format == GraphFormat.Auto && MayBeAdjacency(graph.Triangle!))
        {
            throw request.Error("it holds only 0 and 1, so it may be an adjacency matrix. If so, write it as a list of edges. "
                + "If these are distances, pass GraphFormat.Matrix.");
        }

        return graph;
    }

    /// <summary>The adjacency matrix of a star is also one of distances, in which the leaves coincide.</summary>
    private static bool MayBeAdjacency(double[][] triangle)
    {
        var entries = triangle.SelectMany(row => row);
        return entries.All(entry => entry is 0 or 1) && entries.Contains(0) && entries.Contains(1);
    }

    /// <summary>The first row shows the shape: whole rows, or a triangle with or without its diagonal.</summary>
    private int WidthOf(int row, int size) => _rows[0].Values.Count > 1 ? size : row + _rows[0].Values.Count;
}
