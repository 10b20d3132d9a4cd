using static HypDsl.Hyp;

namespace HypDsl.Embeddings;

/// <summary>
/// The weighted sum of (d − D)² over some pairs. Each distance is first multiplied by a scale. If κ is fitted, an unknown number is
/// the logarithm of a further factor.
/// </summary>
[Objective]
internal sealed partial class StressLoss(int[] firsts, int[] seconds, double[] targets, double[] weights, double scale)
{
    public double Value(PointCloud x, double[] numbers)
    {
        double stretch = numbers.Length > 0 ? scale * Math.Exp(numbers[0]) : scale, total = 0;
        for (int k = 0; k < targets.Length; k++)
        {
            double error = stretch * Distance(x[firsts[k]], x[seconds[k]]) - targets[k];
            total += weights[k] * error * error;
        }

        return total;
    }
}

/// <summary>
/// The weighted sum of |d − D|/D over some pairs, with its kink rounded off. It is scaled as <see cref="StressLoss"/> is.
/// </summary>
[Objective]
internal sealed partial class RelativeLoss(int[] firsts, int[] seconds, double[] targets, double[] weights, double scale, double rounding)
{
    public double Value(PointCloud x, double[] numbers)
    {
        double stretch = numbers.Length > 0 ? scale * Math.Exp(numbers[0]) : scale, total = 0;
        for (int k = 0; k < targets.Length; k++)
        {
            double error = stretch * Distance(x[firsts[k]], x[seconds[k]]) / targets[k] - 1;
            total += weights[k] * (Math.Sqrt(error * error + rounding * rounding) - rounding);
        }

        return total;
    }
}

/// <summary>All that a loss needs but its pairs.</summary>
internal sealed record LossRecipe(DistanceLoss Kind, double Scale, double Rounding)
{
    public IJointObjective Over(int[] firsts, int[] seconds, double[] targets, double[] weights) => Kind == DistanceLoss.Stress
        ? new StressLoss(firsts, seconds, targets, weights, Scale)
        : new RelativeLoss(firsts, seconds, targets, weights, Scale, Rounding);
}
