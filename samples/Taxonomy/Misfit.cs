using HypDsl;
using static HypDsl.Hyp;

namespace Taxonomy;

/// <summary>How badly a point's distances to the known concepts miss their targets. The generator writes its gradient.</summary>
[Objective]
internal sealed partial class Misfit(PointCloud known, double[] targets, double[] weights, double threshold)
{
    public double Value(HPoint p)
    {
        double total = 0;
        for (int i = 0; i < known.Count; i++)
            total += weights[i] * Huber(Distance(p, known[i]) - targets[i]);
        return total;
    }

    /// <summary>Quadratic up to the threshold and linear beyond it, so that a badly embedded concept cannot pull hard.</summary>
    private double Huber(double residual)
    {
        double size = Math.Abs(residual);
        return size <= threshold ? size * size / 2 : threshold * (size - threshold / 2);
    }
}
