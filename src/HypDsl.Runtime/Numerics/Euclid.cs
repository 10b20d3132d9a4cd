using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HypDsl;

/// <summary>
/// Vector arithmetic on spans. Most calls are on two or three numbers, so these inline to a short loop
/// where a general-purpose library would dispatch. A destination may be one of the inputs.
/// </summary>
internal static class Euclid
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    private static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        if (x.Length >= 2 * Width)
            return LongDot(x, y);

        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>The length of <paramref name="x"/>, also where its square overflows or underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Norm(ReadOnlySpan<double> x) => Norm(x, Dot(x, x));

    /// <summary>The same, where the square has been computed already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Norm(ReadOnlySpan<double> x, double square) =>
        square is > 1e-280 and < 1e300 ? Math.Sqrt(square) : RescaledNorm(x);

    /// <summary>Writes y − x, and in the same sweep finds its products with x and with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Along, double Square) Subtract(ReadOnlySpan<double> y, ReadOnlySpan<double> x, Span<double> difference)
    {
        y = y[..x.Length];
        difference = difference[..x.Length];
        double along = 0, square = 0;
        int whole = x.Length & -Width;
        if (whole > 0)
        {
            // Adding apart from multiplying halves the time that each round waits for the last.
            Vector<double> alongs = default, squares = default;
            for (nint k = 0; k < whole; k += Width)
            {
                Vector<double> from = Load(x, k), step = Load(y, k) - from;
                Store(step, difference, k);
                alongs += from * step;
                squares += step * step;
            }

            (along, square) = (Vector.Sum(alongs), Vector.Sum(squares));
        }

        for (int i = whole; i < x.Length; i++)
        {
            double from = x[i], step = difference[i] = y[i] - from;
            along += from * step;
            square += step * step;
        }

        return (along, square);
    }

    /// <summary>destination = a·x + b·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> destination)
    {
        y = y[..x.Length];
        destination = destination[..x.Length];
        int whole = x.Length & -Width;
        for (nint k = 0; k < whole; k += Width)
            Store(a * Load(x, k) + b * Load(y, k), destination, k);
        for (int i = whole; i < x.Length; i++)
            destination[i] = a * x[i] + b * y[i];
    }

    /// <summary>destination += a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> destination) =>
        Combine(a, x, 1, destination, destination);

    /// <summary>destination = a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> destination)
    {
        destination = destination[..x.Length];
        int whole = x.Length & -Width;
        for (nint k = 0; k < whole; k += Width)
            Store(a * Load(x, k), destination, k);
        for (int i = whole; i < x.Length; i++)
            destination[i] = a * x[i];
    }

    /// <summary>destination = x / divisor. Unlike scaling by the reciprocal, it normalises an axis exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Divide(ReadOnlySpan<double> x, double divisor, Span<double> destination)
    {
        destination = destination[..x.Length];
        int whole = x.Length & -Width;
        for (nint k = 0; k < whole; k += Width)
            Store(Load(x, k) / divisor, destination, k);
        for (int i = whole; i < x.Length; i++)
            destination[i] = x[i] / divisor;
    }

    /// <summary>Takes the part along <paramref name="unit"/> out of <paramref name="x"/>, and returns its signed length.</summary>
    public static double RemoveComponent(ReadOnlySpan<double> unit, Span<double> x)
    {
        double along = Dot(unit, x);
        AddScaled(-along, unit, x);
        return along;
    }

    /// <summary>The product of two derivatives, in which zero beats infinity and NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Chain(double outer, double inner) => outer == 0 || inner == 0 ? 0 : outer * inner;

    /// <summary>√(a² + b²) without overflow, and faster than <see cref="double.Hypot"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Hypot(double a, double b)
    {
        double square = a * a + b * b;
        return square is > 1e-280 and < 1e300 ? Math.Sqrt(square) : double.Hypot(a, b);
    }

    /// <summary>Writes one of a fixed series of unit vectors that favour no axis, for when any direction will do.</summary>
    public static void Oblique(Span<double> unit, int variant = 0)
    {
        for (int i = 0; i < unit.Length; i++)
            unit[i] = Math.Sin((i + 1) * (1 + variant * (i + Math.E)));
        Divide(unit, Norm(unit), unit);
    }

    /// <summary>Writes the same numbers every time, spread as if at random, each between ½ and 3/2 in size.</summary>
    public static void Scatter(Span<double> values)
    {
        // Knuth's linear congruential generator, of which only the high bits are used.
        ulong state = 1;
        foreach (ref double value in values)
        {
            state = unchecked(state * 6364136223846793005 + 1442695040888963407);
            double uniform = (long)state / -(double)long.MinValue;
            value = uniform + Math.CopySign(0.5, uniform);
        }
    }

    /// <summary>Whether every entry is +0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(ReadOnlySpan<double> x) => !MemoryMarshal.Cast<double, long>(x).ContainsAnyExcept(0);

    /// <summary>The index of the first NaN or infinity, or −1.</summary>
    public static int FirstNonFinite(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]))
                return i;
        }

        return -1;
    }

    private static double LongDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // Four sums, so that no addition waits for the one before it.
        Vector<double> first = default, second = default, third = default, fourth = default;
        nint i = 0;
        for (; i <= x.Length - 4 * Width; i += 4 * Width)
        {
            first = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), first);
            second = Vector.MultiplyAddEstimate(Load(x, i + Width), Load(y, i + Width), second);
            third = Vector.MultiplyAddEstimate(Load(x, i + 2 * Width), Load(y, i + 2 * Width), third);
            fourth = Vector.MultiplyAddEstimate(Load(x, i + 3 * Width), Load(y, i + 3 * Width), fourth);
        }

        if (i <= x.Length - 2 * Width)
        {
            first = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), first);
            second = Vector.MultiplyAddEstimate(Load(x, i + Width), Load(y, i + Width), second);
            i += 2 * Width;
        }

        double sum = Vector.Sum(first + third + (second + fourth));
        for (int rest = (int)i; rest < x.Length; rest++)
            sum += x[rest] * y[rest];
        return sum;
    }

    private static double RescaledNorm(ReadOnlySpan<double> x)
    {
        if (IsZero(x))
            return 0;

        double largest = 0, sum = 0;
        foreach (double entry in x)
            largest = Math.Max(largest, Math.Abs(entry));
        if (largest == 0 || !double.IsFinite(largest))
            return largest;

        foreach (double entry in x)
            sum += entry / largest * (entry / largest);
        return largest * Math.Sqrt(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, nint index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> value, Span<double> x, nint index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);
}
