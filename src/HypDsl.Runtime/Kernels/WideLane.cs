using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>
/// One lane whose arithmetic cannot leave the range of doubles. A term is run on it again for the few points where a slope did.
/// </summary>
internal readonly struct WideLane(WideDouble value) : ILanes<WideLane>
{
    public static int Count => 1;

    static WideLane ILanes<WideLane>.Indices => 0;

    public WideDouble Value { get; } = value;

    private double Narrow => (double)Value;

    private bool IsSet => Value.Mantissa != 0;

    public static implicit operator WideLane(double value) => new(value);

    public static WideLane operator +(WideLane left, WideLane right) => new(left.Value + right.Value);

    public static WideLane operator -(WideLane left, WideLane right) => new(left.Value - right.Value);

    public static WideLane operator *(WideLane left, WideLane right) => new(left.Value * right.Value);

    public static WideLane operator /(WideLane left, WideLane right) => new(left.Value / right.Value);

    public static WideLane operator -(WideLane value) => new(-value.Value);

    public static WideLane operator &(WideLane left, WideLane right) => Mask(left.IsSet && right.IsSet);

    public static WideLane operator |(WideLane left, WideLane right) => Mask(left.IsSet || right.IsSet);

    public static WideLane operator ~(WideLane mask) => Mask(!mask.IsSet);

    public static WideLane Load(ReadOnlySpan<double> values, int index) => index < values.Length ? values[index] : 0;

    public static void Store(WideLane value, Span<double> destination, int index) => destination[index] = value.Narrow;

    public static WideLane Sqrt(WideLane value) => Math.Sqrt(value.Narrow);

    public static WideLane Abs(WideLane value) => value.Value.Mantissa < 0 ? -value : value;

    public static WideLane Min(WideLane left, WideLane right) => Math.Min(left.Narrow, right.Narrow);

    public static WideLane Max(WideLane left, WideLane right) => Math.Max(left.Narrow, right.Narrow);

    public static WideLane Exp(WideLane value) => Math.Exp(value.Narrow);

    public static WideLane Log(WideLane value) => Math.Log(value.Narrow);

    public static WideLane MultiplyAdd(WideLane left, WideLane right, WideLane addend) => left * right + addend;

    public static WideLane Select(WideLane mask, WideLane whenSet, WideLane whenClear) => mask.IsSet ? whenSet : whenClear;

    public static WideLane LessThan(WideLane left, WideLane right) => Mask(left.Narrow < right.Narrow);

    public static WideLane LessThanOrEqual(WideLane left, WideLane right) => Mask(left.Narrow <= right.Narrow);

    public static WideLane Equal(WideLane left, WideLane right) => Mask(left.Narrow == right.Narrow);

    public static bool Any(WideLane mask) => mask.IsSet;

    public static double Sum(WideLane value) => value.Narrow;

    static WideLane ILanes<WideLane>.SplitExponent(WideLane value, out WideLane exponent) =>
        throw new NotSupportedException("Only the kernel splits exponents, and it never runs on this lane.");

    private static WideLane Mask(bool isSet) => isSet ? 1 : 0;

    static unsafe void ILanes<WideLane>.AddProduct(ref WideLane sum, WideLane factor, void* values) => sum += factor * *(double*)values;
}
