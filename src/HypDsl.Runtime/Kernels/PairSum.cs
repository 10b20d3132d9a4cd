using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// The sum of a compiled term over lists of pairs. It leaves each pair's excess and pull for <see cref="PairGradient"/>. The term
/// gets the first pair's distance and product as arguments. Those of the others follow its slopes, of which the last are by them.
/// </summary>
internal sealed unsafe class PairSum<TTerm> : SharedWork
    where TTerm : struct, IPassTerm
{
    /// <summary>Terms are measured this many at a time, and then evaluated on lanes. It is a multiple of every vector's width.</summary>
    private const int Block = 128;

    /// <summary>Below this excess the distance comes from its series.</summary>
    private const double NearExcess = 1e-4;

    private readonly PooledList<double> _sums = new();
    private ArraySegment<PairList> _lists;
    private HyperbolicSpace _space = null!;
    private TTerm _term;
    private double* _points;
    private int _pointCount;
    private bool _withSlopes;

    private int Count => _lists[0].Count;

    private int Blocks => (Count + Block - 1) / Block;

    /// <summary>The sum. Unless <paramref name="slopes"/> is null, the slopes by the shared numbers are added at its end.</summary>
    public double Run(JointSpan x, ArraySegment<PairList> lists, in TTerm term, PooledList<double>? slopes, int maxThreads)
    {
        (_lists, _space, _term, _pointCount, _withSlopes) = (lists, x.Space, term, x.Count, slopes is not null);
        foreach (var list in lists)
        {
            list.Excesses.Extend(Blocks * Block);
            list.Pulls.Extend(_withSlopes ? Blocks * Block : 0);
        }

        int chunks = Math.Clamp(ChunksFor((long)Count * lists.Count * (2 * x.Stride + LaneKernels.WorkPerTerm)), 1, Blocks);
        _sums.Clear();
        _sums.Extend(chunks * (TTerm.SharedCount + 1));
        fixed (double* points = x.Values)
        {
            _points = points;
            Share(chunks, maxThreads);
        }

        for (int chunk = 1; chunk < chunks; chunk++)
            Euclid.AddScaled(1, SumsOf(chunk), SumsOf(0));
        if (slopes is not null)
            SumsOf(0)[..^1].CopyTo(slopes.Extend(TTerm.SharedCount));
        (_lists, _term) = (default, default);
        return SumsOf(0)[^1];
    }

    protected override void RunChunk(int chunk)
    {
        int start = Block * StartOf(chunk, Blocks), end = Math.Min(Count, Block * StartOf(chunk + 1, Blocks));
        if (Vector512.IsHardwareAccelerated)
            Sum<Lanes512>(start, end, SumsOf(chunk));
        else
            Sum<NativeLanes>(start, end, SumsOf(chunk));
    }

    /// <summary>The slopes of a chunk, and then its value.</summary>
    private Span<double> SumsOf(int chunk) => _sums.Items.Slice(chunk * (TTerm.SharedCount + 1), TTerm.SharedCount + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<TLanes>(int start, int end, Span<double> results)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int pairs = _lists.Count, slopeCount = TTerm.SharedCount, sharedCount = slopeCount - 2 * (pairs - 1);
        Span<TLanes> memory = stackalloc TLanes[slopeCount + 2 * pairs];
        Span<TLanes> cosechs = stackalloc TLanes[pairs], sums = stackalloc TLanes[slopeCount + 1];
        sums.Clear();
        for (int index = start; index < end; index += TLanes.Count)
        {
            if (index % Block == 0)
                Measure(index, Math.Min(end, index + Block));
            TLanes distance = Distance(0, index, out cosechs[0], out var inner);
            for (int pair = 1; pair < pairs; pair++)
            {
                var measures = OfPair(memory[slopeCount..], pair);
                measures[0] = Distance(pair, index, out cosechs[pair], out measures[1]);
            }

            var inRange = LaneKernels.First<TLanes>(end - index);
            sums[^1] += inRange & _term.Evaluate(index, distance, inner, memory, out var byDistance, out var byInner);
            if (!_withSlopes)
                continue;

            if (TTerm.MayLeaveRange && HasLeftRange(byDistance + byInner, memory[..slopeCount], inRange))
            {
                (memory[^2], memory[^1]) = (distance, inner);
                EvaluateWidely(index, Math.Min(end - index, TLanes.Count), memory);
                (byDistance, byInner) = (memory[^2], memory[^1]);
            }

            for (int k = 0; k < sharedCount; k++)
                sums[k] += inRange & memory[k];
            StorePull(0, index, byDistance, byInner, cosechs[0]);
            for (int pair = 1; pair < pairs; pair++)
            {
                var slopes = OfPair(memory[sharedCount..], pair);
                StorePull(pair, index, slopes[0], slopes[1], cosechs[pair]);
            }
        }

        for (int k = 0; k < results.Length; k++)
            results[k] = TLanes.Sum(sums[k]);
    }

    /// <summary>The two entries of a pair after the first: one for its distance, and one for its product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<TLanes> OfPair<TLanes>(Span<TLanes> entries, int pair) => entries.Slice(2 * (pair - 1), 2);

    private static bool HasLeftRange<TLanes>(TLanes all, ReadOnlySpan<TLanes> slopes, TLanes inRange)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        foreach (var slope in slopes)
            all += slope;
        return TLanes.Any(inRange & ~TLanes.Equal(all - all, 0));
    }

    /// <summary>
    /// Evaluates lane by lane with wide exponents. The last two vectors bring the first pair's measures and take its slopes.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EvaluateWidely<TLanes>(int index, int lanes, Span<TLanes> memory)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        Span<WideLane> wide = stackalloc WideLane[memory.Length];
        var numbers = MemoryMarshal.Cast<TLanes, double>(memory);
        for (int lane = 0; lane < lanes; lane++)
        {
            for (int k = 0; k < wide.Length; k++)
                wide[k] = numbers[k * TLanes.Count + lane];
            _term.Evaluate(index + lane, wide[^2], wide[^1], wide, out wide[^2], out wide[^1]);
            for (int k = 0; k < wide.Length; k++)
                numbers[k * TLanes.Count + lane] = (double)wide[k].Value;
        }
    }

    /// <summary>Fills in the excesses of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int start, int end)
    {
        var geometry = new PairGeometry(_space);
        nint stride = geometry.Stride;
        foreach (var list in _lists)
        {
            var (ends, excesses) = (list.Ends.Array, list.Excesses.Array);
            fixed (double* fixedRows = list.FixedRows)
            {
                double* points = _points, others = fixedRows is null ? points : fixedRows;
                int otherCount = fixedRows is null ? _pointCount : list.FixedRows.Length / geometry.Stride, last = list.Count - 1;
                for (int index = start; index < end; index++)
                {
                    int first = ends[2 * index], second = ends[2 * index + 1], ahead = Math.Min(last, index + PairGeometry.Lookahead);
                    if ((uint)first >= (uint)_pointCount || (uint)second >= (uint)otherCount)
                        Refuse(list, first, second);
                    geometry.Prefetch(points + ends[2 * ahead] * stride);
                    geometry.Prefetch(others + ends[2 * ahead + 1] * stride);
                    excesses[index] = geometry.Excess(points + first * stride, others + second * stride);
                }
            }

            excesses.AsSpan(end, start + Block - end).Fill(1);
        }
    }

    private void Refuse(PairList list, int first, int second)
    {
        bool isFirst = (uint)first >= (uint)_pointCount;
        if (isFirst || list.Cloud is null)
            JointSpan.RefuseIndex(isFirst ? first : second, _pointCount);
        Require.OutOfRange("index", second, $"must be from 0 to {list.Cloud.Count - 1}");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Distance<TLanes>(int pair, int index, out TLanes cosech, out TLanes inner)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes excess = TLanes.Load(_lists[pair].Excesses.Array, index), cosh = 1 + excess;
        inner = cosh * (-1 / _space.Kappa);

        // Far apart the square overflows, and the sinh is the cosh.
        TLanes square = excess * (excess + 2), sinh = TLanes.Min(TLanes.Sqrt(square), cosh);
        var angle = LaneKernels.Arcosh(cosh, sinh, out cosech);
        var isNear = TLanes.LessThan(excess, NearExcess);
        if (TLanes.Any(isNear))
        {
            angle = TLanes.Select(isNear, sinh * (1 - square * (1.0 / 6 - square * (3.0 / 40 - square * (15.0 / 336)))), angle);
            cosech = TLanes.Select(isNear, TLanes.LessThan(0, sinh) & (1 / sinh), cosech);
        }

        return angle * _space.Radius;
    }

    /// <summary>Where two points coincide, their distance adds nothing to the gradient, whatever its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StorePull<TLanes>(int pair, int index, TLanes byDistance, TLanes byInner, TLanes cosech)
        where TLanes : unmanaged, ILanes<TLanes> =>
        TLanes.Store((~TLanes.Equal(cosech, 0) & (byDistance * cosech * _space.RootKappa)) - byInner, _lists[pair].Pulls.Array, index);
}
