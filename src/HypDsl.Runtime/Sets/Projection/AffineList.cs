namespace HypDsl;

/// <summary>A growing list of <see cref="Affine"/> constraints in one buffer.</summary>
internal sealed class AffineList
{
    private double[] _data = [];
    private HyperbolicSpace _space = null!;

    public int Count { get; private set; }

    public Affine this[int index] => new(_space, _data.AsSpan(index * Affine.LengthIn(_space), Affine.LengthIn(_space)));

    public AffineList Reset(HyperbolicSpace space)
    {
        (_space, Count) = (space, 0);
        return this;
    }

    /// <summary>Appends a constraint for the caller to fill in. Views taken earlier go stale.</summary>
    public Affine Add()
    {
        Buffers.Reserve(ref _data, (Count + 1) * Affine.LengthIn(_space));
        return this[Count++];
    }

    public void AddRange(AffineList other)
    {
        for (int i = 0; i < other.Count; i++)
            other[i].CopyTo(Add());
    }

    /// <summary>Removes a constraint by moving the last one into its place.</summary>
    public void RemoveAt(int index) => this[--Count].CopyTo(this[index]);

    /// <summary>The largest distance from p to a constraint it violates, and which that is; 0 and −1 when there is none.</summary>
    public (double Excess, int Index) Worst(PointSpan p)
    {
        (double Excess, int Index) worst = (0, -1);
        for (int i = 0; i < Count; i++)
        {
            if (this[i].Excess(p) is var excess && excess > worst.Excess)
                worst = (excess, i);
        }

        return worst;
    }
}
