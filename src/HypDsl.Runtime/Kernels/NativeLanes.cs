using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>The platform's own vector: 256 bits with AVX2, 128 on Arm, and software where intrinsics are off.</summary>
internal readonly struct NativeLanes(Vector<double> lanes) : ILanes<NativeLanes>
{
    private readonly Vector<double> _lanes = lanes;

    public static int Count => Vector<double>.Count;

    static NativeLanes ILanes<NativeLanes>.Indices
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Vector<double>.Indices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator NativeLanes(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes left, NativeLanes right) => new(left._lanes + right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes left, NativeLanes right) => new(left._lanes - right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes left, NativeLanes right) => new(left._lanes * right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator /(NativeLanes left, NativeLanes right) => new(left._lanes / right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator &(NativeLanes left, NativeLanes right) => new(left._lanes & right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator |(NativeLanes left, NativeLanes right) => new(left._lanes | right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes value) => new(-value._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator ~(NativeLanes mask) => new(~mask._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Load(ReadOnlySpan<double> values, int index) =>
        (ulong)(uint)index + (uint)Count <= (uint)values.Length
            ? Unsafe.ReadUnaligned<NativeLanes>(in Unsafe.As<double, byte>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), index)))
            : LaneKernels.LoadTail<NativeLanes>(values, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(NativeLanes value, Span<double> destination, int index) => value._lanes.CopyTo(destination[index..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes value) => new(Vector.SquareRoot(value._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Abs(NativeLanes value) => new(Vector.Abs(value._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Exp(NativeLanes value) => new(Vector.Exp(value._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Log(NativeLanes value) => new(Vector.Log(value._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Min(NativeLanes left, NativeLanes right) => new(Vector.Min(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Max(NativeLanes left, NativeLanes right) => new(Vector.Max(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes MultiplyAdd(NativeLanes left, NativeLanes right, NativeLanes addend) =>
        new(Vector.MultiplyAddEstimate(left._lanes, right._lanes, addend._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Select(NativeLanes mask, NativeLanes whenSet, NativeLanes whenClear) =>
        new(Vector.ConditionalSelect(mask._lanes, whenSet._lanes, whenClear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes LessThan(NativeLanes left, NativeLanes right) => new(Vector.LessThan<double>(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes LessThanOrEqual(NativeLanes left, NativeLanes right) =>
        new(Vector.LessThanOrEqual<double>(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Equal(NativeLanes left, NativeLanes right) => new(Vector.Equals<double>(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(NativeLanes mask) => mask._lanes.As<double, long>() != Vector<long>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(NativeLanes value) =>
        Count == Vector256<double>.Count ? LaneKernels.Sum(value._lanes.AsVector256()) : Vector.Sum(value._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static NativeLanes ILanes<NativeLanes>.SplitExponent(NativeLanes value, out NativeLanes exponent)
    {
        var bits = value._lanes.As<double, long>();
        var power = (bits - Vector.Create(LaneKernels.RootHalfBits)) >>> 52;
        exponent = new((power + Vector.Create(LaneKernels.IntegerBiasBits)).As<long, double>() - Vector.Create(LaneKernels.IntegerBias));
        return new((bits - (power << 52)).As<long, double>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static unsafe void ILanes<NativeLanes>.AddProduct(ref NativeLanes sum, NativeLanes factor, void* values) =>
        Unsafe.AsRef(in sum._lanes) = Vector.MultiplyAddEstimate(factor._lanes, Vector.Load((double*)values), sum._lanes);
}
