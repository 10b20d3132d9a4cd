using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>
/// L-BFGS on the residual of the projected gradient step, scaled point by point (after Stella, Themelis, Sopasakis and Patrinos, "A simple
/// and efficient algorithm for nonlinear model predictive control", 2017). Inside its set a point's residual is its gradient. On the
/// boundary it is the part of the gradient along it. Every trial is projected.
/// </summary>
internal sealed class QuasiNewton(PosedProblem problem, Journal journal)
{
    /// <summary>The longest step of any point, in units of 1/√κ.</summary>
    private const double MaxStep = 4;

    /// <summary>A direction from the memory is given up when it has to be cut to less than this share.</summary>
    private const double LeastFraction = 1e-3;

    /// <summary>Where a step meets no upward curvature, the next is this many times as long.</summary>
    private const double Lengthening = 4;

    /// <summary>The scales are renewed in iterations 1, 2, 4 and so on, and then this often.</summary>
    private const int RescalingPeriod = 32;

    private readonly SecantMemory _memory = new(problem.Domain.TangentLength);
    private readonly CurvatureScales _scales = new(problem.Domain, trustsHints: problem.Cost.IsConvex, problem.Cost.StrongConvexity);
    private readonly double[] _residual = new double[problem.Domain.TangentLength];
    private Iterate _current = new(problem.Domain);
    private Iterate _trial = new(problem.Domain);

    /// <summary>
    /// The multiple of the inverse scales that serves as the inverse Hessian where the memory is silent.
    /// </summary>
    private double _factor = 1;

    private double _stationarityBound;
    private double _lastStep;

    /// <summary>Where the caller puts the start, evaluated, before a run.</summary>
    public Iterate Start => _current;

    private Domain Domain => problem.Domain;

    public SolverStatus Run(Referee referee)
    {
        _memory.Clear();
        _lastStep = double.PositiveInfinity;
        for (int iteration = 0; ; iteration++)
        {
            if (int.IsPow2(iteration) || iteration % RescalingPeriod == 0)
            {
                _scales.Update(_current);
                _stationarityBound = FindResidual(_current, _residual);
            }

            if (referee.Check(_current, _stationarityBound, _lastStep, _trial) is { } verdict)
                return verdict;
            var status = Search(referee);
            if (status == SolverStatus.Stalled && !_memory.IsEmpty)
            {
                _memory.Clear();
                _factor = 1;
                status = Search(referee);
            }

            if (status is { } end)
                return end;
        }
    }

    /// <summary>Writes an iterate's residual, sets its stationarity, and returns a bound on that which allows for rounding.</summary>
    private double FindResidual(Iterate at, Span<double> residual)
    {
        at.Gradient.CopyTo(residual);
        int length = Domain.Space.Dimension + 1;
        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], 2 * length);
        Span<double> free = scratch.Span[..length], nearest = scratch.Span[length..];
        double rounding = 0;
        for (int i = 0; i < Domain.Count && problem.Region.Projects; i++)
        {
            var p = Domain.Point(at.Place, i);
            var part = Domain.Part(residual, i);
            double steepness = Euclid.Norm(part), stepSize = Math.Min(1 / _scales[i], Domain.Unit / steepness);
            if (steepness == 0 || problem.Region.SetOf(i) is null)
                continue;
            Hyperboloid.Exp(p, part, -stepSize, free);
            if (!problem.Region.Project(i, new(Domain.Space, free), nearest))
                continue;
            Hyperboloid.Log(p, new(Domain.Space, nearest), part);
            Euclid.Divide(part, -stepSize, part);
            rounding = Euclid.Hypot(rounding, Math.Min(steepness, Hyperboloid.Resolution(p) / stepSize));
        }

        at.Stationarity = Euclid.Norm(residual);
        return at.Stationarity + rounding;
    }

    /// <summary>The quasi-Newton step, with enough of the force on each boundary to keep its point there.</summary>
    private void FindDirection(Span<double> direction)
    {
        Euclid.Scale(-1, _residual, direction);
        _memory.Apply(direction, _scales, _factor);
        problem.Region.HoldPinned(direction);
        using var force = new Scratch(stackalloc double[Scratch.StackLength], Domain.Space.Dimension);
        for (int i = 0; i < Domain.Count && problem.Region.Projects; i++)
        {
            Euclid.Combine(1, Domain.Part(_residual, i), -1, Domain.Part(_current.Gradient, i), force.Span);
            var part = Domain.Part(direction, i);
            if (Euclid.Norm(force.Span) is > 0 and double strength)
                Euclid.AddScaled(Math.Min(1 / _scales[i], 2 * Euclid.Norm(part) / strength), force.Span, part);
        }
    }

    private SolverStatus? Search(Referee referee)
    {
        Span<double> direction = problem.SpareTangent(1), step = problem.SpareTangent(2), residual = problem.SpareTangent(3);
        FindDirection(direction);
        double reach = Domain.Reach(_current.Place, direction), first = Math.Min(1, MaxStep * Domain.Unit / reach);
        for (double fraction = first; IsWorthTrying(fraction);)
        {
            if (problem.Step(_current.Place, direction, fraction, _trial.Place) is null)
                return SolverStatus.Unbounded;
            double length = Domain.Log(_current.Place, _trial.Place, step), slope = Euclid.Dot(_residual, step);
            if (length == 0)
                break;
            problem.Evaluate(_trial);
            if (double.IsNegativeInfinity(_trial.Value))
                return SolverStatus.Unbounded;

            double bound = _trial.IsFinite ? FindResidual(_trial, residual) : double.NaN;
            double change = _trial.Value - _current.Value;
            double endSlope = _trial.IsFinite ? Euclid.Dot(residual, step) : double.NaN;
            referee.Observe(_current, _trial, (endSlope - slope) / length / length);
            if (slope < 0 && Rounding.Descends(change, LineSearch.Armijo * slope, (slope + endSlope) / 2, _current.Noise))
            {
                (_stationarityBound, _lastStep) = (bound, length);
                Accept(step, residual, endSlope - slope);
                return null;
            }

            if (journal.Interruption is { } interruption)
                return interruption;
            fraction *= LineSearch.Shortening(slope, change, endSlope);
        }

        return SolverStatus.Stalled;

        bool IsWorthTrying(double fraction)
        {
            bool canMove = fraction * reach > Euclid.Epsilon * Domain.Unit;
            return canMove && (_memory.IsEmpty || fraction > LeastFraction * first);
        }
    }

    private void Accept(Span<double> step, Span<double> residual, double product)
    {
        var change = problem.SpareTangent(1);
        Euclid.Combine(1, residual, -1, _residual, change);
        residual.CopyTo(_residual);
        _scales.Observe(step, change);
        if (_memory.TryAdd(step, change, product))
        {
            _factor = product / _scales.Square(change);
        }
        else
        {
            _memory.Clear();
            _factor *= Lengthening;
        }

        (_current, _trial) = (_trial, _current);
    }
}
