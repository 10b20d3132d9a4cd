namespace HypDsl;

/// <summary>
/// Anderson acceleration: a multi-secant method for a zero of a residual r(x) = Φ(x) − x, where Φ need not
/// contract.
/// </summary>
internal sealed class Anderson
{
    private const int MaxMemory = 40;

    private readonly ThinQr _factors = new();
    private double[] _history = [];
    private double[] _vectors = [];
    private int _length;
    private int _memory;
    private int _steps;
    private double _firstStep;
    private double _mixing;

    /// <summary>
    /// Starts afresh. The first step, which knows nothing of Φ's scale, is at most <paramref name="firstStep"/> long.
    /// </summary>
    public void Reset(int length, double firstStep)
    {
        (_length, _memory, _steps, _firstStep) = (length, Math.Min(length, MaxMemory), 0, firstStep);
        Buffers.Reserve(ref _history, 2 * (_memory + 1) * length);
        Buffers.Reserve(ref _vectors, 2 * length);
    }

    /// <summary>Replaces x with the next point to try. The residual is overwritten.</summary>
    public void Advance(Span<double> x, Span<double> residual)
    {
        Span<double> change = _vectors.AsSpan(0, _length), weights = _vectors.AsSpan(_length, _length);
        x.CopyTo(Past(_steps, 0));
        residual.CopyTo(Past(_steps, 1));
        if (_steps == 0)
            _mixing = Math.Min(0.25, _firstStep / Euclid.Norm(residual));

        // Newest first, so that it is the stale secants that are left out once they stop being independent.
        _factors.Reset(_length, _memory);
        for (int step = _steps; step > 0 && _factors.Count < _memory; step--)
        {
            Euclid.Combine(1, Past(step, 1), -1, Past(step - 1, 1), change);
            double size = Euclid.Norm(change), outside = _factors.Split(change, weights);
            if (!(outside > 1e-4 * size))
                break;

            _factors.Append(change, outside, weights);
            if (step == _steps)
            {
                Euclid.Combine(1, x, -1, Past(step - 1, 0), change);
                _mixing = Math.Min(1, Euclid.Norm(change) / size);
            }
        }

        _factors.Split(residual, weights);
        _factors.Solve(weights);
        for (int j = 0; j < _factors.Count; j++)
        {
            Euclid.Combine(1, Past(_steps - j, 0), -1, Past(_steps - j - 1, 0), change);
            Euclid.AddScaled(-weights[j], change, x);
        }

        Euclid.AddScaled(_mixing, residual, x);
        _steps++;
    }

    /// <summary>The point (part 0) or the residual (part 1) of a recent step.</summary>
    private Span<double> Past(int step, int part) => _history.AsSpan((2 * (step % (_memory + 1)) + part) * _length, _length);
}
