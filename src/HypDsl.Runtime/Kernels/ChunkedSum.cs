using System.Buffers;
using System.Runtime.ExceptionServices;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// Shares a pass among threads. The chunks depend on the cloud alone and their sums are added in order, so the result
/// does not depend on who computed them. Each calling thread reuses one instance, so a pass allocates nothing.
/// </summary>
internal sealed class ChunkedSum<TLanes, TTerm> : IThreadPoolWorkItem
    where TLanes : unmanaged, ILanes<TLanes>
    where TTerm : struct, ICloudTerm
{
    private const int MaxChunks = 64;

    /// <summary>The least work, in coordinates read, that repays waking a thread.</summary>
    private const int ChunkWork = 1 << 17;

    /// <summary>What a point's arcosh and term cost, in coordinates read.</summary>
    private const int WorkPerPoint = 16;

    [ThreadStatic]
    private static ChunkedSum<TLanes, TTerm>? s_idle;

    private CloudTiles? _tiles;
    private TTerm _term;
    private double[] _slots = [];
    private bool _withGradient;
    private int _chunks;
    private int _unclaimed;
    private int _unfinished;
    private int _queuedHelpers;
    private ExceptionDispatchInfo? _failure;

    public static double Run(CloudTiles tiles, PointSpan p, in TTerm term, Span<double> gradient, int maxThreads)
    {
        long work = (long)tiles.Count * (p.Coordinates.Length + WorkPerPoint);
        int chunks = (int)Math.Min(work / ChunkWork, Math.Min(MaxChunks, tiles.TileCount));
        if (chunks < 2)
            return FusedPass<TLanes>.Run(tiles, 0, tiles.TileCount, p, term, gradient);

        var sum = s_idle ?? new();
        s_idle = null;
        (sum._tiles, sum._term, sum._chunks) = (tiles, term, chunks);
        double value = sum.Compute(p, gradient, Math.Min(chunks, Math.Min(maxThreads, Environment.ProcessorCount)));
        (sum._tiles, sum._term, sum._slots) = (null, default, []);
        s_idle = sum;
        return value;
    }

    void IThreadPoolWorkItem.Execute()
    {
        Interlocked.Decrement(ref _queuedHelpers);
        TakeChunks();
    }

    private double Compute(PointSpan p, Span<double> gradient, int threads)
    {
        _slots = ArrayPool<double>.Shared.Rent((_chunks + 1) * SlotLength);
        _withGradient = !gradient.IsEmpty;
        _unfinished = _chunks;
        p.Coordinates.CopyTo(Slot(_chunks));
        Volatile.Write(ref _unclaimed, _chunks);

        // A helper that starts late finds nothing to claim, or joins the next pass.
        for (int helper = Volatile.Read(ref _queuedHelpers); helper < threads - 1; helper++)
        {
            Interlocked.Increment(ref _queuedHelpers);
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        TakeChunks();
        var wait = default(SpinWait);
        while (Volatile.Read(ref _unfinished) > 0)
            wait.SpinOnce(sleep1Threshold: -1);
        _failure?.Throw();

        double value = 0;
        gradient.Clear();
        for (int chunk = 0; chunk < _chunks; chunk++)
        {
            value += Slot(chunk)[^1];
            Euclid.AddScaled(1, Slot(chunk)[..gradient.Length], gradient);
        }

        ArrayPool<double>.Shared.Return(_slots);
        return value;
    }

    private int SlotLength => _tiles!.Space.Dimension + 2;

    /// <summary>A chunk's gradient followed by its value. The slot after the last holds the point.</summary>
    private Span<double> Slot(int chunk) => _slots.AsSpan(chunk * SlotLength, SlotLength);

    private void TakeChunks()
    {
        while (Interlocked.Decrement(ref _unclaimed) is >= 0 and int remaining)
        {
            try
            {
                SumChunk(_chunks - 1 - remaining);
            }
            catch (Exception exception)
            {
                _failure = ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref _unfinished);
        }
    }

    private void SumChunk(int chunk)
    {
        var tiles = _tiles!;
        int first = (int)((long)tiles.TileCount * chunk / _chunks), end = (int)((long)tiles.TileCount * (chunk + 1) / _chunks);
        var p = new PointSpan(tiles.Space, Slot(_chunks)[..^1]);
        Slot(chunk)[^1] = FusedPass<TLanes>.Run(tiles, first, end, p, _term, _withGradient ? Slot(chunk)[..^1] : default);
    }
}
