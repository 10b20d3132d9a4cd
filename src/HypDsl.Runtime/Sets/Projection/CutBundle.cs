namespace HypDsl;

/// <summary>An intersection's affine constraints, followed by the cuts gathered from its other parts.</summary>
internal sealed class CutBundle
{
    private readonly List<(int Part, int IdleRounds)> _cuts = [];
    private int _affineCount;
    private int _patience;

    public AffineList Constraints { get; } = new();

    public int Count => _cuts.Count;

    public Affine this[int cut] => Constraints[_affineCount + cut];

    public void Reset(SetParts parts)
    {
        Constraints.Reset(parts.Space).AddRange(parts.Affine);
        _cuts.Clear();
        _affineCount = parts.Affine.Count;
        _patience = 8 + parts.Space.Dimension;
    }

    public int PartOf(int cut) => _cuts[cut].Part;

    /// <summary>Whether a cut bound in the last projection.</summary>
    public bool IsActive(int cut) => _cuts[cut].IdleRounds == 0;

    public Affine Add(int part)
    {
        _cuts.Add((part, 1));
        return Constraints.Add();
    }

    public void RemoveLast() => RemoveAt(Count - 1);

    /// <summary>Notes which cuts bound in a projection, and drops those that have long been idle.</summary>
    public void Retire(LeastDistance polytope)
    {
        for (int cut = Count - 1; cut >= 0; cut--)
        {
            int idle = polytope.Active.Contains(_affineCount + cut) ? 0 : _cuts[cut].IdleRounds + 1;
            _cuts[cut] = (PartOf(cut), idle);
            if (idle > _patience)
                RemoveAt(cut);
        }
    }

    private void RemoveAt(int cut)
    {
        Constraints.RemoveAt(_affineCount + cut);
        _cuts[cut] = _cuts[^1];
        _cuts.RemoveAt(Count - 1);
    }
}
