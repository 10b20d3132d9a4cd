using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The two matrix–vector products of a pass, on one tile. Each keeps a whole row of the tile in registers, and each
/// prefetches half of the tile that lies a given number of doubles ahead, so that the memory bus is never idle.
/// </summary>
internal static unsafe class TileProducts<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int HalfRow = CloudTiles.Width / 2;

    /// <summary>A row of a tile is four of the widest vectors, and eight or more of the others.</summary>
    private static bool UsesEight
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 8 * TLanes.Count <= CloudTiles.Width;
    }

    /// <summary>products[i] = Σⱼ form[j]·tile[j, i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyForm(double* tile, int rows, double* form, double* products, nint ahead)
    {
        for (int first = 0; first < CloudTiles.Width; first += 8 * TLanes.Count)
        {
            TLanes s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            double* row = tile + first;
            for (nint j = 0; j < rows; j++, row += CloudTiles.Width)
            {
                var q = (TLanes*)row;
                TLanes entry = form[j];
                s0 = TLanes.MultiplyAdd(entry, q[0], s0);
                s1 = TLanes.MultiplyAdd(entry, q[1], s1);
                s2 = TLanes.MultiplyAdd(entry, q[2], s2);
                s3 = TLanes.MultiplyAdd(entry, q[3], s3);
                if (UsesEight)
                {
                    s4 = TLanes.MultiplyAdd(entry, q[4], s4);
                    s5 = TLanes.MultiplyAdd(entry, q[5], s5);
                    s6 = TLanes.MultiplyAdd(entry, q[6], s6);
                    s7 = TLanes.MultiplyAdd(entry, q[7], s7);
                }

                if (ahead != 0)
                    PrefetchHalfRow(tile + ahead + j * HalfRow);
            }

            var result = (TLanes*)(products + first);
            (result[0], result[1], result[2], result[3]) = (s0, s1, s2, s3);
            if (UsesEight)
                (result[4], result[5], result[6], result[7]) = (s4, s5, s6, s7);
        }
    }

    /// <summary>Adds weights[i]·tile[j, i] over all i into the lanes of sums[j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddWeighted(double* tile, int rows, double* weights, TLanes* sums, nint ahead)
    {
        for (int first = 0; first < CloudTiles.Width; first += 8 * TLanes.Count)
        {
            var w = (TLanes*)(weights + first);
            TLanes w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3], w4 = default, w5 = default, w6 = default, w7 = default;
            if (UsesEight)
                (w4, w5, w6, w7) = (w[4], w[5], w[6], w[7]);

            double* row = tile + first;
            for (nint j = 0; j < rows; j++, row += CloudTiles.Width)
            {
                var q = (TLanes*)row;
                var even = TLanes.MultiplyAdd(w2, q[2], TLanes.MultiplyAdd(w0, q[0], sums[j]));
                var odd = TLanes.MultiplyAdd(w3, q[3], w1 * q[1]);
                if (UsesEight)
                {
                    even = TLanes.MultiplyAdd(w6, q[6], TLanes.MultiplyAdd(w4, q[4], even));
                    odd = TLanes.MultiplyAdd(w7, q[7], TLanes.MultiplyAdd(w5, q[5], odd));
                }

                sums[j] = even + odd;
                if (ahead != 0)
                    PrefetchHalfRow(tile + ahead + (rows + j) * HalfRow);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchHalfRow(double* start)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(start);
            Sse.Prefetch1(start + 8);
        }
    }
}
