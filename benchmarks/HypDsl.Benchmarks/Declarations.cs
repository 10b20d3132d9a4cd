using static HypDsl.Hyp;

namespace HypDsl.Benchmarks;

[Objective(Convex = true)]
internal sealed partial class MeanSquare(PointCloud cloud)
{
    public double Value(HPoint p) => cloud.Average(q => Math.Pow(Distance(p, q), 2));
}

[Objective]
internal sealed partial class Huber(PointCloud cloud, double knee)
{
    public double Value(HPoint p) => cloud.Average(q => Loss(Distance(p, q)));

    private double Loss(double distance) => distance <= knee ? distance * distance / 2 : knee * (distance - knee / 2);
}

[HyperbolicSet(Dimension = 2, Kappa = 1)]
[Ball(1.0, Center = [0.3, 0.1])]
internal sealed partial class Disc;
