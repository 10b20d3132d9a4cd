using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>
/// The projection on any intersection. Its affine parts stay exact, and each other part is replaced by the cuts
/// gathered so far; the projection on that outer set is cut off in turn until it lies in every part.
/// </summary>
internal sealed class CuttingPlanes
{
    /// <summary>
    /// How far from the iterate the stand-in for a far point lies, in units of 1/√κ: near, because cuts need every
    /// digit.
    /// </summary>
    public const double StandInDistance = 1.25;

    private readonly AffineProjector _projector = new();
    private readonly CutBundle _bundle = new();
    private readonly BoundaryPolish _polish = new();
    private double[] _memories = [];

    private enum CutOutcome
    {
        Found,
        Empty,
        Stuck,
    }

    /// <summary>Returns false when the parts have no point in common.</summary>
    public bool TryProject(SetParts parts, PointSpan p, Span<double> destination)
    {
        if (parts is { Affine.Count: 0, Others: [not SublevelSet and var only] })
        {
            only.Project(p, destination);
            return true;
        }

        // Where parts only just meet, the rounding in their cuts can leave nothing. Blurred cuts still give a member.
        var outcome = Converge(parts, p, blur: 0, destination);
        if (outcome != CutOutcome.Found)
            outcome = Converge(parts, p, blur: 0.125, destination);
        return outcome != CutOutcome.Stuck
            ? outcome == CutOutcome.Found
            : throw new ArithmeticException(
                $"The projection of {p.ToPoint()} did not converge. Check that every part of the set is convex.");
    }

    /// <summary>The blur is the share of the membership slack by which cuts are backed off.</summary>
    private CutOutcome Converge(SetParts parts, PointSpan p, double blur, Span<double> point)
    {
        _bundle.Reset(parts);
        Buffers.Reserve(ref _memories, parts.Others.Count * (point.Length + 1)).Clear();
        if (!_projector.TryProject(parts.Affine, p, point))
            return CutOutcome.Empty;

        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], 2 * point.Length);
        Span<double> standIn = scratch.Span[..point.Length], next = scratch.Span[point.Length..];
        PointSpan x = new(p.Space, point), candidate = new(p.Space, next);
        double unit = p.Space.Radius, polishBelow = 0.03 * unit, best = double.PositiveInfinity, lastMove = double.PositiveInfinity;
        bool settled = true;
        for (int round = 0, sinceBest = 0; round < 2000 + 400 * p.Space.Dimension; round++)
        {
            double violation = AddCuts(parts, x, blur).Violation, resolution = Hyperboloid.UsableResolution(x);
            if (double.IsInfinity(violation))
                return CutOutcome.Empty;

            // Cuts cannot resolve a violation below rounding, so one that has stopped falling there is accepted.
            (best, sinceBest) = violation < best / 2 ? (violation, 0) : (best, sinceBest + 1);
            bool stuck = sinceBest > 20 + 2 * p.Space.Dimension && violation <= 256 * resolution;
            bool done = stuck || (settled && violation <= 2 * resolution);
            if (round > 0 && (done || violation < polishBelow))
            {
                polishBelow = violation / 30;
                if (_polish.TryFinish(parts, _bundle, p, x, violation, next) && AddCuts(parts, candidate, blur).IsRounding)
                {
                    next.CopyTo(point);
                    return CutOutcome.Found;
                }
            }

            if (done)
                return CutOutcome.Found;
            if (sinceBest > 100 + 20 * p.Space.Dimension && violation < SetSupport.Slack(x))
                break;

            // No chart at so distant a point shows anything of the set.
            if (violation > 4 * unit)
            {
                if (!_projector.TryProject(_bundle.Constraints, p, point))
                    return CutOutcome.Empty;
                continue;
            }

            bool isP = ChartProjector.Toward(x, p, StandInDistance, standIn);
            if (!_projector.TryReach(_bundle.Constraints, new PointSpan(p.Space, standIn), next, out bool isNearest))
                return CutOutcome.Empty;

            double move = Hyperboloid.Separation(x, candidate);
            settled = isNearest && (isP || move <= 1e3 * resolution || (move < 1e-7 * unit && move > lastMove / 2));
            lastMove = move;
            next.CopyTo(point);
            _bundle.Retire(_projector.Polytope);
        }

        return CutOutcome.Stuck;
    }

    /// <summary>
    /// Cuts x off from every part it lies outside, and returns the largest violation and whether all are mere rounding.
    /// </summary>
    private (double Violation, bool IsRounding) AddCuts(SetParts parts, PointSpan x, double blur)
    {
        double worst = 0, resolution = Hyperboloid.UsableResolution(x), width = blur * SetSupport.Slack(x);
        bool isRounding = true;
        for (int i = 0; i < parts.Others.Count; i++)
        {
            var memory = _memories.AsSpan(i * (x.Coordinates.Length + 1), x.Coordinates.Length + 1);
            var cut = _bundle.Add(i);
            double violation = Cuts.Separate(parts.Others[i], x, memory, cut);
            cut.BackOff(width);
            if (violation <= 2 * Math.Max(resolution, width))
            {
                _bundle.RemoveLast();
                continue;
            }

            worst = Math.Max(worst, violation);
            isRounding &= violation <= (parts.Others[i] is SublevelSet ? 16 * resolution : Cuts.ProjectionNoise(x));
        }

        return (worst, isRounding);
    }
}
