using System.ComponentModel;
using HypDsl.Kernels;

namespace HypDsl.CompilerServices;

/// <summary>
/// Folds a compiled term over the points of a cloud from <c>start</c> up to but without <c>end</c>, in one vectorised pass whose
/// result does not depend on the number of threads. A recording tape gets the gradient, for <see cref="Tape.PopGradient"/>, and
/// then the slope by each shared number, for <see cref="Tape.PopSlope"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CloudPass
{
    /// <summary>A sum beyond this, or below its reciprocal, may have slopes that doubles cannot hold.</summary>
    private const double ExtremeSize = 1e200;

    /// <summary>The sum of the terms, without its gradient.</summary>
    public static double Total<TTerm>(PointCloud cloud, int start, int end, PointSpan p, in TTerm term, int maxThreads)
        where TTerm : struct, IPassTerm
    {
        RequireRange(cloud, start, end, p);
        var range = TileRange.Holding(start, end);
        return ChunkedPass<RangeSum<TTerm>>.Sum(cloud.Tiles, range, p, new(term, start, end, 0), default, maxThreads);
    }

    /// <summary>The sum of the terms.</summary>
    public static double Sum<TTerm>(Tape tape, PointCloud cloud, int start, int end, PointSpan p, in TTerm term, int maxThreads)
        where TTerm : struct, IPassTerm
    {
        if (!tape.IsRecording)
            return Total(cloud, start, end, p, term, maxThreads);

        RequireRange(cloud, start, end, p);
        var range = TileRange.Holding(start, end);
        int gradientLength = p.Coordinates.Length;
        var pushed = tape.Reserve(gradientLength + 1 + 2 * TTerm.SharedCount);
        var slopes = pushed[..(gradientLength + TTerm.SharedCount)];
        double sum = ChunkedPass<RangeSum<TTerm>>.Sum(cloud.Tiles, range, p, new(term, start, end, 0), slopes, maxThreads);

        // As a rule such a sum goes into a logarithm, so slopes in proportion to it are the ones that will be needed.
        bool isExtreme = sum != 0 && double.IsFinite(sum) && Math.Abs(sum) is > ExtremeSize or < 1 / ExtremeSize;
        int exponent = isExtreme ? Math.ILogB(sum) : 0;
        if (isExtreme)
            ChunkedPass<RangeSum<TTerm>>.Sum(cloud.Tiles, range, p, new(term, start, end, -exponent), slopes, maxThreads);

        // The exponent follows the gradient and each slope. The slopes move apart to make room for it, the last one first.
        var afterGradient = pushed[gradientLength..];
        for (int k = TTerm.SharedCount - 1; k >= 0; k--)
            (afterGradient[2 * k + 1], afterGradient[2 * k + 2]) = (afterGradient[k], exponent);
        afterGradient[0] = exponent;
        return sum;
    }

    /// <summary>The first position of the greatest term, or of the least if <c>sign</c> is −1.</summary>
    /// <remarks>A term that is NaN wins, unless <c>skipsNaN</c> is set and another term is a number.</remarks>
    public static int ArgExtreme<TTerm>(
        PointCloud cloud, int start, int end, PointSpan p, in TTerm term, int sign, bool skipsNaN, int maxThreads)
        where TTerm : struct, IPassTerm
    {
        RequireRange(cloud, start, end, p);
        CloudSampling.NoteUnsampled(end - start);
        Span<double> positions = stackalloc double[2];
        var range = TileRange.Holding(start, end);
        double best = ChunkedPass<RangeMaximum<TTerm>>.Run(cloud.Tiles, range, p, new(term, start, end, sign), positions, maxThreads);
        bool isNaN = double.IsNaN(best) || (!skipsNaN && double.IsFinite(positions[1]));
        return (int)positions[isNaN ? 1 : 0];
    }

    /// <summary>Whether a cloud exists and has all the points of a range.</summary>
    public static bool Covers(PointCloud? cloud, int start, int end) => start >= 0 && end <= cloud?.Count;

    /// <summary>Refuses to take an average or an extreme of nothing, in the words of LINQ.</summary>
    public static void RequireItems(int count)
    {
        if (count <= 0)
            throw new InvalidOperationException("Sequence contains no elements");
    }

    private static void RequireRange(PointCloud cloud, int start, int end, PointSpan p)
    {
        ArgumentNullException.ThrowIfNull(cloud);
        cloud.Space.RequireSame(p.Space, nameof(p));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(start, end);
        if (start < 0 || end > cloud.Count)
            Require.OutOfRange("index", start < 0 ? start : Math.Max(start, cloud.Count), $"must be from 0 to {cloud.Count - 1}");
    }
}
