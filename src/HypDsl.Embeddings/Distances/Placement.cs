using MathNet.Numerics.LinearAlgebra;

namespace HypDsl.Embeddings;

/// <summary>Moves all the points of a start.</summary>
internal static class Placement
{
    /// <summary>A longer shake, in units of 1/√κ, would throw points further than steps bring them back.</summary>
    private const double LongestShake = 3;

    /// <summary>Gives the points in another space, at the same radii in units of 1/√κ, but at no more than there is room for.</summary>
    public static HPoint[] ClampInto(IEnumerable<HPoint> points, HyperbolicSpace space) => Stretch(points, factor: 1, space);

    /// <summary>As <see cref="ClampInto"/>, but first multiplies each radius.</summary>
    public static HPoint[] Stretch(IEnumerable<HPoint> points, double factor, HyperbolicSpace space)
    {
        double NewRadius(HPoint point) => Math.Min(EmbedJob.MaxRadius, factor * Directions.RadiusOf(point));
        return [.. points.Select(point => Directions.PointAt(space, Directions.Of(point), NewRadius(point)))];
    }

    /// <summary>Moves each point by up to some length, in units of 1/√κ.</summary>
    public static HPoint[] Shake(IEnumerable<HPoint> points, double length, Random random)
    {
        double most = Math.Min(length, LongestShake);
        HPoint Shaken(HPoint point) => Directions.Step(point, Directions.Draw(random, point.Space.Dimension), most * random.NextDouble());
        return [.. points.Select(Shaken)];
    }

    /// <summary>Takes the origin to a point.</summary>
    public static HPoint[] CenterOn(HPoint[] points, HPoint center) =>
        [.. points.Select(Isometry.Translation(center.Space.Origin, center).Apply)];

    /// <summary>Moves and turns the points so that those with a pin come near it.</summary>
    public static HPoint[] Align(HPoint[] points, HPoint?[] pins)
    {
        int[] pinned = [.. Enumerable.Range(0, points.Length).Where(node => pins[node] is not null)];
        var space = points[0].Space;
        HPoint from = MeanOf(pinned.Select(node => points[node])), to = MeanOf(pinned.Select(node => pins[node]!));
        Isometry inward = Isometry.Translation(from, space.Origin), pinsInward = Isometry.Translation(to, space.Origin);
        Vector<double> Seen(Isometry view, HPoint point) =>
            Directions.RadiusOf(view.Apply(point)) * Vector<double>.Build.Dense(Directions.Of(view.Apply(point)));

        var overlap = Matrix<double>.Build.Dense(space.Dimension, space.Dimension);
        foreach (int node in pinned)
            overlap += Seen(pinsInward, pins[node]!).OuterProduct(Seen(inward, points[node]));
        var factors = overlap.Svd();
        var turn = factors.U * factors.VT;
        HPoint Turned(HPoint point) => (turn * inward.Apply(point).ToVector(Model.Spatial)).ToPoint(Model.Spatial, space.Kappa);
        return CenterOn([.. points.Select(Turned)], to);
    }

    /// <summary>Puts each free node on the pin that is nearest to it in the graph.</summary>
    public static HPoint[] OnNearestPins(HPoint?[] pins, PairSample pairs)
    {
        var any = pins.First(pin => pin is not null)!;
        HPoint[] points = [.. pins.Select(pin => pin ?? any)];
        double[] gaps = [.. pins.Select(_ => double.PositiveInfinity)];
        for (int k = 0; k < pairs.Count; k++)
        {
            if (pins[pairs.Seconds[k]] is { } pin && pairs.Targets[k] < gaps[pairs.Firsts[k]])
                (points[pairs.Firsts[k]], gaps[pairs.Firsts[k]]) = (pin, pairs.Targets[k]);
        }

        return points;
    }

    private static HPoint MeanOf(IEnumerable<HPoint> points)
    {
        var cloud = new PointCloud(points);
        return Solver.Minimize(Objectives.CenterOfMass(cloud), cloud[0], new() { MaxThreads = 1 }).Point;
    }
}
