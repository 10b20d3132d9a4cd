namespace HypDsl;

/// <summary>
/// The QR factors of a few columns that come and go. Active-set methods change one column at a time inside a solver's
/// iteration, where a dense library would factor again and allocate.
/// </summary>
internal sealed class ThinQr
{
    private double[] _basis = [];
    private double[] _triangle = [];
    private int _length;
    private int _stride;

    public int Count { get; private set; }

    public void Reset(int length, int maxColumns)
    {
        (_length, _stride, Count) = (length, Math.Min(length, maxColumns), 0);
        Buffers.Reserve(ref _basis, _stride * length);
        Buffers.Reserve(ref _triangle, _stride * _stride);
    }

    /// <summary>Replaces a vector with its part outside the columns' span, writes Qᵀ·vector, and returns that part's length.</summary>
    public double Split(Span<double> vector, Span<double> inside)
    {
        for (int j = 0; j < Count; j++)
            inside[j] = Euclid.RemoveComponent(Basis(j), vector);

        // A second sweep removes what rounding left of a nearly dependent vector.
        for (int j = 0; j < Count; j++)
            inside[j] += Euclid.RemoveComponent(Basis(j), vector);
        return Count == _length ? 0 : Euclid.Norm(vector);
    }

    /// <summary>Appends the column that <see cref="Split"/> has just taken apart.</summary>
    public void Append(ReadOnlySpan<double> outside, double length, ReadOnlySpan<double> inside)
    {
        Euclid.Divide(outside, length, Basis(Count));
        inside[..Count].CopyTo(Column(Count));
        Column(Count)[Count] = length;
        Count++;
    }

    public void RemoveAt(int index)
    {
        Count--;
        for (int j = index; j < Count; j++)
            Column(j + 1).CopyTo(Column(j));

        for (int j = index; j < Count; j++)
        {
            double length = Euclid.Hypot(Column(j)[j], Column(j)[j + 1]), cos = Column(j)[j] / length, sin = Column(j)[j + 1] / length;
            for (int k = j; k < Count; k++)
                Rotate(ref Column(k)[j], ref Column(k)[j + 1], cos, sin);

            Span<double> upper = Basis(j), lower = Basis(j + 1);
            for (int i = 0; i < upper.Length; i++)
                Rotate(ref upper[i], ref lower[i], cos, sin);
        }
    }

    /// <summary>values ← R⁻¹·values.</summary>
    public void Solve(Span<double> values)
    {
        for (int j = Count - 1; j >= 0; j--)
        {
            values[j] /= Column(j)[j];
            Euclid.AddScaled(-values[j], Column(j)[..j], values);
        }
    }

    /// <summary>values ← R⁻ᵀ·values.</summary>
    public void SolveTransposed(Span<double> values)
    {
        for (int j = 0; j < Count; j++)
            values[j] = (values[j] - Euclid.Dot(Column(j)[..j], values)) / Column(j)[j];
    }

    /// <summary>destination = Q·coefficients.</summary>
    public void Expand(ReadOnlySpan<double> coefficients, Span<double> destination)
    {
        destination.Clear();
        for (int j = 0; j < Count; j++)
            Euclid.AddScaled(coefficients[j], Basis(j), destination);
    }

    private static void Rotate(ref double a, ref double b, double cos, double sin) => (a, b) = (cos * a + sin * b, cos * b - sin * a);

    private Span<double> Basis(int index) => _basis.AsSpan(index * _length, _length);

    private Span<double> Column(int index) => _triangle.AsSpan(index * _stride, _stride);
}
