using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace HypDsl.Kernels;

/// <summary>
/// Asks for the memory that a pass will need next, a little at each step of its loops. The default value asks for nothing, and an address
/// out of range does no harm.
/// </summary>
internal unsafe struct Prefetcher(double* start)
{
    private double* _next = start;

    /// <summary>Asks for the cache lines at both ends of a short row. It does no harm if the collector moves the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchEnds<T>(Span<T> row)
    {
        if (!Sse.IsSupported || row.IsEmpty)
            return;
        Sse.Prefetch0(Unsafe.AsPointer(ref row[0]));
        Sse.Prefetch0(Unsafe.AsPointer(ref row[^1]));
    }

    /// <summary>Asks for two cache lines. Two steps cover as much as a row of a tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        if (!Sse.IsSupported || _next is null)
            return;
        Sse.Prefetch0(_next);
        Sse.Prefetch0(_next + CloudTiles.DoublesPerCacheLine);
        _next += 2 * CloudTiles.DoublesPerCacheLine;
    }
}
