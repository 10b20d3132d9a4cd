using static HypDsl.Analyzers.Tests.Analysis;

namespace HypDsl.Analyzers.Tests;

/// <summary>What is proved convex passes in silence.</summary>
public class ConvexTests
{
    [Theory]
    [InlineData("p[0] <= 0.5")]
    [InlineData("p[0] >= 0")]
    [InlineData("p[0] >= r")]
    [InlineData("p[0] >= 0 & p[1] >= 0")]
    [InlineData("p[0] == 0")]
    [InlineData("p[0] == r * p[1]")]
    [InlineData("4 * p[2] - 1 <= 0", "")]
    [InlineData("p.Time <= 0.5", "")]
    [InlineData("p[0] - p.Time >= -1")]
    [InlineData("Math.Abs(p[0] - 0.2) <= 0.5")]
    [InlineData("Math.Abs(p[0]) + Math.Abs(p[1]) <= 1")]
    [InlineData("p[0] * p[0] <= p[1]")]
    [InlineData("(p[0] - 1) * (p[0] + 2) <= 0")]
    [InlineData("p[0] * p[0] + p[1] * p[1] <= r")]
    [InlineData("p.Time >= 2 * Math.Sqrt(p[0] * p[0] + p[1] * p[1])", "")]
    [InlineData("p.Time * p.Time >= 4 * (p[0] * p[0] + p[1] * p[1])", "")]
    [InlineData("Math.Sqrt(p[0] * p[0] + p[1] * p[1]) <= 1 + p[0] / 2")]
    [InlineData("p[0] / (1 + p.Time) <= 0.25")]
    [InlineData("Distance(p, A) == 0")]
    [InlineData("Distance(p, a) <= Distance(p, b)")]
    [InlineData("Math.Cosh(Distance(p, a)) <= Math.Cosh(Distance(p, b))")]
    [InlineData("Distance(p, a) <= Math.Min(Distance(p, b), Distance(p, O))")]
    [InlineData("Distance(p, a) <= cloud.Min(q => Distance(p, q))")]
    [InlineData("p[0] * p[0] + p[1] * p[1] <= r * p.Time * p.Time", "Dimension = 2")]
    [InlineData("Math.Abs(Distance(p, a) - r) <= 3")]
    [InlineData("Math.Pow(Distance(p, a) - r, 2) <= 9")]
    [InlineData("Math.Acosh(-Inner(p, a)) <= r")]
    [InlineData("Distance(p, a) + Distance(p, b) <= 3")]
    [InlineData("Math.Log(1 + Distance(p, A) + Distance(p, B)) <= 2")]
    [InlineData("Math.Pow(Distance(p, a) + r * Distance(p, b), 2) <= 9")]
    [InlineData("Math.Atan(Busemann(p, [1, 0]) + Distance(p, O)) <= 1")]
    [InlineData("Math.Abs(SignedDistance(p, [1, 0, 0])) + Distance(p, A) <= 2")]
    [InlineData("Math.Max(p[0], 0) + Math.Pow(p[1], 2) + Distance(p, a) - Inner(p, b) <= 5")]
    [InlineData("cloud.Select((q, i) => w[i] * Distance(p, q)).Sum() <= r")]
    [InlineData("r > 0 ? Distance(p, a) <= r : p[0] <= 0")]
    [InlineData("Distance(p, O) <= 3 || Distance(p, A) <= 1")]
    [InlineData("p[0] >= 0 || Distance(p, A) <= 0.5")]
    [InlineData("Distance(p, O) <= 3 || Distance(p, A) <= 1", "")]
    [InlineData("p[0] <= 1 || p[0] <= 2")]
    [InlineData("p[0] >= 0.5", "Dimension = 1")]
    [InlineData("p[0] == 0.5", "Dimension = 1")]
    [InlineData("Math.Abs(p[0] - 3) <= 1", "Dimension = 1")]
    [InlineData("Busemann(p, [1]) >= 1", "")]
    [InlineData("p[0] >= 0.5", "Convex = false")]
    [InlineData("Math.Sin(p[0]) <= r || Distance(p, a) != 1", "Convex = false")]
    public Task A_convex_constraint(string test, string options = Plane) => ExpectSilenceAsync(Set(test, options));

    [Theory]
    [InlineData("Orthant, CircularCone(1.01), HalfSpace(1, -1, 0), Ball(1, Center = [0.3, 0.1]), Horoball(1, 1, Level = 1)")]
    [InlineData("HalfSpace(1, 0, 0, Offset = -0.5)")]
    [InlineData("HalfSpace(0, 0, -1, Offset = -2)")]
    [InlineData("HalfSpace(1, 0, Offset = 0.5)")]
    [InlineData("HalfSpace(1, 0, 0), HalfSpace(-1, 0, 0)")]
    [InlineData("EntailmentCone(Math.PI / 2, Apex = [1, 1])")]
    [InlineData("EntailmentCone(2, Apex = [1])")]
    [InlineData("Ball(0), Orthant")]
    [InlineData("Ball(0.881373587019543, Center = [1, 0]), Ball(0.881373587019543, Center = [-1, 0])")]
    [InlineData("Ball(0.001, Center = [3e4, 4e4]), Orthant, HalfSpace(-1, 1, 0)")]
    [InlineData("Horoball(1, 0, Level = -9), Ball(10)")]
    public Task Convex_attributes(string attributes) =>
        ExpectSilenceAsync($"[HyperbolicSet(Kappa = 1), {attributes}] partial class S;");

    [Fact]
    public Task Balls_that_meet_for_some_curvature() =>
        ExpectSilenceAsync("[HyperbolicSet, Ball(0.5, Center = [1, 0]), Ball(0.5, Center = [-1, 0])] partial class S;");
}
