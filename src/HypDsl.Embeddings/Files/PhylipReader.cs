using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Reads PHYLIP's matrix: a line with the number of rows, and then named rows that may run over several lines.</summary>
internal sealed class PhylipReader(GraphTable table, GraphRequest request, int size)
{
    /// <summary>Strict PHYLIP gives a name exactly this many characters, which may be spaces or touch the first number.</summary>
    private const int NameLength = 10;

    private readonly MatrixRows _rows = new(table, request);

    public Graph Read()
    {
        _rows.RequireSize(size);
        foreach (var line in table.Rows().Skip(1))
        {
            if (ContinuesLastRow(line))
                _rows.Append(line, line.Cells);
            else
                BeginRow(line);
        }

        return _rows.Count == size ? _rows.ToGraph(_rows.Names)
            : throw request.Error(table.Sample[0].Place, $"as PHYLIP's first line, it promises {size} rows, but {_rows.Count} follow.");
    }

    /// <summary>The first row has no known width yet, so there only a fraction shows that a number is no name.</summary>
    private bool ContinuesLastRow(GraphRow line)
    {
        if (_rows.Count == 0 || !Cells.IsNumber(line[0]))
            return false;
        return _rows.EndsShort(size) || (_rows.Count == 1 && !Cells.IsInteger(line[0]));
    }

    private void BeginRow(GraphRow line)
    {
        int words = Math.Max(1, Array.FindLastIndex(line.Cells, cell => !Cells.IsMeantAsNumber(cell)) + 1);
        string name = string.Join(' ', line.Cells[..words]);
        bool touchesNumber = name.Length > NameLength && name[NameLength..].Contains('.') && Cells.IsNumber(name.AsSpan(NameLength));
        if (touchesNumber)
            _rows.Begin(line, name[..NameLength], [name[NameLength..], .. line.Cells[words..]]);
        else
            _rows.Begin(line, name, line.Cells[words..]);
    }
}
