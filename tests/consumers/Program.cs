// scripts/check-packages copies the files of this folder into fresh projects.
using HypDsl;
using static HypDsl.Hyp;

var sites = PointCloud.Load(args[0], Model.Hyperboloid);
Console.WriteLine(Solver.Minimize(new Spread(sites), new UnitBall(), sites.Space.Origin));
#if PLOTS
new HypDsl.Plots.DiskPlot(sites.Space).AddCloud(sites).AddSet(new UnitBall()).Save("disk.png");
#endif

[HyperbolicSet]
[Ball(1.0)]
internal partial class UnitBall;

[Objective(Convex = true)]
internal partial class Spread(PointCloud sites)
{
    public double Value(HPoint p) => sites.Average(q => Math.Pow(Distance(p, q), 2));
}
