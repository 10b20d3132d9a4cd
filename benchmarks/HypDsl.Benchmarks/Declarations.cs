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

[Objective(Convex = true)]
internal sealed partial class TreeSmoothing(PointCloud data, int[] parents)
{
    public double Value(PointCloud x)
    {
        double total = 0;
        for (int i = 0; i < x.Count; i++)
            total += Math.Pow(Distance(x[i], data[i]), 2);
        for (int i = 1; i < x.Count; i++)
            total += Math.Pow(Distance(x[i], x[parents[i]]), 2);
        return total;
    }
}

/// <summary>Holds two points a given length apart.</summary>
[Objective]
internal sealed partial class Spring(double length)
{
    public double Value(PointCloud x) => Math.Pow(Distance(x[0], x[1]) - length, 2);
}

[Objective(Convex = true)]
internal sealed partial class Denoise(PointCloud noisy, double alpha)
{
    public double Value(PointCloud x)
    {
        double total = 0;
        for (int i = 0; i < x.Count; i++)
            total += Math.Pow(Distance(x[i], noisy[i]), 2) / 2;
        for (int i = 1; i < x.Count; i++)
            total += alpha * Distance(x[i - 1], x[i]);
        return total;
    }
}

[Objective(Convex = true)]
internal sealed partial class Farthest(PointCloud cloud)
{
    public double Value(HPoint p) => cloud.Max(q => Distance(p, q));
}

/// <summary>Its term uses two values that depend on p, beside the distance.</summary>
[Objective]
internal sealed partial class Tilted(PointCloud cloud)
{
    public double Value(HPoint p) => cloud.Sum(q => Math.Pow(p.Time * Distance(p, q) - p[0], 2));
}
