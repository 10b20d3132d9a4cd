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

    public const int BufferLength = 6 * Capacity + CloudTiles.Width;

    /// <summary>cosh − 1 below this share of the terms it came from has lost over 12 bits, and its point is mended.</summary>
    private const double Cancelled = 1.0 / 4096;

    private readonly double* _cosh;
    private readonly CloudTiles _tiles;
    private readonly PointSpan _p;
    private int _first;
    private int _count;
    private int _mendedCount;

    public Batch(CloudTiles tiles, PointSpan p, double* buffer)
    {
        _tiles = tiles;
        _p = p;
        _cosh = buffer;
    }

    /// <summary>1/sinh at first, then the derivative of each term by its cosh.</summary>
    public readonly double* Weights => _cosh + Capacity;

    private readonly double* Distances => _cosh + 2 * Capacity;

    private readonly double* ByDistance => _cosh + 3 * Capacity;

    private readonly double* ByInner => _cosh + 4 * Capacity;

    private readonly int* Mended => (int*)(_cosh + 5 * Capacity);

    private readonly int VectorCount => (int)((uint)(_count + TLanes.Count - 1) / (uint)TLanes.Count);

    /// <summary>Computes cosh(√κ·d), and d when asked, for the points of some tiles. The form takes a point to its cosh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int firstTile, int tileCount, double* form, bool withDistances, nint ahead)
    {
        _first = firstTile * CloudTiles.Width;
        _count = Math.Min(tileCount * CloudTiles.Width, _tiles.Count - _first);
        _mendedCount = 0;
        double* tiles = _tiles.Tile(firstTile);
        int rows = _p.Coordinates.Length, tileLength = _tiles.TileLength;
        for (int k = 0; k < tileCount; k++)
            TileProducts<TLanes>.ApplyForm(tiles + k * tileLength, rows, form, _cosh + k * CloudTiles.Width, ahead);

        // Padding gets a harmless distance and no weight.
        for (int i = _count; i < tileCount * CloudTiles.Width; i++)
        {
            _cosh[i] = 2;
            Weights[i] = 0;
        }

        double* times = tiles + (rows - 1) * CloudTiles.Width;
        double threshold = Cancelled * form[rows - 1];
        bool allSound = TakeRoots(times, tileCount, tileLength, threshold);
        if (withDistances)
            TakeLogarithms();
        if (!allSound)
            Mend(times, tileLength, threshold);
    }

    /// <summary>Returns the sum of the terms, and leaves their <see cref="Weights"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double SumTerms<TTerm>(in TTerm source)
        where TTerm : struct, ICloudTerm
    {
        var term = source;
        TLanes total = default, toInner = -1 / _p.Space.Kappa, radius = _p.Space.Radius;
        TLanes* cosh = (TLanes*)_cosh, distances = (TLanes*)Distances, weights = (TLanes*)Weights;
        int first = _first, count = _count;
        bool keepsSlopes = _mendedCount > 0;
        for (int i = 0; i < count; i += TLanes.Count, cosh++, distances++, weights++)
        {
            var distance = TTerm.UsesDistance ? *distances : default;
            term.Evaluate(first + i, distance, *cosh * toInner, out var value, out var byDistance, out var byInner);
            var weight = byInner * toInner;
            if (TTerm.UsesDistance)
                weight = TLanes.MultiplyAdd(byDistance, *weights * radius, weight);
            if (count - i < TLanes.Count)
            {
                var real = LaneKernels.First<TLanes>(count - i);
                value &= real;
                weight &= real;
            }

            total += value;
            *weights = weight;
            if (keepsSlopes)
            {
                *(TLanes*)(ByDistance + i) = byDistance;
                *(TLanes*)(ByInner + i) = byInner;
            }
        }

        return TLanes.Sum(total);
    }

    /// <summary>
    /// Adds the mended points' gradients one by one, and takes them out of the weighted sum, where they would cancel.
    /// </summary>
    public readonly void AddMendedGradients(Span<double> gradient)
    {
        if (_mendedCount > 0)
            AddEachMendedGradient(gradient);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes IsSound(TLanes cosh, TLanes floor) =>
        TLanes.LessThan(floor, cosh - 1) & TLanes.LessThan(cosh, Hyperboloid.MaxHeight);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly bool TakeRoots(double* times, int tileCount, int tileLength, double threshold)
    {
        TLanes unsound = default, scale = threshold;
        TLanes* cosh = (TLanes*)_cosh, sinh = (TLanes*)Distances;
        for (int k = 0; k < tileCount; k++, times += tileLength)
        {
            for (int i = 0; i < CloudTiles.Width; i += TLanes.Count, cosh++, sinh++)
            {
                var c = *cosh;
                unsound |= ~IsSound(c, scale * *(TLanes*)(times + i));
                *sinh = TLanes.Sqrt((c - 1) * (c + 1));
            }
        }

        return !TLanes.Any(unsound);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void TakeLogarithms()
    {
        TLanes radius = _p.Space.Radius;
        TLanes* cosh = (TLanes*)_cosh, distances = (TLanes*)Distances, weights = (TLanes*)Weights;
        for (nint v = 0, count = VectorCount; v < count; v++)
        {
            distances[v] = LaneKernels.Arcosh(cosh[v], distances[v], out var cosech) * radius;
            weights[v] = cosech;
        }
    }

    private void Mend(double* times, int tileLength, double threshold)
    {
        var space = _p.Space;
        using var q = new Scratch(stackalloc double[Scratch.StackLength], space.Dimension + 1);
        for (int i = 0; i < _count; i++)
        {
            double time = times[i / CloudTiles.Width * tileLength + i % CloudTiles.Width];
            if (!TLanes.Any(~IsSound(_cosh[i], threshold * time)))
                continue;

            _tiles.Read(_first + i, q.Span);
            double separation = Hyperboloid.Separation(_p, new PointSpan(space, q.Span));
            _cosh[i] = Hyperboloid.CoshOf(space, separation);
            Distances[i] = Hyperboloid.DistanceOf(space, separation);
            Mended[_mendedCount++] = i;
        }
    }

    private readonly void AddEachMendedGradient(Span<double> gradient)
    {
        using var q = new Scratch(stackalloc double[Scratch.StackLength], gradient.Length);
        for (int k = 0; k < _mendedCount; k++)
        {
            int i = Mended[k];
            _tiles.Read(_first + i, q.Span);
            Calculus.AddPairGradient(_p, new PointSpan(_p.Space, q.Span), ByDistance[i], ByInner[i], gradient);
            Weights[i] = 0;
        }
    }
}
