namespace HypDsl;

/// <summary>
/// An estimate of the second derivative by each point and each number. A hub can be thousands of times as stiff as a leaf, and dividing
/// by these puts them on one footing.
/// </summary>
internal sealed class CurvatureScales(Domain domain, bool trustsHints, double modulus)
{
    /// <summary>How much of the steps before the last update still counts.</summary>
    private const double Decay = 0.25;

    /// <summary>No unknown is taken to be flatter than this share of the mean.</summary>
    private const double LeastShare = 1e-8;

    private readonly double[] _scales = new double[domain.Count + domain.NumberCount];
    private readonly double[] _squaredSteps = new double[domain.Count + domain.NumberCount];
    private readonly double[] _squaredChanges = new double[domain.Count + domain.NumberCount];

    public double this[int unknown] => _scales[unknown];

    public void Observe(Span<double> step, Span<double> change)
    {
        for (int i = 0; i < _scales.Length; i++)
        {
            _squaredSteps[i] += Euclid.Dot(PartOf(step, i), PartOf(step, i));
            _squaredChanges[i] += Euclid.Dot(PartOf(change, i), PartOf(change, i));
        }
    }

    /// <summary>
    /// Estimates the scales anew. A convex objective's own hints are the best there is. The terms of another
    /// objective's hints can cancel, so there the curvature along the recent steps counts too.
    /// </summary>
    public void Update(Iterate at)
    {
        double sum = 0;
        for (int i = 0; i < _scales.Length; i++)
        {
            double hint = i < domain.Count ? at.Hints[i] : 0;
            double secant = Math.Sqrt(_squaredChanges[i] / _squaredSteps[i]);
            bool takesHint = (trustsHints && hint > 0) || !double.IsFinite(secant);
            _scales[i] = takesHint ? hint : Math.Max(hint, secant);
            sum += _scales[i];
            _squaredSteps[i] *= Decay;
            _squaredChanges[i] *= Decay;
        }

        // If no curvature is known at all, the scale is the one that makes the first step one unit long.
        double mean = sum > 0
            ? sum / _scales.Length
            : Math.Max(double.Epsilon, domain.Reach(at.Place, at.Gradient) / domain.Unit);

        // A scale far below the proved modulus gives steps so long that any point near a boundary would look stationary.
        double least = Math.Max(LeastShare * mean, modulus);
        foreach (ref double scale in _scales.AsSpan())
            scale = Math.Max(scale > 0 ? scale : mean, least);
    }

    /// <summary>Divides a gradient by the scales in place, and multiplies it by a factor.</summary>
    public void Apply(double factor, Span<double> gradient)
    {
        for (int i = 0; i < _scales.Length; i++)
            Euclid.Scale(factor / _scales[i], PartOf(gradient, i), PartOf(gradient, i));
    }

    /// <summary>The square of a gradient's length, with each part divided by its scale.</summary>
    public double Square(Span<double> gradient)
    {
        double sum = 0;
        for (int i = 0; i < _scales.Length; i++)
            sum += Euclid.Dot(PartOf(gradient, i), PartOf(gradient, i)) / _scales[i];
        return sum;
    }

    private Span<double> PartOf(Span<double> tangent, int unknown) => unknown < domain.Count
        ? domain.Part(tangent, unknown)
        : tangent.Slice(domain.PointComponents + unknown - domain.Count, 1);
}
