using Microsoft.CodeAnalysis;
using static HypDsl.Analyzers.Tests.Analysis;

namespace HypDsl.Analyzers.Tests;

/// <summary>Empty sets, constraints that exclude nothing, invalid parameters and malformed declarations.</summary>
public class DegenerateTests
{
    [Theory]
    [InlineData("HYP003", "[|Distance(p, a) <= -1|]", "no point satisfies")]
    [InlineData("HYP003", "[|Distance(p, a) < 0|]", "no point satisfies")]
    [InlineData("HYP003", "[|4 * p[2] - 1 <= 0|]", "no point satisfies")]
    [InlineData("HYP003", "[|p[0] >= p.Time|]", "no point satisfies")]
    [InlineData("HYP003", "[|1 / Distance(p, a) <= 0|]", "no point satisfies")]
    [InlineData("HYP003", "[|false|]", "no point satisfies")]
    [InlineData("HYP003", "[|Distance(p, A) + Distance(p, B) <= 1|]", "no point satisfies")]
    [InlineData("HYP003", "p[0] <= 0 && p[1] <= 9 && [|Distance(p, A) <= 0.5|]", "'p[0] <= 0' in Test and 'Distance")]
    [InlineData("HYP004", "[|Distance(p, a) >= 0|]", "excludes nothing")]
    [InlineData("HYP004", "p[0] <= 1 && [|p.Time >= 1|]", "excludes nothing")]
    [InlineData("HYP004", "[|p.Time > p[0]|]", "excludes nothing")]
    [InlineData("HYP004", "[|p[0] * p[0] >= -r * r|]", "excludes nothing")]
    [InlineData("HYP004", "[|p[0] <= 1 || p[0] >= -1|]", "excludes nothing")]
    [InlineData("HYP004", "[|Math.Sin(p[0]) <= 2|]", "excludes nothing")]
    [InlineData("HYP004", "[|Distance(p, a) <= double.PositiveInfinity|]", "excludes nothing")]
    [InlineData("HYP004", "[|p.Time >= 0.5 * Math.Sqrt(p[0] * p[0] + p[1] * p[1])|]", "excludes nothing")]
    [InlineData("HYP005", "[|p[3]|] <= 0", "p[3] does not exist")]
    [InlineData("HYP005", "[|p[-1]|] <= 0", "p[-1] does not exist")]
    [InlineData("HYP005", "Distance(p, a) <= [|double.NaN|]", "NaN")]
    [InlineData("HYP005", "[|Busemann(p, [1, 0, 0])|] <= 0", "3 entries")]
    [InlineData("HYP005", "[|Busemann(p, [0, 0])|] <= 0", "must not be zero")]
    [InlineData("HYP005", "[|SignedDistance(p, [1, 0, 2])|] <= 0", "no hyperplane")]
    [InlineData("HYP006", "[|Math.Floor(p[0])|] <= 1", "cannot be differentiated")]
    public Task In_a_constraint(string id, string marked, string words) => ExpectAsync(id, Set(marked), words);

    [Theory]
    [InlineData("HYP003", "[|HalfSpace(0, 0, -1)|]", "no point satisfies")]
    [InlineData("HYP003", "[|HalfSpace(1, 0, -2, Offset = 1)|]", "no point satisfies")]
    [InlineData(
        "HYP003",
        "Ball(0.88, Center = [1, 0]), Ball(5), [|Ball(0.88, Center = [-1, 0])|]",
        "'Ball(0.88, Center = [1, 0])' and 'Ball(0.88, Center = [-1")]
    [InlineData("HYP003", "Ball(1, Center = [3e4, 0]), [|Ball(1, Center = [0, 3e4])|]", "cannot hold together")]
    [InlineData("HYP003", "Orthant, [|Ball(0.5, Center = [-1, -1, 2])|]", "'Orthant' and")]
    [InlineData("HYP003", "Horoball(1, 0, Level = -1), [|Horoball(-1, 0, Level = 0.5)|]", "cannot hold together")]
    [InlineData(
        "HYP003",
        "HalfSpace(1, 0, -0.1), HalfSpace(-1, 2, -0.1), [|HalfSpace(-1, -2, -0.1)|]",
        "-0.1)', 'HalfSpace(-1, 2, -0.1)' and")]
    [InlineData("HYP003", "EntailmentCone(0.3, Apex = [2, 0]), [|CircularCone(2)|]", "cannot hold together")]
    [InlineData("HYP003", "HalfSpace(1, 0, Offset = 2), [|Ball(1)|]", "cannot hold together")]
    [InlineData("HYP004", "[|CircularCone(1)|]", "α ≤ 1")]
    [InlineData("HYP004", "Ball(1), [|CircularCone(0.5)|]", "α ≤ 1")]
    [InlineData("HYP004", "[|HalfSpace(1, 0, 1)|]", "excludes nothing")]
    [InlineData("HYP004", "[|HalfSpace(0, 0, 1, Offset = 0.5)|]", "excludes nothing")]
    [InlineData("HYP004", "[|EntailmentCone(Math.PI, Apex = [1, 0])|]", "excludes nothing")]
    [InlineData("HYP005", "Ball([|-1|])", "negative")]
    [InlineData("HYP005", "Ball([|double.NaN|])", "finite")]
    [InlineData("HYP005", "Ball(1, [|Center = [1e200, 0]|])", "too far")]
    [InlineData("HYP005", "Ball(1, [|Center = []|])", "0 entries")]
    [InlineData("HYP005", "HalfSpace(1, 0, 0), Ball(1, [|Center = [1, 2, 3]|])", "the normal (1, 0, 0) calls for 2")]
    [InlineData("HYP005", "[|HalfSpace(0, 0, 0)|]", "must not be zero")]
    [InlineData("HYP005", "[|HalfSpace|]", "0 entries")]
    [InlineData("HYP005", "HalfSpace([|null!|])", "0 entries")]
    [InlineData("HYP005", "HalfSpace(1, 0, 0, [|Offset = double.PositiveInfinity|])", "finite")]
    [InlineData("HYP005", "[|Horoball(1, double.NaN)|]", "finite")]
    [InlineData("HYP005", "CircularCone([|double.NaN|])", "finite")]
    [InlineData("HYP005", "EntailmentCone([|45|], Apex = [1, 0])", "radians")]
    [InlineData("HYP005", "[|EntailmentCone(1)|]", "needs an Apex")]
    public Task In_attributes(string id, string marked, string words) =>
        ExpectAsync(
            id, $"[HyperbolicSet(Kappa = 1), {marked} ] partial class S; class User {{ public IConvexSet Set = new S(); }}", words);

    [Theory]
    [InlineData(
        "HYP003",
        "[HyperbolicSet, HalfSpace(1, 0, -0.5), [|HalfSpace(-1, 0, -0.5)|] ] partial class S;",
        "cannot hold together")]
    [InlineData("HYP005", "[HyperbolicSet([|Dimension = 0|]), Orthant] partial class S;", "Dimension")]
    [InlineData("HYP005", "[HyperbolicSet([|Kappa = -1|]), Orthant] partial class S;", "positive")]
    [InlineData("HYP005", "[HyperbolicSet(Dimension = 2), [|HalfSpace(1, 0)|] ] partial class S;", "then one for time")]
    [InlineData("HYP008", "[HyperbolicSet, Orthant] class [|S|];", "must be partial")]
    [InlineData("HYP008", "class [|Outer|] { [HyperbolicSet, Orthant] partial class S; }", "contains 'S'")]
    [InlineData("HYP008", "[HyperbolicSet, Orthant] file partial class [|S|];", "file type")]
    [InlineData("HYP008", "[HyperbolicSet, Orthant] static partial class [|S|];", "static")]
    [InlineData("HYP008", "[Ball(1)] partial class [|S|];", "needs the attribute [HyperbolicSet]")]
    [InlineData(
        "HYP008",
        "partial class [|S|] { [Constraint] bool M(HPoint p) => p[0] <= 0; }",
        "needs the attribute [HyperbolicSet]")]
    [InlineData("HYP008", "[HyperbolicSet] partial class S { [Constraint] double [|M|](HPoint p) => p[0]; }", "'bool M(HPoint p)'")]
    [InlineData(
        "HYP008",
        "[HyperbolicSet] partial class S { [Constraint] bool [|M|](HPoint p, int i) => p[i] <= 0; }",
        "'bool M(HPoint p)'")]
    [InlineData(
        "HYP008",
        "[HyperbolicSet] partial class S { [Constraint] public virtual bool [|M|](HPoint p) => p[0] <= 0; }",
        "virtual")]
    [InlineData(
        "HYP008",
        "[HyperbolicSet] partial class S { [Constraint] bool [|Contains|](HPoint p) => p[0] <= 0; }",
        "is generated")]
    [InlineData(
        "HYP008",
        "[HyperbolicSet, Orthant] partial class Parent; [HyperbolicSet, Ball(1)] partial class [|S|] : Parent;",
        "would not inherit")]
    [InlineData("HYP008", "[Objective] partial class [|S|];", "Value")]
    public Task In_a_declaration(string id, string marked, string words) => ExpectAsync(id, marked, words);

    [Fact]
    public async Task A_warning_obeys_pragmas_and_configured_severities()
    {
        const string Source = "[HyperbolicSet, CircularCone(1)] partial class S;";
        await ExpectSilenceAsync("#pragma warning disable HYP004\n" + Source);

        var project = Compiled.Project(Source);
        var strict = project.WithOptions(project.Options.WithSpecificDiagnosticOptions([new("HYP004", ReportDiagnostic.Error)]));
        Assert.Equal(DiagnosticSeverity.Error, Assert.Single(await new Compiled(strict).DiagnoseAsync()).Severity);
    }

    [Fact]
    public void Every_rule_links_to_its_entry_in_the_docs() => Assert.All(new DeclarationAnalyzer().SupportedDiagnostics, rule =>
    {
        string[] link = rule.HelpLinkUri.Split('#');
        Assert.Equal(rule.Id, link[1].ToUpperInvariant());
        Assert.Contains($"## {rule.Id}", File.ReadAllLines(Repository.PathOf(link[0])));
    });
}
