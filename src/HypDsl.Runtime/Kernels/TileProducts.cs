using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The two matrix–vector products of a pass, on one tile. Each keeps a whole row of the tile in registers, and each takes a step of a
/// <see cref="Prefetcher"/> for every row, so that the memory bus is never idle.
/// </summary>
internal static unsafe class TileProducts<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>products[i] = Σⱼ form[j]·tile[j, i], for a tile that is in cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyForm(double* tile, int rows, double* form, double* products)
    {
        Prefetcher none = default;
        ApplyForm(tile, rows, CloudTiles.Width, form, products, ref none);
    }

    /// <summary>products[i] = Σⱼ form[j]·tile[j, i], for at least the first <paramref name="count"/> points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ApplyForm(double* tile, int rows, nint count, double* form, double* products, ref Prefetcher ahead)
    {
        for (int first = 0; first < CloudTiles.Width; first += 8 * TLanes.Count)
        {
            bool usesEight = UsesEight(count - first);
            TLanes s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            double* row = tile + first, coefficient = form, end = form + rows;
            do
            {
                var q = (TLanes*)row;
                TLanes entry = *coefficient;
                TLanes.AddProduct(ref s0, entry, q);
                TLanes.AddProduct(ref s1, entry, q + 1);
                TLanes.AddProduct(ref s2, entry, q + 2);
                TLanes.AddProduct(ref s3, entry, q + 3);
                if (usesEight)
                {
                    TLanes.AddProduct(ref s4, entry, q + 4);
                    TLanes.AddProduct(ref s5, entry, q + 5);
                    TLanes.AddProduct(ref s6, entry, q + 6);
                    TLanes.AddProduct(ref s7, entry, q + 7);
                }

                if (first == 0)
                    ahead.Step();
                row += CloudTiles.Width;
            }
            while (++coefficient < end);

            var result = (TLanes*)(products + first);
            (result[0], result[1], result[2], result[3]) = (s0, s1, s2, s3);
            if (usesEight)
                (result[4], result[5], result[6], result[7]) = (s4, s5, s6, s7);
        }
    }

    /// <summary>
    /// Adds weights[i]·tile[j, i] over all i into the lanes of sums[j]. If the tile was just read it starts from the last row, because of
    /// a tile that is larger than the first-level cache only the last rows are still there. Otherwise reading forwards is quicker.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddWeighted(
        double* tile, int rows, nint count, double* weights, TLanes* sums, bool wasJustRead, ref Prefetcher ahead)
    {
        nint start = wasJustRead ? rows - 1 : 0, step = wasJustRead ? -1 : 1;
        for (int first = 0; first < CloudTiles.Width; first += 8 * TLanes.Count)
        {
            bool usesEight = UsesEight(count - first);
            var w = (TLanes*)(weights + first);
            TLanes w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3], w4 = default, w5 = default, w6 = default, w7 = default;
            if (usesEight)
                (w4, w5, w6, w7) = (w[4], w[5], w[6], w[7]);

            double* row = tile + first + start * CloudTiles.Width;
            TLanes* sum = sums + start, end = sum + rows * step;
            do
            {
                var q = (TLanes*)row;
                TLanes even = *sum, odd = w1 * q[1];
                TLanes.AddProduct(ref even, w0, q);
                TLanes.AddProduct(ref even, w2, q + 2);
                TLanes.AddProduct(ref odd, w3, q + 3);
                if (usesEight)
                {
                    TLanes.AddProduct(ref even, w4, q + 4);
                    TLanes.AddProduct(ref odd, w5, q + 5);
                    TLanes.AddProduct(ref even, w6, q + 6);
                    TLanes.AddProduct(ref odd, w7, q + 7);
                }

                *sum = even + odd;
                if (first == 0)
                    ahead.Step();
                row += step * CloudTiles.Width;
            }
            while ((sum += step) != end);
        }
    }

    /// <summary>
    /// Whether some points take eight vectors at a time and not four. A whole row of a tile is only four of the widest vectors, and the
    /// last tile may be half empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool UsesEight(nint count) => 8 * TLanes.Count <= CloudTiles.Width && count > 4 * TLanes.Count;
}
