using System.Buffers;
using System.Runtime.Intrinsics;

namespace HypDsl.Kernels;

/// <summary>
/// Shares a pass among threads. The chunks depend on the cloud alone and their results are joined in order, so the result
/// does not depend on who computed them. Each calling thread reuses one instance, so a pass allocates nothing.
/// </summary>
internal sealed class ChunkedPass<TJob> : SharedWork
    where TJob : struct, IChunkJob
{
    [ThreadStatic]
    private static ChunkedPass<TJob>? s_idle;

    private CloudTiles? _tiles;
    private TJob _job;
    private double[] _slots = [];
    private int _slotLength;
    private int _detailCount;
    private TileRange _range;

    /// <summary>Runs a job whose value and details are sums, on a sample of the tiles if a solver has asked for one.</summary>
    public static double Sum(CloudTiles tiles, in TileRange range, in PointSpan p, in TJob job, Span<double> details, int maxThreads)
    {
        if (!CloudSampling.TryThin(range, p, out var sample))
            return Run(tiles, range, p, job, details, maxThreads);

        double sum = Run(tiles, sample, p, job, details, maxThreads);
        Euclid.Scale(sample.Spacing, details, details);
        return sample.Spacing * sum;
    }

    /// <summary>Runs a job on some tiles of a cloud.</summary>
    public static double Run(CloudTiles tiles, in TileRange range, in PointSpan p, in TJob job, Span<double> details, int maxThreads)
    {
        long work = (long)range.Count * CloudTiles.Width * (p.Coordinates.Length + LaneKernels.WorkPerTerm);
        int chunks = Math.Min(ChunksFor(work), range.Count);
        if (chunks < 2)
            return RunTiles(tiles, range, p, job, details);

        var pass = s_idle ?? new();
        s_idle = null;
        (pass._tiles, pass._job, pass._range) = (tiles, job, range);
        double value = pass.Compute(p, details, chunks, maxThreads);
        (pass._tiles, pass._job, pass._slots) = (null, default, []);
        s_idle = pass;
        return value;
    }

    protected override void RunChunk(int chunk)
    {
        var tiles = _tiles!;
        var p = new PointSpan(tiles.Space, Slot(Chunks)[..(tiles.Space.Dimension + 1)]);
        var part = _range.Part(StartOf(chunk, _range.Count), StartOf(chunk + 1, _range.Count));
        Slot(chunk)[^1] = RunTiles(tiles, part, p, _job, Slot(chunk)[.._detailCount]);
    }

    private static double RunTiles(CloudTiles tiles, in TileRange range, in PointSpan p, in TJob job, Span<double> details) =>
        Vector512.IsHardwareAccelerated
            ? job.Run<Lanes512>(tiles, range, p, details)
            : job.Run<NativeLanes>(tiles, range, p, details);

    private double Compute(in PointSpan p, Span<double> details, int chunks, int maxThreads)
    {
        (_detailCount, _slotLength) = (details.Length, Math.Max(details.Length + 1, p.Coordinates.Length));
        _slots = ArrayPool<double>.Shared.Rent((chunks + 1) * _slotLength);
        p.Coordinates.CopyTo(Slot(chunks));
        Share(chunks, maxThreads);

        double value = Slot(0)[^1];
        Slot(0)[.._detailCount].CopyTo(details);
        for (int chunk = 1; chunk < chunks; chunk++)
            value = TJob.Merge(value, details, Slot(chunk)[^1], Slot(chunk)[.._detailCount]);

        ArrayPool<double>.Shared.Return(_slots);
        return value;
    }

    /// <summary>A chunk's details, with its value at the end. The slot after the last holds the point.</summary>
    private Span<double> Slot(int chunk) => _slots.AsSpan(chunk * _slotLength, _slotLength);
}
