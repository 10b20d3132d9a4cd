using ScottPlot;

namespace HypDsl.Plots;

/// <summary>
/// Maps the hyperbolic plane to the unit disk with a chosen point in the middle, and says how much of that is shown.
/// </summary>
internal sealed class View
{
    /// <summary>How near the rim a sample may lie: less than a pixel from it, and well within the range of doubles.</summary>
    public const double Rim = 0.9995;

    private readonly HyperbolicSpace _space;
    private readonly Isometry _toMiddle;
    private readonly Isometry _fromMiddle;

    /// <summary>A view that reaches <paramref name="radius"/> from its middle to each side.</summary>
    public View(HPoint middle, double radius)
    {
        _space = middle.Space;
        _toMiddle = Isometry.Translation(middle, _space.Origin);
        _fromMiddle = Isometry.Translation(_space.Origin, middle);
        Extent = 1.02 * Math.Tanh(RootKappa * radius / 2);
    }

    /// <summary>Half the side of the square that is shown.</summary>
    public double Extent { get; }

    private double RootKappa => Math.Sqrt(_space.Kappa);

    public static Coordinates[] Circle(double radius, int count) =>
        [.. Enumerable.Range(0, count + 1)
            .Select(i => new Coordinates(radius * double.CosPi(2.0 * i / count), radius * double.SinPi(2.0 * i / count)))];

    // Not through Model.Poincare, which refuses a point so far out that it rounds onto the rim: there it should be drawn.
    public Coordinates ToDisk(HPoint point)
    {
        var moved = _toMiddle.Apply(point);
        double scale = RootKappa / (1 + RootKappa * moved.Time);
        return new Coordinates(scale * moved[0], scale * moved[1]);
    }

    /// <summary>The point at a place in the picture, or null beyond the rim.</summary>
    public HPoint? FromDisk(Coordinates place) =>
        double.Hypot(place.X, place.Y) > Rim
            ? null
            : _fromMiddle.Apply(_space.From(Model.Poincare, place.X / RootKappa, place.Y / RootKappa));

    /// <summary>The geodesics through the points in turn, halved until each piece looks straight.</summary>
    public Coordinates[] Trace(IReadOnlyList<HPoint> points)
    {
        List<Coordinates> line = [.. points.Take(1).Select(ToDisk)];
        for (int i = 1; i < points.Count; i++)
            Extend(points[i - 1], points[i], depth: 10);
        return [.. line];

        void Extend(HPoint from, HPoint to, int depth)
        {
            var end = ToDisk(to);
            if (depth == 0 || line[^1].Distance(end) < Extent / 50)
            {
                line.Add(end);
                return;
            }

            var middle = Hyp.Geodesic(from, to, 0.5);
            Extend(from, middle, depth - 1);
            Extend(middle, to, depth - 1);
        }
    }
}
