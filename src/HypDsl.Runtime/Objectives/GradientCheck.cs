namespace HypDsl;

/// <summary>An objective's gradient beside the one that finite differences give.</summary>
public sealed class GradientCheck
{
    internal GradientCheck(IObjective objective, HPoint p)
    {
        Claimed = objective.Gradient(p);
        Claimed.RequireBase(p, "gradient");

        double rounding = Hyperboloid.Resolution(p), step = Differences.Step(p);
        double[] axis = new double[p.Space.Dimension], slopes = new double[axis.Length];
        for (int j = 0; j < axis.Length; j++)
        {
            axis[j] = 1;
            var v = TangentVector.FromComponents(p, axis);
            slopes[j] = Differences.Slope(length => objective.Value(Hyp.Exp(length * v)), step);
            axis[j] = 0;
        }

        Numerical = TangentVector.FromComponents(p, slopes);
        double error = (Claimed - Numerical).Norm, scale = Math.Max(Claimed.Norm, Numerical.Norm);
        double noise = Rounding.NearZero(objective, p) + Differences.Noise(objective.Value(p), rounding * scale);
        RelativeError = error == 0 ? 0 : error / scale;
        Passed = double.IsFinite(error) && error <= Differences.Tolerance * scale + Math.Sqrt(axis.Length) * noise / step;
    }

    /// <summary>What the objective's <see cref="IObjective.Gradient"/> returned.</summary>
    public TangentVector Claimed { get; }

    /// <summary>The gradient from central differences of <see cref="IObjective.Value"/>.</summary>
    public TangentVector Numerical { get; }

    /// <summary>The length of their difference, over the larger of their lengths.</summary>
    public double RelativeError { get; }

    /// <summary>Whether they agree to six digits, or as closely as rounding lets differences tell.</summary>
    public bool Passed { get; }

    /// <summary>The verdict, with both gradients when they differ.</summary>
    public override string ToString() => Passed
        ? FormattableString.Invariant($"The gradient agrees with finite differences (relative error {RelativeError:G2}).")
        : FormattableString.Invariant(
            $"The gradient is {Claimed}, but finite differences give {Numerical} (relative error {RelativeError:G2}).");
}
