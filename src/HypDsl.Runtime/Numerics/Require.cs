using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace HypDsl;

/// <summary>Argument checks, each naming the argument and the cause.</summary>
internal static class Require
{
    public static void Finite(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!double.IsFinite(value))
            RefuseNonFinite(name, value);
    }

    public static void Positive(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!(value > 0 && double.IsFinite(value)))
            OutOfRange(name, value, "must be positive and finite");
    }

    public static void NonNegative(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!(value >= 0 && double.IsFinite(value)))
            OutOfRange(name, value, "must be finite and not negative");
    }

    public static void Finite(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        if (Euclid.FirstNonFinite(values) is >= 0 and int index)
            throw new NonFiniteException(name, $"{name}[{index}] is {values[index]}, but every entry must be finite.");
    }

    /// <summary>Returns the Euclidean length of a vector that must be finite and not zero.</summary>
    public static double Direction(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        double length = Euclid.Norm(values);
        if (!(length > 0 && double.IsFinite(length)))
        {
            Finite(values, name);
            Fail(name, $"{name} must have a finite length above zero, but its length is {length}.");
        }

        return length;
    }

    public static void Length(
        ReadOnlySpan<double> values,
        int expected,
        string meaning,
        [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        if (values.Length != expected)
            Fail(name, $"{name} has {values.Length} entries, but {expected} are needed: {meaning}.");
    }

    [DoesNotReturn]
    public static void OutOfRange(string? name, double value, string rule) =>
        throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} {rule}, but is {value}."));

    [DoesNotReturn]
    public static void Fail(string? name, FormattableString cause) =>
        throw new ArgumentException(FormattableString.Invariant(cause), name);

    [DoesNotReturn]
    private static void RefuseNonFinite(string? name, double value) =>
        throw new NonFiniteException(name, $"{name} must be finite, but is {value}.");
}
