using static HypDsl.Analyzers.Tests.Analysis;

namespace HypDsl.Analyzers.Tests;

/// <summary>Holds the analyzer's verdicts on random declarations against the declarations' own compiled code.</summary>
public class SoundnessTests
{
    private static readonly double[] RunTimeValues = [0.7, -0.6];

    [Theory]
    [InlineData(1, 1, "Dimension = 2, Kappa = 1")]
    [InlineData(2, 3, "Dimension = 2")]
    public async Task Every_verdict_on_a_constraint_stands(int seed, double kappa, string options)
    {
        var formulas = new RandomFormulas(seed);
        var tests = Enumerable.Range(0, 200).Select(_ => formulas.Constraint()).ToList();
        var project = Build(tests.Select((test, i) => Set(test, options, $"S{i}")));
        var verdicts = (await project.DiagnoseAsync()).ToLookup(diagnostic => diagnostic.Location.SourceTree?.FilePath);
        var points = Scatter(new HyperbolicSpace(2, kappa), seed);
        int proved = 0, witnessed = 0;

        Assert.Empty(verdicts[null]);
        Assert.All(tests.SelectMany((test, i) => RunTimeValues.Select(r => (Test: test, Index: i, R: r))), each =>
        {
            var set = project.CreateSet($"S{each.Index}", r: each.R);
            var holds = set.Method<Func<HPoint, bool>>("Test");
            switch (verdicts[$"File{each.Index}.cs"].FirstOrDefault())
            {
                case null when PassesRunTimeChecks(set, points[0].Space):
                    proved++;
                    AssertConvex(set, holds, points);
                    break;
                case { Id: "HYP001" } refuted when refuted.Message().Contains("Witness", StringComparison.Ordinal):
                    witnessed++;
                    AssertWitnessHolds(refuted.Message(), holds);
                    break;
                case { Id: "HYP003" }:
                    Assert.DoesNotContain(points, p => holds(p));
                    break;
                case { Id: "HYP004" }:
                    Assert.DoesNotContain(points, p => !holds(p));
                    break;
            }
        });
        Assert.True(proved > 60 && witnessed > 60, $"{proved} proved, {witnessed} witnessed");
    }

    [Fact]
    public void An_objective_called_convex_lies_below_its_chords()
    {
        var formulas = new RandomFormulas(3);
        var values = Enumerable.Range(0, 400).Select(i => formulas.Value(1 + i % 3)).ToList();
        var project = Build(values.Select((value, i) =>
            $"[Objective] public partial class F{i}(double r) {{ public double R => r; public double Value(HPoint p) => {WithPoints(value)}; }}"));
        var points = Scatter(new HyperbolicSpace(2, kappa: 0.5), seed: 3);
        var convex = values.SelectMany(
            (value, i) => RunTimeValues.Select(r => (Value: value, R: r, F: project.Create<IObjective>($"F{i}", r))))
            .Where(each => each.F.IsConvex)
            .ToList();

        Assert.True(convex.Count > 100, $"{convex.Count} proved");
        Assert.All(convex, each => Assert.DoesNotContain(Pairs(points), pair =>
        {
            double chord = (each.F.Value(pair.First) + each.F.Value(pair.Second)) / 2;
            double sag = each.F.StrongConvexity * Math.Pow(Hyp.Distance(pair.First, pair.Second), 2) / 8;
            return !(each.F.Value(Hyp.Geodesic(pair.First, pair.Second, 0.5)) <= chord - sag + 1e-9 * (1 + Math.Abs(chord)));
        }));
    }

    /// <summary>No midpoint leaves the set, and the generated set has the members that the predicate says.</summary>
    private static void AssertConvex(IConstraintSet set, Func<HPoint, bool> holds, List<HPoint> points)
    {
        Assert.True(set.IsConvex);
        Assert.DoesNotContain(Pairs(points.FindAll(p => holds(p))), pair => !holds(Hyp.Geodesic(pair.First, pair.Second, 0.5)));
        Assert.DoesNotContain(points.Take(40), p => set.Contains(p) != holds(p));
    }

    private static bool PassesRunTimeChecks(IConstraintSet set, HyperbolicSpace space) =>
        Record.Exception(() => set.GetConstraints(space)) is not ArgumentException;

    private static IEnumerable<(HPoint First, HPoint Second)> Pairs(List<HPoint> points) =>
        Enumerable.Range(1, 4).SelectMany(gap => points.Zip(points.Skip(gap)));

    private static List<HPoint> Scatter(HyperbolicSpace space, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 300).Select(_ =>
        {
            var (sin, cos) = Math.SinCos(Math.Tau * random.NextDouble());
            double length = Math.Sinh(2.5 * random.NextDouble());
            return space.Point(length * cos, length * sin);
        })];
    }
}
