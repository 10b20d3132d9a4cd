namespace HypDsl;

/// <summary>A column of a file, by its label or its position. A string or an integer converts to one.</summary>
public readonly record struct Column
{
    private Column(int? index, string? label) => (Index, Label) = (index, label);

    /// <summary>No column at all.</summary>
    public static Column None => default;

    internal int? Index { get; }

    internal string? Label { get; }

    /// <summary>The column at a position, counted from 0.</summary>
    public static implicit operator Column(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        return new(index, null);
    }

    /// <summary>The column with a label in the header. Case is ignored unless it tells two labels apart.</summary>
    public static implicit operator Column(string label) => new(null, label ?? throw new ArgumentNullException(nameof(label)));

    /// <inheritdoc/>
    public override string ToString() => Label is not null ? $"'{Label}'" : Index is not null ? $"index {Index}" : "none";
}
