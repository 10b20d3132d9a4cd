using System.Text;

namespace HypDsl;

/// <summary>Settles what <see cref="PointCloud.Load"/> would otherwise work out from the file.</summary>
public sealed record LoadOptions
{
    /// <summary>The columns that hold the coordinates, in the model's order.</summary>
    public IReadOnlyList<Column>? Columns { get; init; }

    /// <summary>The column that holds the names, or <see cref="Column.None"/> for a cloud without names.</summary>
    public Column? NameColumn { get; init; }

    /// <summary>Whether a row of column labels comes before the points.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether a line that starts with <c>#</c> is a comment, rather than a point whose name starts so.</summary>
    public bool? HasComments { get; init; }

    /// <summary>The number of lines to pass over at the top of a text file.</summary>
    public int SkipLines { get; init; }

    /// <summary>The character between cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Receives the fraction of the work done, from 0 to 1, on the loading thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Says which option no file could satisfy, or gives null.</summary>
    internal string? FindFault() => this switch
    {
        { SkipLines: < 0 } => $"SkipLines must not be negative, but is {SkipLines}.",
        { Separator: '"' or '\n' or '\r' or '.' } => "Separator must not be a quote, a line end or a full stop.",
        { Columns.Count: 0 } => "Columns must not be empty; leave it null to have the columns detected.",
        { Columns: { } columns } when columns.Contains(Column.None) => "Columns must not hold Column.None.",
        _ => null,
    };
}
