using HypDsl.CompilerServices;
using HypDsl.Kernels;

namespace HypDsl;

/// <summary>
/// An objective of one point with its large sums taken from samples, plus a linear form that makes it agree with the whole objective at one
/// place, the anchor. Near there only the sample's curvature is in error (as in Johnson and Zhang, "Accelerating stochastic gradient
/// descent using predictive variance reduction", 2013).
/// </summary>
internal sealed class SampledCost(Cost whole) : Cost(whole.Domain, whole.MaxThreads)
{
    private readonly double[] _place = new double[whole.Domain.Length];
    private readonly double[] _gradient = new double[whole.Domain.Length];
    private readonly double[] _anchor = new double[whole.Domain.Length];

    /// <summary>The coefficients of the form, on the coordinates that a point has when the anchor is the origin.</summary>
    private readonly double[] _form = new double[whole.Domain.Length];

    private double _value;
    private double? _offset;

    /// <summary>How far the sample's gradient was from the whole one at the anchor.</summary>
    public double GradientError => Euclid.Norm(_form.AsSpan(..^1));

    /// <summary>Makes the value, the gradient and the curvature hint those of an iterate of the whole objective.</summary>
    public void AnchorAt(Iterate exact)
    {
        Estimate(exact.Place);
        exact.Place.CopyTo(_anchor);
        _offset = exact.Value - _value;
        Euclid.Combine(1, exact.Gradient, -1, _gradient, _form);

        // Time has no slope at the anchor and bends alike in all directions, so its coefficient corrects the curvature alone.
        _form[^1] = exact.CurvatureHint > 0 ? (exact.CurvatureHint - _gradient[^1]) * Domain.Unit : 0;
    }

    protected override double Compute(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Estimate(x);
        _gradient.CopyTo(gradient);
        return _offset is { } offset ? _value + offset + AddForm(Domain.Point(x, 0), gradient) : _value;
    }

    /// <summary>Evaluates the samples, unless that was last done at the same place.</summary>
    private unsafe void Estimate(ReadOnlySpan<double> x)
    {
        if (x.SequenceEqual(_place))
            return;
        x.CopyTo(_place);
        fixed (double* place = _place)
        {
            using var sampling = new CloudSampling(place, share: 1);
            _value = whole.Evaluate(_place, _gradient);
        }

        whole.DiscountEstimate();
    }

    /// <summary>Adds the form's gradient, and returns by how much the form has grown from the anchor to p.</summary>
    private double AddForm(PointSpan p, Span<double> gradient)
    {
        using var scratch = new Scratch(stackalloc double[Scratch.StackLength], 2 * Domain.Length);
        Span<double> local = scratch.Span[..Domain.Length], slope = scratch.Span[Domain.Length..];
        var anchor = Domain.Point(_anchor, 0);
        double separation = Frame.ToLocal(anchor, p, local);
        local[^1] = Euclid.Hypot(Domain.Unit, separation);

        slope.Clear();
        Frame.AddForm(Domain.Point(local, 0), _form, 1, slope);
        Hyperboloid.Transport(anchor, p, slope[..^1]);
        Euclid.AddScaled(1, slope, gradient);

        double timeGain = separation * separation / (local[^1] + Domain.Unit);
        return Euclid.Dot(local[..^1], _form) + _form[^1] * timeGain;
    }
}
