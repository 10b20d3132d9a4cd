using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The one kernel behind every sum over a cloud: the products cᵢ = −κ⟨p, qᵢ⟩, a scalar function of each, then a
/// weighted sum of the qᵢ. It works in batches small enough to stay in cache from the first stage to the last.
/// </summary>
internal static unsafe class FusedPass<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int BatchDoubles = 1536;
    private const int CacheLine = 64;

    /// <summary>Clouds with fewer numbers stay in cache between passes, where prefetching only costs.</summary>
    private const int PrefetchedDoubles = 1 << 18;

    /// <summary>Sums a term over a range of tiles. The gradient is overwritten, unless it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Run<TTerm>(CloudTiles tiles, int firstTile, int endTile, PointSpan p, in TTerm term, Span<double> gradient)
        where TTerm : struct, ICloudTerm
    {
        int rows = p.Coordinates.Length, length = CacheLine + Batch<TLanes>.BufferLength + rows * (TLanes.Count + 1);
        using var scratch = new Scratch(stackalloc double[Batch<TLanes>.BufferLength + Scratch.StackLength], length);
        fixed (double* unaligned = scratch.Span)
        {
            var buffer = (double*)(((nint)unaligned + CacheLine - 1) & -CacheLine);
            var batch = new Batch<TLanes>(tiles, p, buffer);
            var sums = (TLanes*)(buffer + Batch<TLanes>.BufferLength);
            var form = (double*)(sums + rows);
            WriteForm(p.Space, p.Coordinates, new Span<double>(form, rows));
            new Span<TLanes>(sums, rows).Clear();
            gradient.Clear();

            int tileLength = tiles.TileLength, step = Math.Clamp(BatchDoubles / tileLength, 1, Batch<TLanes>.Capacity / CloudTiles.Width);
            nint ahead = (long)tiles.TileCount * tileLength > PrefetchedDoubles ? (nint)2 * step * tileLength : 0;
            double value = 0;
            for (int tile = firstTile; tile < endTile; tile += step)
            {
                int count = Math.Min(step, endTile - tile);
                batch.Measure(tile, count, form, TTerm.UsesDistance, ahead);
                value += batch.SumTerms(term);
                if (gradient.IsEmpty)
                    continue;

                batch.AddMendedGradients(gradient);
                for (int k = 0; k < count; k++)
                    TileProducts<TLanes>.AddWeighted(tiles.Tile(tile + k), rows, batch.Weights + k * CloudTiles.Width, sums, ahead);
            }

            if (!gradient.IsEmpty)
                AddWeightedSum(p, sums, new Span<double>(form, rows), gradient);
            GC.KeepAlive(tiles);
            return value;
        }
    }

    /// <summary>The coefficients of q ↦ −κ⟨vector, q⟩.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteForm(HyperbolicSpace space, ReadOnlySpan<double> vector, Span<double> form)
    {
        Euclid.Scale(-space.Kappa, vector, form);
        form[^1] = -form[^1];
    }

    private static void AddWeightedSum(PointSpan p, TLanes* sums, Span<double> form, Span<double> gradient)
    {
        for (int j = 0; j < form.Length; j++)
            form[j] = TLanes.Sum(sums[j]);
        WriteForm(p.Space, form, form);
        Frame.AddForm(p, form, 1, gradient);
    }
}
