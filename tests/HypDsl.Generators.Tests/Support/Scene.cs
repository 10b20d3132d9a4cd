namespace HypDsl.Generators.Tests;

/// <summary>The run-time values that the objectives under test are made from, drawn from a seed.</summary>
internal sealed class Scene
{
    /// <summary>The primary constructor that <see cref="Arguments"/> fills.</summary>
    public const string Parameters =
        "(PointCloud cloud, double[] w, HPoint[] points, List<double> list, HPoint a, HPoint b, double k, int n)";

    private readonly Random _random;

    public Scene(int seed, int dimension = 3, double kappa = 1, int count = 21)
    {
        _random = new Random(seed);
        Space = new HyperbolicSpace(dimension, kappa);
        Cloud = new PointCloud(Points(count));
        Weights = [.. Cloud.Select(_ => 0.2 + _random.NextDouble())];
        A = NextPoint();
        Arguments = [Cloud, Weights, Points(4), new List<double> { 0.5, 1.5, -0.7 }, A, NextPoint(), 0.8, 3];
    }

    public HyperbolicSpace Space { get; }

    public PointCloud Cloud { get; }

    public double[] Weights { get; }

    public HPoint A { get; }

    public object[] Arguments { get; }

    public HPoint NextPoint() => Space.Point([.. Enumerable.Range(0, Space.Dimension).Select(_ => 2 * _random.NextDouble() - 1)]);

    private HPoint[] Points(int count) => [.. Enumerable.Range(0, count).Select(_ => NextPoint())];
}
