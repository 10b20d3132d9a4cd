using static HypDsl.Analyzers.Tests.Analysis;

namespace HypDsl.Analyzers.Tests;

/// <summary>HYP007.</summary>
public class ObjectiveTests
{
    [Fact]
    public Task A_guard_does_not_stop_the_proof() => ExpectSilenceAsync("""
        [Objective(Convex = true)] partial class F(HPoint a, double r)
        {
            public double Value(HPoint p) { ArgumentOutOfRangeException.ThrowIfNegative(r); return r * Distance(p, a); }
        }
        """);

    [Theory]
    [InlineData("cloud.Average(q => Math.Pow(Distance(p, q), 2))")]
    [InlineData("cloud.Select((q, i) => w[i] * Math.Pow(Distance(p, q), r)).Sum() / w.Sum()")]
    [InlineData("cloud.Max(q => Distance(p, q)) + 3 * p.Time - Inner(p, a) + Busemann(p, w)")]
    [InlineData("cloud.Sum(q => Huber(Distance(p, q), r))")]
    [InlineData("Math.Max(p[0], -p[0])")]
    [InlineData("p[0] < p[1] ? p[1] - p[0] : p[0] - p[1]")]
    [InlineData("Huber(Distance(p, a), 0.3)")]
    [InlineData("Huber(Math.Abs(p[0]), r)")]
    [InlineData("Huber(Distance(p, a) + Distance(p, O), 2)")]
    [InlineData("Huber(Math.Max(Distance(p, a) - 1, 0), r)")]
    [InlineData("Distance(p, a) > r ? 2 * r * Distance(p, a) - r * r : Math.Pow(Distance(p, a), 2)")]
    [InlineData("Math.Min(Distance(p, a), r) * (Distance(p, a) - 0.5 * Math.Min(Distance(p, a), r))")]
    [InlineData("r * r * (Math.Sqrt(1 + Math.Pow(Distance(p, a) / r, 2)) - 1)")]
    [InlineData("Math.Sqrt(cloud.Average(q => Distance(p, q) * Distance(p, q)))")]
    [InlineData("Math.Log(cloud.Sum(q => Math.Exp(Distance(p, q) / r)))")]
    [InlineData("Math.Log(1 + Math.Exp(Distance(p, a) - r))")]
    [InlineData("Math.Log(Math.Cosh(Distance(p, a)))")]
    [InlineData("Distance(p, a) - Math.Log(1 + Distance(p, a))")]
    [InlineData("Math.Pow(Math.Max(Distance(p, a) - r, 0), 2)")]
    [InlineData("Distance(p, a) > r ? Distance(p, a) - r : 0")]
    [InlineData("Distance(p, a) * (Distance(p, a) + 1)")]
    [InlineData("Math.Abs(p[0] - p[1]) + p[0] * p[0] + Math.Max(p[1], 0)")]
    [InlineData("2 * p.Time + p[0] - p[1] + Distance(p, a)")]
    [InlineData("Math.Pow(SignedDistance(p, w), 2) + Math.Max(SignedDistance(p, w) - r, 0)")]
    [InlineData("other.Value(p) + Math.Exp(Distance(p, a))")]
    [InlineData("Math.Acosh(-Inner(p, a) * p.Space.Kappa)")]
    public Task A_convex_objective_is_proved(string value) => ExpectSilenceAsync(Objective(value, "Convex = true"));

    [Theory]
    [InlineData("[|p[0]|]")]
    [InlineData("[|Math.Pow(p[0] - 1, 2)|]")]
    [InlineData("cloud.Sum(q => [|Math.Sqrt(Distance(p, q))|])")]
    [InlineData("p.Time + [|Math.Pow(Distance(p, a) - 1, 2)|]")]
    [InlineData("[|SignedDistance(p, w)|]")]
    [InlineData("-[|Math.Log(p.Time - 1)|]")]
    [InlineData("1 - r * [|Distance(p, a)|]")]
    [InlineData("Math.Max(1 - [|p[0]|], 0)")]
    [InlineData("[|Math.Pow(Busemann(p, w), 2)|]")]
    [InlineData("[|Math.Log(1 + Math.Exp(p[0]))|]")]
    [InlineData("[|cloud.Min(q => Distance(p, q))|]")]
    [InlineData("[|Distance(p, a) < 1 ? Math.Pow(Distance(p, a), 2) : Distance(p, a)|]")]
    [InlineData("[|Distance(p, a) < r ? Math.Pow(Distance(p, a), 2) : 2 * r * Distance(p, a)|]")]
    public async Task An_objective_that_is_not_convex_may_not_claim_to_be(string marked)
    {
        await ExpectAsync("HYP007", Objective(marked, "Convex = true"), "cannot be proved");
        await ExpectSilenceAsync(Objective(marked.Replace("[|", "").Replace("|]", ""), ""));
    }

    private static string Objective(string value, string options) => $$"""
        #pragma warning disable CS9113
        [Objective({{options}})]
        partial class F(HPoint a, double r, double[] w, PointCloud cloud, IObjective other)
        {
            public double Value(HPoint p) => {{WithPoints(value)}};

            static double Huber(double d, double delta) => d <= delta ? 0.5 * d * d : delta * (d - 0.5 * delta);
        }
        """;
}
