namespace HypDsl;

/// <summary>
/// The shortest k with aᵢ·k ≤ cᵢ for all i, by the dual active-set method of Goldfarb and Idnani. Rows should be
/// about one long or shorter. They may repeat, depend on each other and outnumber the dimensions.
/// </summary>
internal sealed class LeastDistance
{
    private readonly ThinQr _factors = new();

    // Coordinate j of all rows lies together, so that the search for a violated row is a few long vector loops.
    private double[] _rows = [];
    private double[] _bounds = [];
    private double[] _violations = [];
    private double[] _vectors = [];
    private int[] _active = [];
    private bool[] _settled = [];
    private int _dimension;
    private int _count;

    /// <summary>The right-hand sides cᵢ. Changing them and solving again starts from the last active set.</summary>
    public Span<double> Bounds => _bounds.AsSpan(0, _count);

    /// <summary>The solution, k = −Σλᵢaᵢ.</summary>
    public Span<double> Point => Vector(0);

    /// <summary>The rows that hold with equality.</summary>
    public ReadOnlySpan<int> Active => _active.AsSpan(0, _factors.Count);

    /// <summary>The λᵢ ≥ 0 of the active rows.</summary>
    public Span<double> Multipliers => Vector(1)[.._factors.Count];

    public void Reset(int dimension, int count)
    {
        (_dimension, _count) = (dimension, count);
        _factors.Reset(dimension, count);
        Buffers.Reserve(ref _rows, dimension * count);
        Buffers.Reserve(ref _bounds, count);
        Buffers.Reserve(ref _violations, count);
        Buffers.Reserve(ref _settled, count);
        Buffers.Reserve(ref _active, dimension);
        Buffers.Reserve(ref _vectors, 5 * dimension);
    }

    public void SetRow(int index, ReadOnlySpan<double> row, double bound)
    {
        for (int j = 0; j < row.Length; j++)
            _rows[j * _count + index] = row[j];
        _bounds[index] = bound;
    }

    public void GetRow(int index, Span<double> row)
    {
        for (int j = 0; j < _dimension; j++)
            row[j] = _rows[j * _count + index];
    }

    /// <summary>Returns false when no k within <paramref name="limit"/> satisfies the rows.</summary>
    /// <param name="noise">Rows this close to dependent count as dependent, and may then disagree by this much.</param>
    /// <param name="limit">The length beyond which the solution is of no interest.</param>
    public bool Solve(double noise, double limit)
    {
        _settled.AsSpan(0, _count).Clear();
        foreach (int index in Active)
            _settled[index] = true;
        SolveActiveRows();

        // Each round lengthens k, so only rounding could make it cycle.
        for (int round = 0; round < 100 + 20 * (_dimension + _count); round++)
        {
            if (MostViolated() is not (>= 0 and int row))
            {
                SolveActiveRows();
                return true;
            }

            if (!Enforce(row, noise) || Euclid.Norm(Point) > limit)
                return false;
        }

        throw IllConditioned();
    }

    /// <summary>Solves rows that are exact up to their last digits and known to have a solution.</summary>
    public void SolveFeasible()
    {
        if (!Solve(64 * Hyperboloid.Epsilon, double.PositiveInfinity))
            throw IllConditioned();
    }

    private static ArithmeticException IllConditioned() =>
        new("The active-set method did not settle: the constraints are too ill-conditioned for doubles.");

    private Span<double> Vector(int index) => _vectors.AsSpan(index * _dimension, _dimension);

    /// <summary>Recomputes k and λ from the active rows alone, dropping those whose multipliers come out negative.</summary>
    private void SolveActiveRows()
    {
        while (true)
        {
            var values = Multipliers;
            for (int j = 0; j < values.Length; j++)
                values[j] = _bounds[_active[j]];
            _factors.SolveTransposed(values);
            _factors.Expand(values, Point);
            _factors.Solve(values);
            Euclid.Scale(-1, values, values);

            int worst = -1;
            for (int j = 0; j < values.Length; j++)
                worst = values[j] < (worst < 0 ? 0 : values[worst]) ? j : worst;
            if (worst < 0)
                return;
            Release(worst);
        }
    }

    private int MostViolated()
    {
        var violations = _violations.AsSpan(0, _count);
        var point = Point;
        Euclid.Scale(-1, Bounds, violations);
        for (int j = 0; j < point.Length; j++)
            Euclid.AddScaled(point[j], _rows.AsSpan(j * _count, _count), violations);

        int worst = -1;
        double largest = 2 * Hyperboloid.Epsilon * Euclid.Norm(point);
        for (int i = 0; i < violations.Length; i++)
        {
            if (violations[i] > largest && !_settled[i])
                (worst, largest) = (i, violations[i]);
        }

        return worst;
    }

    /// <summary>Raises a violated row's multiplier until the row holds, releasing the active rows it relieves.</summary>
    private bool Enforce(int row, double noise)
    {
        Span<double> outside = Vector(2), inside = Vector(3), relief = Vector(4);
        for (double multiplier = 0; ;)
        {
            GetRow(row, outside);
            double violation = Euclid.Dot(outside, Point) - _bounds[row], length = _factors.Split(outside, inside);
            inside.CopyTo(relief);
            _factors.Solve(relief);

            bool dependent = length <= noise;
            if (dependent && multiplier == 0 && violation <= noise / 16)
                return _settled[row] = true;

            double step = dependent ? double.PositiveInfinity : Math.Max(0, violation) / (length * length);
            var multipliers = Multipliers;
            int relieved = -1;
            for (int j = 0; j < multipliers.Length; j++)
            {
                if (relief[j] > noise && multipliers[j] < step * relief[j])
                    (relieved, step) = (j, Math.Max(0, multipliers[j]) / relief[j]);
            }

            // The row contradicts the active ones, unless rounding explains the gap.
            if (double.IsInfinity(step))
            {
                bool explained = violation <= noise * (1 + Euclid.Norm(relief[..multipliers.Length]));
                SolveActiveRows();
                return _settled[row] = explained;
            }

            Euclid.AddScaled(dependent ? 0 : -step, outside, Point);
            Euclid.AddScaled(-step, relief[..multipliers.Length], multipliers);
            multiplier += step;
            if (relieved < 0)
            {
                _active[_factors.Count] = row;
                _factors.Append(outside, length, inside);
                Multipliers[^1] = multiplier;
                return _settled[row] = true;
            }

            Release(relieved);
        }
    }

    private void Release(int position)
    {
        _settled[_active[position]] = false;
        Active[(position + 1)..].CopyTo(_active.AsSpan(position));
        Multipliers[(position + 1)..].CopyTo(Multipliers[position..]);
        _factors.RemoveAt(position);
    }
}
