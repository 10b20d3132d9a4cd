using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;

namespace HypDsl.Benchmarks;

/// <summary>One projection of a point that lies outside the set.</summary>
public class Projections
{
    public static IEnumerable<Case> Cases()
    {
        var random = new Random(7);
        yield return new("declared ball, n=2", new Disc(), At(2, 3));
        foreach (int n in new[] { 2, 100, 1000 })
            yield return new($"ball, n={n}", Sets.Ball(At(n, 0.3), 1), At(n, 3));

        foreach (int n in new[] { 100, 1000 })
        {
            var far = At(n, 3);
            yield return new($"half-space, n={n}", Sets.NearerTo(At(n, 0.1), far), far);
        }

        foreach (var (count, distance) in new[] { (100, 3), (1000, 3), (100, 12) })
        {
            var faces = Enumerable.Range(0, count).Select(_ => Sets.HalfSpace([.. Normals(50), 0.3]));
            yield return new($"{count} faces, d={distance}", Sets.Intersect([.. faces]), At(50, distance));
        }

        foreach (var (count, distance) in new[] { (1000, 3), (10_000, 3), (1000, 12) })
        {
            var cloud = new PointCloud(Enumerable.Range(0, count).Select(_ => At(10, 2 * random.NextDouble())));
            yield return new($"hull {count}, d={distance}", Sets.ConvexHull(cloud), At(10, distance));
        }

        var apex = At(10, 1);
        yield return new("cone and ball, n=10", Sets.Intersect(Sets.EntailmentCone(apex, 0.5), Sets.Ball(apex, 0.3)), At(10, 3, apex));

        double[] Normals(int count) => [.. Normal.Samples(random, 0, 1).Take(count)];

        HPoint At(int dimension, double distance, HPoint? from = null)
        {
            var v = (from ?? new HyperbolicSpace(dimension).Origin).Tangent(Normals(dimension));
            return Hyp.Exp(distance / v.Norm * v);
        }
    }

    [ParamsSource(nameof(Cases))]
    public Case Set { get; set; } = null!;

    [Benchmark]
    public void Project() => Set.Project();

    public sealed class Case(string name, IConvexSet set, HPoint point)
    {
        private readonly double[] _destination = new double[point.Space.Dimension + 1];

        public void Project() => set.Project(point, _destination);

        public override string ToString() => name;
    }
}
