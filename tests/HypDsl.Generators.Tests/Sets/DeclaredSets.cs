using System.Globalization;

namespace HypDsl.Generators.Tests.SetTests;

/// <summary>Builds declared sets and compares them with others.</summary>
internal static class DeclaredSets
{
    public static Compiled Build(params IEnumerable<string> files) =>
        new(Compiled.Project(files), new SetGenerator(), new ObjectiveGenerator());

    public static string Code(double value) => value.ToString("R", CultureInfo.InvariantCulture) + "d";

    public static string Code(IEnumerable<double> values) => string.Join(", ", values.Select(Code));

    /// <summary>Seeded points from near the origin out to a distance of about 4/√κ.</summary>
    public static IEnumerable<HPoint> Scatter(HyperbolicSpace space, int count)
    {
        var random = new Random(count);
        for (int i = 0; i < count; i++)
        {
            double scale = Math.Exp(5 * random.NextDouble() - 1.5) / Math.Sqrt(space.Kappa);
            yield return space.Point([.. Enumerable.Range(0, space.Dimension).Select(_ => scale * (2 * random.NextDouble() - 1))]);
        }
    }

    public static void AssertSameSet(IConvexSet expected, IConvexSet actual, HyperbolicSpace space, double tolerance = 1e-10)
    {
        foreach (var p in Scatter(space, 40))
        {
            var nearest = actual.Project(p);
            Assert.InRange(Hyp.Distance(expected.Project(p), nearest), 0, tolerance);
            Assert.True(actual.Contains(nearest));
            Assert.Equal(expected.Contains(p), actual.Contains(p));
        }
    }
}
