using System.ComponentModel;

namespace HypDsl.CompilerServices;

/// <summary>
/// A vector of doubles of some width, so that one generic kernel serves every width. A mask is a vector whose lanes
/// have all bits set or none.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>The same number in every lane.</summary>
    static abstract implicit operator TSelf(double value);

    /// <summary>The sum.</summary>
    static abstract TSelf operator +(TSelf left, TSelf right);

    /// <summary>The difference.</summary>
    static abstract TSelf operator -(TSelf left, TSelf right);

    /// <summary>The product.</summary>
    static abstract TSelf operator *(TSelf left, TSelf right);

    /// <summary>The quotient.</summary>
    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>The negation.</summary>
    static abstract TSelf operator -(TSelf value);

    /// <summary>The bits set in both.</summary>
    static abstract TSelf operator &(TSelf left, TSelf right);

    /// <summary>The bits set in either.</summary>
    static abstract TSelf operator |(TSelf left, TSelf right);

    /// <summary>The opposite mask.</summary>
    static abstract TSelf operator ~(TSelf mask);

    /// <summary>The values from an index on, with zeros past the end.</summary>
    static abstract TSelf Load(ReadOnlySpan<double> values, int index);

    /// <summary>Writes all lanes from an index on.</summary>
    static abstract void Store(TSelf value, Span<double> destination, int index);

    /// <summary>The square root.</summary>
    static abstract TSelf Sqrt(TSelf value);

    /// <summary>The absolute value.</summary>
    static abstract TSelf Abs(TSelf value);

    /// <summary>The smaller, as <see cref="Math.Min(double, double)"/>.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>The larger, as <see cref="Math.Max(double, double)"/>.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>The exponential.</summary>
    static abstract TSelf Exp(TSelf value);

    /// <summary>The natural logarithm.</summary>
    static abstract TSelf Log(TSelf value);

    /// <summary>left·right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>One of two values in each lane. Nothing of the other gets through, not even a NaN.</summary>
    static abstract TSelf Select(TSelf mask, TSelf whenSet, TSelf whenClear);

    /// <summary>The mask of left &lt; right.</summary>
    static abstract TSelf LessThan(TSelf left, TSelf right);

    /// <summary>The mask of left ≤ right.</summary>
    static abstract TSelf LessThanOrEqual(TSelf left, TSelf right);

    /// <summary>The mask of left = right.</summary>
    static abstract TSelf Equal(TSelf left, TSelf right);

    /// <summary>Whether any lane of a mask is set.</summary>
    static abstract bool Any(TSelf mask);

    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(TSelf value);

    /// <summary>0, 1, 2 and so on.</summary>
    internal static abstract TSelf Indices { get; }

    /// <summary>Splits a finite number of at least 1 into 2^exponent times the result, which lies in [√½, √2).</summary>
    internal static abstract TSelf SplitExponent(TSelf value, out TSelf exponent);

    /// <summary>
    /// sum += factor·values, for values in memory. Unlike <see cref="MultiplyAdd"/> it compiles to one instruction, without copies.
    /// </summary>
    internal static abstract unsafe void AddProduct(ref TSelf sum, TSelf factor, void* values);
}
