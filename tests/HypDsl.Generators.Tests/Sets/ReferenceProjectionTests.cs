using System.Text.Json;
using static HypDsl.Generators.Tests.SetTests.DeclaredSets;

namespace HypDsl.Generators.Tests.SetTests;

/// <summary>Declares each reference set that attributes can express, and runs what is generated for it.</summary>
public class ReferenceProjectionTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Generated_projections_match_the_reference(bool statesItsSpace)
    {
        var cases = File.ReadLines(Repository.PathOf("tests/reference/projections.jsonl"))
            .Select(line => JsonDocument.Parse(line).RootElement)
            .Where(each => Attributes(each.GetProperty("set")) is not null)
            .Select(
                each => (Json: each, Space: new HyperbolicSpace(each.GetProperty("point").GetArrayLength(), each.GetProperty("kappa").GetDouble())))
            .GroupBy(
                each => $"[HyperbolicSet({(statesItsSpace ? $"Dimension = {each.Space.Dimension}, Kappa = {Code(each.Space.Kappa)}" : "")})]"
                + Attributes(each.Json.GetProperty("set")))
            .ToList();
        var project = Build(string.Join("\n", cases.Select((group, i) => $"{group.Key} public partial class Set{i};")));

        Assert.True(cases.Sum(group => group.Count()) > 150);
        Assert.All(cases.SelectMany((group, i) => group.Select(each => (Name: $"Set{i}", each.Json, each.Space))), each =>
        {
            var set = project.Create<IConvexSet>(each.Name);
            var nearest = set.Project(each.Space.Point(Numbers(each.Json, "point")));
            Assert.InRange(
                Hyp.Distance(nearest, each.Space.Point(Numbers(each.Json, "projection"))),
                0,
                each.Json.GetProperty("tolerance").GetDouble());
            Assert.True(set.Contains(nearest));
        });
    }

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(3, 0.25)]
    [InlineData(9, 4.0)]
    public void Inlined_formulas_agree_with_the_runtime_far_from_the_origin(int dimension, double kappa)
    {
        var space = new HyperbolicSpace(dimension, kappa);
        double[] direction = [.. Enumerable.Range(1, dimension).Select(i => Math.Cos(i))];
        double[] far = [.. direction.Select(entry => 3e4 * entry)];
        (string Attribute, IConvexSet Set)[] sets =
        [
            ("Orthant", Sets.Orthant()),
            ("CircularCone(1.0000001)", Sets.CircularCone(1.0000001)),
            ("Ball(0)", Sets.Ball(space.Origin, 0)),
            ($"Ball(2, Center = [{Code(far)}])", Sets.Ball(space.Point(far), 2)),
            ($"HalfSpace({Code(direction)}, -0.5, Offset = -3)", Sets.HalfSpace([.. direction, -0.5], -3)),
            ($"Horoball({Code(direction)}, Level = -4)", Sets.Horoball(direction, -4)),
            ($"Horoball({Code(direction)}, Level = 4)", Sets.Horoball(direction, 4)),
        ];
        var project = Build(string.Join("\n", sets.Select((set, i) =>
            $"[HyperbolicSet(Dimension = {dimension}, Kappa = {Code(kappa)}), {set.Attribute}] public partial class Set{i};")));

        foreach (var (expected, actual) in sets.Select((set, i) => (set.Set, project.Create<IConvexSet>($"Set{i}"))))
        {
            foreach (var p in Scatter(space, 60).Select((near, i) => space.Point([.. near.To(Model.Spatial).Select(x => x * Math.Pow(10, i % 6))])))
            {
                var nearest = actual.Project(p);
                Assert.InRange(Hyp.Distance(expected.Project(p), nearest), 0, 1e-12 + 1e-13 * Math.Max(p.Time, nearest.Time));
                Assert.True(actual.Contains(nearest) && expected.Contains(nearest));
            }
        }
    }

    private static double[] Numbers(JsonElement parent, string name) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(x => x.GetDouble())];

    private static string? Attributes(JsonElement set)
    {
        string One(string name) => Code(set.GetProperty(name).GetDouble());
        string Many(string name) => Code(Numbers(set, name));
        return set.GetProperty("type").GetString() switch
        {
            "orthant" => "[Orthant]",
            "circularCone" => $"[CircularCone({One("alpha")})]",
            "halfSpace" => $"[HalfSpace({Many("normal")}, Offset = {One("offset")})]",
            "ball" => $"[Ball({One("radius")}, Center = [{Many("center")}])]",
            "horoball" => $"[Horoball({Many("direction")}, Level = {One("level")})]",
            "entailmentCone" => $"[EntailmentCone({One("halfAngle")}, Apex = [{Many("apex")}])]",
            "intersection" when set.GetProperty("sets").EnumerateArray().Select(Attributes).ToList() is var parts
                && !parts.Contains(null) =>
                string.Concat(parts),
            _ => null,
        };
    }
}
