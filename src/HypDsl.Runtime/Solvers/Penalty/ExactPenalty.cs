namespace HypDsl;

/// <summary>The penalty ρ·max(0, g), rounded off over a width u that shrinks from round to round. The answer is off by about u.</summary>
internal sealed class ExactPenalty(Problem problem, IReadOnlyList<Constraint> constraints) : Merit(problem, constraints)
{
    private const double FinalWidth = 1e-8;

    // In units of 1/√κ.
    private double _width = 0.02;

    public override double Stiffness => Weight * Force / (_width * Unit);

    public override bool IsFinished(double gap, PointSpan p) => _width <= NarrowestAt(p) * 2 && Infeasibility <= _width * Unit;

    public override void Tighten(double gap, PointSpan p)
    {
        if (Infeasibility > _width * Unit)
            Weight /= 0.3;
        else
            _width = Math.Max(_width / 4, NarrowestAt(p));
    }

    protected override (double Value, double Slope) Penalize(double distance, double multiplier, bool isEquality)
    {
        double width = _width * Unit, weight = Weight * Force;
        if (isEquality)
            return (weight * Euclid.Hypot(distance, width), weight * distance / Euclid.Hypot(distance, width));

        // u·ln(1 + e^(g/u)), written so that the exponential cannot overflow.
        double decay = Math.Exp(-Math.Abs(distance) / width);
        return (weight * (Math.Max(distance, 0) + width * Math.Log(1 + decay)), weight * (distance > 0 ? 1 : decay) / (1 + decay));
    }

    private double NarrowestAt(PointSpan p) => Math.Max(FinalWidth, 1e5 * Hyperboloid.Resolution(p) / Unit);
}
