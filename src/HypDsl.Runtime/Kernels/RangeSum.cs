using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The sum of a compiled term over a range of points. Its details are the gradient and then the slopes by the shared numbers,
/// all times 2 to the power <paramref name="exponent"/>; or nothing, for the value alone.
/// </summary>
internal readonly unsafe struct RangeSum<TTerm>(TTerm term, int start, int end, int exponent) : IChunkJob
    where TTerm : struct, IPassTerm
{
    public static double Merge(double total, Span<double> totalDetails, double value, ReadOnlySpan<double> details) =>
        SumJob<Summand<Plain>>.Merge(total, totalDetails, value, details);

    public double Run<TLanes>(CloudTiles tiles, in TileRange range, in PointSpan p, Span<double> details)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (exponent == 0)
        {
            double value = Run<TLanes, Plain>(tiles, range, p, details);
            if (!TTerm.MayLeaveRange || Euclid.FirstNonFinite(details) < 0)
                return value;
        }

        return Run<TLanes, Wide>(tiles, range, p, details);
    }

    private double Run<TLanes, TMode>(CloudTiles tiles, in TileRange range, in PointSpan p, Span<double> details)
        where TLanes : unmanaged, ILanes<TLanes>
        where TMode : struct
    {
        Span<TLanes> memory = stackalloc TLanes[2 * TTerm.SharedCount + 2];
        memory.Clear();
        var summand = new Summand<TMode>(term, start, end, exponent, withSlopes: !details.IsEmpty, Unsafe.AsPointer(ref memory[0]));
        var gradient = details.IsEmpty ? details : details[..p.Coordinates.Length];
        double value = FusedPass<TLanes>.Run(tiles, range, p, in summand, gradient);
        for (int k = 0; k < details.Length - gradient.Length; k++)
            details[gradient.Length + k] = TLanes.Sum(memory[^TTerm.SharedCount..][k]);
        return value;
    }

    /// <summary>The loop has no call in it, which would cost it its registers even if it were never made.</summary>
    private struct Plain;

    /// <summary>Slopes that leave the range of doubles are computed again, lane by lane.</summary>
    private struct Wide;

    /// <summary>
    /// Presents the term to the kernel. Its memory holds vectors: the present slopes by the shared numbers, two more for the
    /// distance and the product, and then the running sums of the first.
    /// </summary>
    private readonly struct Summand<TMode>(TTerm term, int start, int end, int exponent, bool withSlopes, void* memory) : ICloudTerm
        where TMode : struct
    {
        public static bool UsesDistance => TTerm.UsesDistance;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Evaluate<TLanes>(int index, TLanes distance, TLanes inner, out TLanes value, out TLanes byDistance, out TLanes byInner)
            where TLanes : struct, ILanes<TLanes>
        {
            int count = TTerm.SharedCount;
            var slopes = new Span<TLanes>(memory, 2 * count + 2);
            value = term.Evaluate(index, distance, inner, slopes, out byDistance, out byInner);
            if (index < start || index > end - TLanes.Count)
            {
                var inRange = LaneKernels.Between<TLanes>(start - index, end - index);
                (value, byDistance, byInner) = (value & inRange, byDistance & inRange, byInner & inRange);
                for (int k = 0; k < count; k++)
                    slopes[k] &= inRange;
            }

            if (!withSlopes)
                return;

            var all = byDistance + byInner;
            for (int k = 0; k < count; k++)
                all += slopes[k];
            if (typeof(TMode) == typeof(Wide) && (exponent != 0 || TLanes.Any(~TLanes.Equal(all - all, 0))))
            {
                EvaluateWidely(this, index, distance, inner);
                (byDistance, byInner) = (slopes[count], slopes[count + 1]);
            }

            for (int k = 0; k < count; k++)
                slopes[count + 2 + k] += slopes[k];
        }

        // It takes a copy, and answers through memory, so that the caller's values can stay in registers.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private static void EvaluateWidely<TLanes>(Summand<TMode> summand, int index, TLanes distance, TLanes inner)
            where TLanes : struct, ILanes<TLanes>
        {
            Span<double> measures = stackalloc double[2 * TLanes.Count];
            TLanes.Store(distance, measures, 0);
            TLanes.Store(inner, measures, TLanes.Count);
            for (int lane = 0; lane < TLanes.Count; lane++)
                summand.EvaluateLane(index + lane, measures[lane], measures[TLanes.Count + lane], lane, TLanes.Count);
        }

        private void EvaluateLane(int index, double distance, double inner, int lane, int laneCount)
        {
            Span<WideLane> slopes = stackalloc WideLane[TTerm.SharedCount + 2];
            slopes.Clear();
            if (index >= start && index < end)
                term.Evaluate(index, distance, inner, slopes, out slopes[^2], out slopes[^1]);
            for (int k = 0; k < slopes.Length; k++)
                ((double*)memory)[k * laneCount + lane] = (double)slopes[k].Value.Shifted(exponent);
        }
    }
}
