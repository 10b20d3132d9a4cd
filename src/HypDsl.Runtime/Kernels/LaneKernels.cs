using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>Lane-wise building blocks, written once for every vector width.</summary>
internal static class LaneKernels
{
    /// <summary>The bits of √½.</summary>
    public const long RootHalfBits = 0x3FE6A09E667F3BCD;

    /// <summary>2⁵². A small integer added to its bits is added to its value, which converts without a 64-bit instruction.</summary>
    public const double IntegerBias = 4503599627370496;

    public const long IntegerBiasBits = 0x4330000000000000;

    /// <summary>What an arcosh and a term cost, in coordinates read.</summary>
    public const int WorkPerTerm = 16;

    private const double Ln2 = 0.6931471805599453;

    /// <summary>The mask of the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes First<TLanes>(int count)
        where TLanes : struct, ILanes<TLanes> => TLanes.LessThan(TLanes.Indices, count);

    /// <summary>The mask of the lanes from <paramref name="first"/> up to but without <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Between<TLanes>(int first, int end)
        where TLanes : struct, ILanes<TLanes> => First<TLanes>(end) & ~First<TLanes>(first);

    /// <summary>
    /// The sum of four lanes. Halving takes fewer instructions than <see cref="Vector256.Sum"/>, which adds neighbours first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> lanes) => Vector128.Sum(lanes.GetLower() + lanes.GetUpper());

    /// <summary>ln(cosh + sinh), to a few units in the last place, for cosh not within 1e-4 of 1. It also gives 1/sinh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Arcosh<TLanes>(TLanes cosh, TLanes sinh, out TLanes cosech)
        where TLanes : struct, ILanes<TLanes>
    {
        var z = BeginArcosh(cosh, sinh, out var whole, out cosech);
        return EndArcosh(z, whole);
    }

    /// <summary>
    /// The half of <see cref="Arcosh"/> that divides. It returns a small z for which the arcosh is whole + 2 artanh z. The gradient needs
    /// 1/sinh, and one division serves both that and z.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes BeginArcosh<TLanes>(TLanes cosh, TLanes sinh, out TLanes whole, out TLanes cosech)
        where TLanes : struct, ILanes<TLanes>
    {
        // ln m = 2 artanh z for z = (m − 1)/(m + 1).
        TLanes mantissa = TLanes.SplitExponent(cosh + sinh, out var exponent), above = mantissa + 1;
        TLanes reciprocal = 1 / (above * sinh);
        cosech = above * reciprocal;
        whole = exponent * Ln2;
        return (mantissa - 1) * sinh * reciprocal;
    }

    /// <summary>The half that multiplies: whole + 2 artanh z. The polynomial is a Chebyshev fit of (2 artanh z − 2z)/z³ in z².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes EndArcosh<TLanes>(TLanes z, TLanes whole)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes z2 = z * z, z4 = z2 * z2;
        var even = TLanes.MultiplyAdd(0.14617807153417325, z4, 0.1818289243253687);
        even = TLanes.MultiplyAdd(TLanes.MultiplyAdd(even, z4, 0.28571428626253836), z4, 0.666666666666667);
        var odd = TLanes.MultiplyAdd(TLanes.MultiplyAdd(0.15331611722055008, z4, 0.22222211089379496), z4, 0.3999999999989889);
        return TLanes.MultiplyAdd(z, TLanes.MultiplyAdd(odd, z4, TLanes.MultiplyAdd(even, z2, 2)), whole);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TLanes LoadTail<TLanes>(ReadOnlySpan<double> values, int index)
        where TLanes : struct, ILanes<TLanes>
    {
        Span<double> padded = stackalloc double[TLanes.Count];
        padded.Clear();
        if (index < values.Length)
            values[index..].CopyTo(padded);
        return TLanes.Load(padded, 0);
    }
}
