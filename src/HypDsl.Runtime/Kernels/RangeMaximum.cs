using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The greatest of <paramref name="sign"/> times a compiled term over a range of points, or NaN if no term is a number. Its two
/// details are the first position that attains it, and the first at which the term is NaN. Infinity stands for no position.
/// </summary>
internal readonly unsafe struct RangeMaximum<TTerm>(TTerm term, int start, int end, double sign) : IChunkJob
    where TTerm : struct, IPassTerm
{
    public static double Merge(double total, Span<double> totalDetails, double value, ReadOnlySpan<double> details)
    {
        totalDetails[1] = Math.Min(totalDetails[1], details[1]);
        bool isBetter = value > total || double.IsNaN(total) || (value == total && details[0] < totalDetails[0]);
        if (isBetter)
            totalDetails[0] = details[0];
        return isBetter ? value : total;
    }

    public double Run<TLanes>(CloudTiles tiles, in TileRange range, in PointSpan p, Span<double> details)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        Span<TLanes> memory = stackalloc TLanes[Contestant.Records + TTerm.SharedCount];
        (memory[0], memory[1], memory[2]) = (double.NaN, double.PositiveInfinity, double.PositiveInfinity);
        var records = (double*)Unsafe.AsPointer(ref memory[0]);
        FusedPass<TLanes>.Run(tiles, range, p, new Contestant(term, start, end, sign, records), default);

        double best = double.NaN;
        details.Fill(double.PositiveInfinity);
        for (int lane = 0; lane < TLanes.Count; lane++)
            best = Merge(best, details, records[lane], [records[TLanes.Count + lane] + lane, records[2 * TLanes.Count + lane] + lane]);
        return best;
    }

    /// <summary>
    /// Adds nothing to the kernel's sum, and keeps records lane by lane instead: the best value, the vector in which it came, and
    /// the first vector with a NaN. Room for the term's slopes follows them.
    /// </summary>
    private readonly struct Contestant(TTerm term, int start, int end, double sign, void* memory) : ICloudTerm
    {
        public const int Records = 3;

        public static bool UsesDistance => TTerm.UsesDistance;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Evaluate<TLanes>(int index, TLanes distance, TLanes inner, out TLanes value, out TLanes byDistance, out TLanes byInner)
            where TLanes : struct, ILanes<TLanes>
        {
            var records = new Span<TLanes>(memory, Records + TTerm.SharedCount);
            var candidate = sign * term.Evaluate(index, distance, inner, records[Records..], out _, out _);
            TLanes inRange = LaneKernels.Between<TLanes>(start - index, end - index), isNumber = TLanes.Equal(candidate, candidate);

            // A large cloud is not visited in order, so a tie is settled by position.
            var winsTie = TLanes.Equal(candidate, records[0]) & TLanes.LessThan(index, records[1]);
            var isBetter = inRange & isNumber & (winsTie | ~TLanes.LessThanOrEqual(candidate, records[0]));
            records[0] = TLanes.Select(isBetter, candidate, records[0]);
            records[1] = TLanes.Select(isBetter, index, records[1]);
            records[2] = TLanes.Select(inRange & ~isNumber & TLanes.LessThan(index, records[2]), index, records[2]);
            value = byDistance = byInner = default;
        }
    }
}
