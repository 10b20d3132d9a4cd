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
    private const int CacheLine = 64;

    /// <summary>32 KB, which serves up to dimension 240 with the widest vectors.</summary>
    private const int MostOnStack = 4096;

    /// <summary>Sums a term over a range of tiles. The gradient is overwritten, unless it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Run<TTerm>(CloudTiles tiles, in TileRange range, in PointSpan p, in TTerm term, Span<double> gradient)
        where TTerm : struct, ICloudTerm
    {
        int rows = p.Coordinates.Length, length = CacheLine + Batch<TLanes>.BufferLength + rows * (TLanes.Count + 1);
        using var scratch = new Scratch(stackalloc double[length <= MostOnStack ? length : 0], length);
        fixed (double* unaligned = scratch.Span)
        {
            var buffer = (double*)(((nint)unaligned + CacheLine - 1) & -CacheLine);
            var sums = (TLanes*)(buffer + Batch<TLanes>.BufferLength);
            var form = (double*)(sums + rows);
            WriteForm(p, new Span<double>(form, rows));
            new Span<TLanes>(sums, rows).Clear();
            gradient.Clear();

            var route = new Route(tiles, range, Batch<TLanes>.Capacity / CloudTiles.Width);

            // From the origin only the times count. A pass that prefetches still goes through all rows, since they set its pace.
            int firstRow = p.IsOrigin && !route.Prefetches ? rows - 1 : 0;
            var batch = new Batch<TLanes>(tiles, p, firstRow, buffer);
            double value = 0;
            for (int visit = 0; visit < range.Count; visit += route.BatchTiles)
            {
                var ahead = route.During(visit);
                batch.Measure<TTerm>(range[visit], Math.Min(route.BatchTiles, range.Count - visit), form, ref ahead);
                value += batch.SumTerms(term);
                if (!gradient.IsEmpty)
                    batch.AddGradients(sums, gradient, ref ahead);
            }

            if (!gradient.IsEmpty)
                AddWeightedSum(p, sums, new Span<double>(form, rows), gradient);
            GC.KeepAlive(tiles);
            return value;
        }
    }

    /// <summary>The coefficients of q ↦ −κ⟨p, q⟩.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteForm(in PointSpan p, Span<double> form)
    {
        Euclid.Scale(-p.Space.Kappa, p.Spatial, form);
        form[^1] = p.Space.Kappa * p.Time;
    }

    /// <summary>Adds the gradient of p ↦ −κ⟨p, s⟩, for the weighted sum s of the points. The form is overwritten.</summary>
    private static void AddWeightedSum(in PointSpan p, TLanes* sums, Span<double> form, Span<double> gradient)
    {
        double factor = -p.Space.Kappa;
        for (int j = 0; j < form.Length; j++)
            form[j] = factor * TLanes.Sum(sums[j]);
        form[^1] = -form[^1];
        Frame.AddForm(p, form, 1, gradient);
    }
}
