using static HypDsl.Analyzers.Tests.Analysis;

namespace HypDsl.Analyzers.Tests;

/// <summary>HYP001 and HYP002.</summary>
public class RefutedTests
{
    [Theory]
    [InlineData("[|p[0] >= 0.5|]", "positive offset")]
    [InlineData("[|p[0] >= 0.5|]", "positive offset", "")]
    [InlineData("[|p[0] >= 1e-9|]", "positive offset")]
    [InlineData("[|p[0] >= 1e9|]", "positive offset")]
    [InlineData("[|p[1] >= Math.Abs(p[0]) + 0.1|]", "positive offset")]
    [InlineData("[|Distance(p, A) + Distance(p, B) >= 3|]", "the outside of a convex set")]
    [InlineData("[|p[4] + 0.5 <= 0|]", "positive offset", "")]
    [InlineData("[|p[0] - p[40] >= 0.5 * p.Time + 1|]", "positive offset", "Dimension = 50, Kappa = 0.01")]
    [InlineData("p[1] <= 2 && [|p[0] > 0.5|] && Distance(p, O) <= 3", "positive offset")]
    [InlineData("[|SignedDistance(p, [1, 1, 0.5]) >= 0.25|]", "positive offset")]
    [InlineData("[|Distance(p, A) >= 1|]", "the outside of a ball")]
    [InlineData("[|Distance(p, p.Space.Point(300, 400)) >= 0.01|]", "the outside of a ball")]
    [InlineData("[|Distance(p, O) >= 25|]", "the outside of a ball")]
    [InlineData("[|!(Distance(p, O) <= 1)|]", "the outside of a ball", "")]
    [InlineData("[|Distance(p, O) > 0|]", "the outside of a ball")]
    [InlineData("[|Math.Max(Distance(p, O) - 1, 0) > 0|]", "the outside of a ball")]
    [InlineData("[|p.Time >= 2|]", "the outside of a ball")]
    [InlineData("[|p.Time >= 2|]", "the outside of a ball", "Dimension = 1")]
    [InlineData("[|p.Time >= 0.5|]", "the outside of a ball", "")]
    [InlineData("[|p[0] * p[0] + p[1] * p[1] >= 1|]", "the outside of a ball")]
    [InlineData("[|Busemann(p, [0, 1]) >= -1|]", "the outside of a horoball")]
    [InlineData("[|p.Time - p[0] >= 1|]", "the outside of a horoball")]
    [InlineData("[|p.Time <= 2 * Math.Sqrt(p[0] * p[0] + p[1] * p[1])|]", "the outside of a circular cone")]
    [InlineData("[|p[0] == 0.5|]", "constant but not zero")]
    [InlineData("[|p[0] != 0|]", "a union")]
    [InlineData("[|p[0] * p[0] >= 1|]", "a union")]
    [InlineData("[|Distance(p, A) <= 1 || Distance(p, B) <= 1|]", "a union")]
    [InlineData("[|Math.Min(Distance(p, A), Distance(p, B)) <= 0.01|]", "a union")]
    [InlineData("[|p[0] >= 0 || p[1] >= 0|]", "a union")]
    [InlineData("[|Math.Abs(Distance(p, O) - 1) <= 0.001|]", "the outside of a ball")]
    [InlineData("[|Math.Pow(p[0] - 1, 2) <= 0.25|]", "positive offset")]
    [InlineData("[|Math.Sqrt(p[0]) >= 1|]", "positive offset")]
    [InlineData("[|p[0] * p[1] <= 0.1|]", "geodesics leave")]
    [InlineData("[|Math.Sin(p[0]) <= 0.5|]", "geodesics leave")]
    [InlineData("[|Distance(p, A) <= 2 * Distance(p, B)|]", "geodesics leave")]
    [InlineData("[|Math.Sqrt(Distance(p, A)) + Math.Sqrt(Distance(p, B)) <= 1.9|]", "geodesics leave")]
    [InlineData("[|Math.Exp(p[0]) + p[1] <= 0|]", "geodesics leave")]
    public async Task A_constant_constraint_is_refuted_with_a_witness(string marked, string words, string options = Plane)
    {
        string source = Set(marked, options), message = await ExpectAsync("HYP001", source, words);
        AssertWitnessHolds(
            message, Build(source.Replace("[|", "").Replace("|]", "")).CreateSet("S").Method<Func<HPoint, bool>>("Test"));
    }

    [Theory]
    [InlineData("[|Distance(p, A) == 1|]", "a sphere. Witness")]
    [InlineData("[|Busemann(p, [1, 0]) == 0|]", "a horosphere. Witness")]
    [InlineData("[|Distance(p, a) >= r|]", "the outside of a ball")]
    [InlineData("[|r * r <= Math.Pow(Distance(a, p), 2)|]", "the outside of a ball")]
    [InlineData("[|r * Distance(p, a) >= 1|]", "the outside of a ball")]
    [InlineData("[|Inner(p, a) <= r|]", "the outside of a ball")]
    [InlineData("[|p.Time >= r|]", "the outside of a ball")]
    [InlineData("[|Distance(p, a) >= r + 0.1|]", "the outside of a ball")]
    [InlineData("[|Distance(p, a) == r - 1|]", "a sphere")]
    [InlineData("cloud.All(q => [|Distance(p, q) >= r|])", "the outside of a ball")]
    [InlineData("[|cloud.Average(q => Distance(p, q)) >= r|]", "the outside of a convex set")]
    [InlineData("[|Busemann(p, w) >= r|]", "the outside of a horoball")]
    [InlineData("[|Distance(p, a) == r|]", "a sphere")]
    [InlineData("[|p[0] == r|]", "constant but not zero")]
    [InlineData("[|p[0] >= r * r + 1|]", "positive offset")]
    [InlineData("[|r * p[0] >= 1|]", "positive offset")]
    [InlineData("r < 0 || [|p[0] >= 1|]", "positive offset")]
    [InlineData("[|Distance(p, a) <= r || Distance(p, b) <= r|]", "a union")]
    [InlineData("[|cloud.Any(q => Distance(p, q) <= r)|]", "a union")]
    public Task A_shape_that_is_not_convex_is_named(string marked, string words) => ExpectAsync("HYP001", Set(marked), words);

    [Theory]
    [InlineData("[HyperbolicSet, HalfSpace(1, 0, 0, [|Offset = 0.5|])] partial class S;", "positive offset")]
    [InlineData("[HyperbolicSet, Ball(2), HalfSpace(0, 0, 1, [|Offset = 0.5|])] partial class S;", "the outside of a ball")]
    [InlineData("[HyperbolicSet, HalfSpace(0.6, 0.8, 1, [|Offset = 1|])] partial class S;", "the outside of a horoball")]
    [InlineData("[HyperbolicSet, EntailmentCone([|1.6|], Apex = [1, 2])] partial class S;", "wider than a half-space. Witness")]
    [InlineData(
        "[HyperbolicSet] partial class S { [Constraint] bool M(HPoint p) { if ([|p[0] < 1|]) return false; return p[1] <= 0; } }",
        "'p[0] >= 1'")]
    [InlineData(
        "[HyperbolicSet] partial class S { bool H(HPoint q, int i) => [|q[i] >= 1|]; [Constraint] bool M(HPoint p) => H(p, 0) && H(p, 1); }",
        "Witness")]
    public Task The_diagnostic_is_on_the_offending_part(string marked, string words) => ExpectAsync("HYP001", marked, words);

    [Theory]
    [InlineData("[|Distance(p, B) / (3 * p[0] - 1.25 * p[1] + 2.75 * p.Time) <= 0|]", "stopped at")]
    [InlineData("[|Math.Abs(Math.Log(r + Math.Exp(p[0]))) > -1|]", "stopped at")]
    [InlineData("[|Math.Sin(p[0]) <= r|]", "stopped at 'Math.Sin(p[0])'")]
    [InlineData("[|Distance(p, a) + Math.Sqrt(Distance(p, b)) <= 3|]", "stopped at 'Math.Sqrt(Distance(p, b))'")]
    [InlineData("[|Distance(p, a) - Distance(p, b) <= r|]", "stopped at '-Distance(p, b)'")]
    [InlineData(
        "p[0] <= 0 && [|Distance(p, O) + Math.Atan(Distance(p, O)) <= 1|]",
        "stopped at 'Math.Atan(Distance(p, p.Space.Origin))'")]
    public Task An_open_question_names_where_the_proof_stopped(string marked, string words) =>
        ExpectAsync("HYP002", Set(marked), words);

    [Fact]
    public async Task Only_a_formula_that_takes_unit_curvature_for_granted_is_told_to_state_it()
    {
        await ExpectAsync("HYP001", Set("[|Math.Acosh(-Inner(p, a)) <= r|]", ""), "state Kappa = 1");
        Assert.DoesNotContain("Kappa", await ExpectAsync("HYP001", Set("[|Distance(p, a) >= r|]", ""), "the outside of a ball"));
    }

    [Fact]
    public Task A_guard_hides_nothing() => ExpectAsync(
        "HYP001",
        """
        [HyperbolicSet] partial class S(double r)
        {
            [Constraint] bool M(HPoint p) { if (r < 0) throw new ArgumentException("r"); return [|p[0] >= 0.5|]; }
        }
        """,
        "positive offset");

    [Fact]
    public async Task The_witness_is_the_same_every_time()
    {
        string source = Set("[|Math.Sin(3 * p[0]) + p[1] <= 0.5|]");
        Assert.Equal(await ExpectAsync("HYP001", source, "Witness"), await ExpectAsync("HYP001", source, "Witness"));
    }
}
