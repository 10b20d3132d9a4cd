namespace HypDsl;

/// <summary>A point of a cloud found near another point.</summary>
/// <param name="Index">Its position in the cloud.</param>
/// <param name="Name">Its name, or null in a cloud without names.</param>
/// <param name="Distance">How far away it is.</param>
public readonly record struct Neighbor(int Index, string? Name, double Distance)
{
    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name ?? $"point {Index}"} at {Distance:G6}");
}
