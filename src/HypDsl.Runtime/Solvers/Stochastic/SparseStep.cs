using System.Runtime.CompilerServices;
using HypDsl.CompilerServices;
using HypDsl.Kernels;

namespace HypDsl;

/// <summary>
/// Moves the points that a batch touched, and no others. Each thread owns some of the points and reads all terms in order, so a
/// point's gradient is summed in the same order however many threads there are.
/// </summary>
internal sealed class SparseStep(Region region, double[] place, StochasticOptions options) : SharedWork
{
    /// <summary>Adam's β₂. A point counts only the steps that touch it, which may be few, so its memory is shorter than is usual.</summary>
    private const double SquareDecay = 0.99;

    /// <summary>The longest step, in units of 1/√κ. Coordinates grow exponentially with it.</summary>
    private const double MaxStep = 1;

    /// <summary>Points are dealt to the threads in runs of 2⁶, so that they seldom write to one cache line.</summary>
    private const int RunBits = 6;

    private const int LeastRowsPerThread = 1024;

    /// <summary>A point is prefetched this many moves ahead, which is about how long memory takes to answer.</summary>
    private const int Lookahead = 3;

    private readonly Domain _domain = region.Domain;
    private readonly double[] _gradient = new double[region.Domain.TangentLength];
    private readonly double[] _momentum =
        new double[options is { Method: StochasticMethod.Adam, Momentum: > 0 } ? region.Domain.TangentLength : 0];
    private readonly Moments[] _moments = new Moments[region.Domain.Count];
    private readonly bool[] _isTouched = new bool[region.Domain.Count];
    private readonly List<int>[] _touched =
        [.. Enumerable.Range(0, Math.Min(options.MaxThreads, Environment.ProcessorCount)).Select(_ => new List<int>())];
    private readonly byte[] _owners = new byte[(region.Domain.Count >> RunBits) + 1];
    private TermBatch _batch = null!;
    private double _rate;
    private int _threads;
    private bool _metNonFinite;
    private bool _leftRange;

    /// <summary>Returns null, or why the run cannot go on. A point that cannot be moved stays where it was.</summary>
    public SolverStatus? Take(TermBatch batch, double rate)
    {
        (_batch, _rate) = (batch, rate);
        if (_threads == 0)
            DealPoints();
        Share(_threads, options.MaxThreads);
        return _metNonFinite ? SolverStatus.NonFinite : _leftRange ? SolverStatus.Unbounded : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void RunChunk(int chunk)
    {
        int n = _domain.Space.Dimension;
        var touched = _touched[chunk];
        touched.Clear();
        foreach (var result in _batch.Results)
        {
            var points = result.Points;
            for (int k = 0; k < points.Length; k++)
            {
                int point = points[k];
                if (_owners[point >> RunBits] != chunk || region.IsPinned(point))
                    continue;
                Euclid.AddScaled(1, result.Gradients.AsSpan(k * (n + 1), n), _gradient.AsSpan(point * n, n));
                if (!_isTouched[point])
                    touched.Add(point);
                _isTouched[point] = true;
            }
        }

        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], 2 * (n + 1));
        for (int k = 0; k < touched.Count; k++)
        {
            int point = touched[k];
            if (k + Lookahead < touched.Count)
                Prefetch(touched[k + Lookahead]);
            Move(point, scratch.Span[..(n + 1)], scratch.Span[(n + 1)..]);
            _domain.Part(_gradient, point).Clear();
            _isTouched[point] = false;
        }
    }

    private void Prefetch(int point)
    {
        Prefetcher.FetchEnds(_moments.AsSpan(point, 1));
        Prefetcher.FetchEnds(_domain.Coordinates(place, point));
        if (_momentum.Length > 0)
            Prefetcher.FetchEnds(_domain.Part(_momentum, point));
    }

    private void DealPoints()
    {
        int rows = 0;
        foreach (var result in _batch.Results)
            rows += result.Points.Length;
        _threads = Math.Clamp(rows / LeastRowsPerThread, 1, Math.Min(_touched.Length, byte.MaxValue));
        for (int run = 0; run < _owners.Length; run++)
            _owners[run] = (byte)(run % _threads);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int point, Span<double> free, Span<double> next)
    {
        var direction = _domain.Part(_gradient, point);
        double square = Euclid.Dot(direction, direction), scale = _rate;
        if (!double.IsFinite(square))
        {
            _metNonFinite = true;
            return;
        }

        if (options.Method == StochasticMethod.Adam)
            scale *= _domain.Unit * _moments[point].Observe(square, options.Momentum);
        if (_momentum.Length > 0)
        {
            var momentum = _domain.Part(_momentum, point);
            Euclid.Combine(options.Momentum, momentum, 1 - options.Momentum, direction, momentum);
            direction = momentum;
            square = Euclid.Dot(direction, direction);
        }

        if (square == 0)
            return;
        var p = _domain.Point(place, point);
        Hyperboloid.Exp(p, direction, -Math.Min(scale, MaxStep * _domain.Unit / Math.Sqrt(square)), free);
        if (!Hyperboloid.IsHeld(new(_domain.Space, free)))
        {
            _leftRange = true;
            return;
        }

        region.Project(point, new(_domain.Space, free), next);
        if (_momentum.Length > 0)
            Hyperboloid.Transport(p, new(_domain.Space, next), direction);
        next.CopyTo(_domain.Coordinates(place, point));
    }

    /// <summary>What Adam knows of one point: its mean squared gradient, and how much weight its two running means have gathered.</summary>
    private struct Moments
    {
        private double _square;
        private double _squareWeight;
        private double _directionWeight;

        /// <summary>Returns the factor that brings the running mean of the gradients to about unit length.</summary>
        public double Observe(double square, double momentum)
        {
            _square += (1 - SquareDecay) * (square - _square);
            _squareWeight += (1 - SquareDecay) * (1 - _squareWeight);
            _directionWeight += (1 - momentum) * (1 - _directionWeight);
            return _square > 0 ? Math.Sqrt(_squareWeight) / (Math.Sqrt(_square) * _directionWeight) : 0;
        }
    }
}
