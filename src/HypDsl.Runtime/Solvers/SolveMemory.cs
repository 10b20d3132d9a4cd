namespace HypDsl;

/// <summary>
/// The working vectors of a solve for one point, in a block that the thread's next solve uses again. New arrays would come from cold
/// memory, straddle cache lines, and push the cloud out of the cache. Nothing that outlives the solve may be kept here.
/// </summary>
internal sealed class SolveMemory
{
    /// <summary>Enough for a spectral solve up to about dimension 1,000. Beyond that, the passes hide the cost of allocating.</summary>
    private const int Capacity = 8192;

    private const int Line = CloudTiles.DoublesPerCacheLine;

    private readonly double[] _block = GC.AllocateArray<double>(Capacity + Line, pinned: true);
    private int _used;

    private int Start => CloudTiles.FirstAligned(_block);

    /// <summary>A length, rounded up to whole cache lines.</summary>
    public static int Padded(int length) => checked(length + Line - 1) & -Line;

    /// <summary>Zeros from a solve's memory if it has one and there is room, and otherwise a new array.</summary>
    public static ArraySegment<double> Take(SolveMemory? memory, int length)
    {
        if (memory is null || length > Capacity - memory._used)
            return new double[length];

        var taken = new ArraySegment<double>(memory._block, memory.Start + memory._used, length);
        memory._used += Padded(length);
        return taken;
    }

    /// <summary>Takes back all that an earlier solve was given.</summary>
    public void Reset()
    {
        _block.AsSpan(Start, _used).Clear();
        _used = 0;
    }
}
