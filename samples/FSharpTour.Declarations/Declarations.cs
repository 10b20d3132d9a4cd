using HypDsl;
using static HypDsl.Hyp;

namespace FSharpTour.Declarations;

/// <summary>The points within a radius of an anchor.</summary>
[HyperbolicSet]
public partial class Near(HPoint anchor, double radius)
{
    [Constraint]
    private bool Close(HPoint p) => Distance(p, anchor) <= radius;
}

/// <summary>The mean squared distance to some sites.</summary>
[Objective(Convex = true)]
public partial class Spread(PointCloud sites)
{
    public double Value(HPoint p) => sites.Average(q => Math.Pow(Distance(p, q), 2));
}
