using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The numbers a pass keeps for each point of a few consecutive tiles. Each stage is a short loop of its own, so that
/// the processor overlaps many points' square roots and divisions.
/// </summary>
internal unsafe ref struct Batch<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public const int Capacity = 8 * CloudTiles.Width;

    public const int BufferLength = 7 * Capacity;

    /// <summary>cosh − 1 below this share of the terms it came from has lost over 12 bits, and its point is mended.</summary>
    private const double Cancelled = 1.0 / 4096;

    // The buffer has a column for each kind of number. The first holds the coshes, and these say how far on the others lie.

    /// <summary>1/sinh at first, then the derivative of each term by its cosh.</summary>
    private const int Weight = Capacity;

    /// <summary>The sinh at first, then with <see cref="Whole"/> what <see cref="LaneKernels.BeginArcosh"/> gives.</summary>
    private const int Ratio = 2 * Capacity;

    private const int Whole = 3 * Capacity;
    private const int ByDistance = 4 * Capacity;
    private const int ByInner = 5 * Capacity;

    private readonly double* _buffer;
    private readonly CloudTiles _tiles;
    private readonly PointSpan _p;
    private readonly int _firstRow;
    private double* _coordinates;
    private int _first;
    private int _count;
    private int _mendedCount;

    /// <summary>
    /// Prepares for a pass at p, whose coordinates before <paramref name="firstRow"/> are zero and need not be multiplied.
    /// </summary>
    public Batch(CloudTiles tiles, in PointSpan p, int firstRow, double* buffer)
    {
        _firstRow = firstRow;
        _tiles = tiles;
        _p = p;
        _buffer = buffer;
    }

    /// <summary>The positions of the mended points, in the last column.</summary>
    private readonly int* Mended => (int*)(_buffer + BufferLength - Capacity);

    /// <summary>
    /// Computes cosh(√κ·d) for the points of some tiles, and begins on d if the term reads it. The form takes a point to its cosh.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure<TTerm>(int firstTile, int tileCount, double* form, ref Prefetcher prefetcher)
        where TTerm : struct, ICloudTerm
    {
        _coordinates = _tiles.Tile(firstTile);
        (_first, _mendedCount) = (firstTile * CloudTiles.Width, 0);
        _count = Math.Min(tileCount * CloudTiles.Width, _tiles.Count - _first);
        double threshold = Cancelled * form[_p.Space.Dimension];
        bool allSound = TakeProducts(form, threshold, TTerm.UsesDistance, ref prefetcher);
        if (TTerm.UsesDistance)
            BeginDistances();
        if (!allSound)
            Mend(threshold);
    }

    /// <summary>Returns the sum of the terms, and leaves their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double SumTerms<TTerm>(in TTerm source)
        where TTerm : struct, ICloudTerm
    {
        var term = source;
        TLanes total = default, toInner = -1 / _p.Space.Kappa, radius = _p.Space.Radius;
        double* at = _buffer;
        int first = _first, count = _count;
        bool keepsSlopes = _mendedCount > 0;
        for (int i = 0; i < count; i += TLanes.Count, at += TLanes.Count)
        {
            var distance = TTerm.UsesDistance ? LaneKernels.EndArcosh(Lanes(at + Ratio), Lanes(at + Whole)) * radius : default;
            term.Evaluate(first + i, distance, Lanes(at) * toInner, out var value, out var byDistance, out var byInner);
            var weight = byInner * toInner;
            if (TTerm.UsesDistance)
                weight = TLanes.MultiplyAdd(byDistance, Lanes(at + Weight) * radius, weight);
            if (count - i < TLanes.Count)
            {
                var real = LaneKernels.First<TLanes>(count - i);
                value &= real;
                weight &= real;
            }

            total += value;
            Lanes(at + Weight) = weight;
            if (keepsSlopes)
            {
                Lanes(at + ByDistance) = byDistance;
                Lanes(at + ByInner) = byInner;
            }
        }

        return TLanes.Sum(total);
    }

    /// <summary>Adds the weighted points to the sums. The mended ones would cancel there, and go into the gradient one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void AddGradients(TLanes* sums, Span<double> gradient, ref Prefetcher prefetcher)
    {
        if (_mendedCount > 0)
            AddMendedGradients(gradient);

        // A local copy stays in registers.
        var ahead = prefetcher;
        int rows = _p.Coordinates.Length;
        double* tile = _coordinates;
        for (double* at = _buffer, end = _buffer + _count; at < end; at += CloudTiles.Width, tile += (nint)rows * CloudTiles.Width)
            TileProducts<TLanes>.AddWeighted(tile, rows, (nint)(end - at), at + Weight, sums, wasJustRead: _firstRow == 0, ref ahead);
        prefetcher = ahead;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TLanes Lanes(double* first) => ref *(TLanes*)first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes IsSound(TLanes cosh, TLanes time, TLanes threshold) =>
        TLanes.LessThan(TLanes.MultiplyAdd(threshold, time, 1), cosh) & TLanes.LessThan(cosh, Hyperboloid.MaxHeight);

    /// <summary>Gives the places of a tile that hold no point a harmless distance and no weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pad(double* coshes, int count)
    {
        for (int i = count & -TLanes.Count; i < CloudTiles.Width; i += TLanes.Count)
        {
            Lanes(coshes + i) = TLanes.Select(LaneKernels.First<TLanes>(count - i), Lanes(coshes + i), 2);
            Lanes(coshes + Weight + i) = default;
        }
    }

    /// <summary>Fills in each cosh and says whether all are sound. The roots of one tile are taken while the next is being read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly bool TakeProducts(double* form, double threshold, bool withRoots, ref Prefetcher prefetcher)
    {
        var ahead = prefetcher;
        int rows = _p.Coordinates.Length;
        double* tile = _coordinates;
        TLanes sound = ~default(TLanes), scale = threshold;
        for (double* at = _buffer, end = _buffer + _count; at < end; at += CloudTiles.Width)
        {
            nint count = Math.Min(CloudTiles.Width, (nint)(end - at));
            TileProducts<TLanes>.ApplyForm(tile + _firstRow * CloudTiles.Width, rows - _firstRow, count, form + _firstRow, at, ref ahead);
            tile += (nint)rows * CloudTiles.Width;

            double* times = tile - CloudTiles.Width;
            if (count < CloudTiles.Width)
                Pad(at, (int)count);
            for (nint i = 0; i < count; i += TLanes.Count)
            {
                var cosh = Lanes(at + i);
                sound &= IsSound(cosh, Lanes(times + i), scale);
                if (withRoots)
                    Lanes(at + Ratio + i) = TLanes.Sqrt(TLanes.MultiplyAdd(cosh, cosh, -1));
            }
        }

        prefetcher = ahead;
        return !TLanes.Any(~sound);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void BeginDistances()
    {
        for (double* at = _buffer, end = _buffer + _count; at < end; at += TLanes.Count)
        {
            var ratio = LaneKernels.BeginArcosh(Lanes(at), Lanes(at + Ratio), out var whole, out var cosech);
            Lanes(at + Weight) = cosech;
            Lanes(at + Ratio) = ratio;
            Lanes(at + Whole) = whole;
        }
    }

    private void Mend(double threshold)
    {
        var space = _p.Space;
        using var q = new Scratch(stackalloc double[Scratch.StackLength], space.Dimension + 1);
        double* times = _coordinates + space.Dimension * CloudTiles.Width;
        for (int i = 0; i < _count; i++)
        {
            double time = times[i / CloudTiles.Width * _tiles.TileLength + i % CloudTiles.Width];
            if (!TLanes.Any(~IsSound(_buffer[i], time, threshold)))
                continue;

            _tiles.Read(_first + i, q.Span);
            double separation = Hyperboloid.Separation(_p, new PointSpan(space, q.Span));
            _buffer[i] = Hyperboloid.CoshOf(space, separation);
            _buffer[Whole + i] = space.RootKappa * Hyperboloid.DistanceOf(space, separation);
            _buffer[Ratio + i] = 0;
            Mended[_mendedCount++] = i;
        }
    }

    private readonly void AddMendedGradients(Span<double> gradient)
    {
        using var q = new Scratch(stackalloc double[Scratch.StackLength], gradient.Length);
        for (int k = 0; k < _mendedCount; k++)
        {
            int i = Mended[k];
            _tiles.Read(_first + i, q.Span);
            Calculus.AddPairGradient(_p, new PointSpan(_p.Space, q.Span), _buffer[ByDistance + i], _buffer[ByInner + i], gradient);
            _buffer[Weight + i] = 0;
        }
    }
}
