using HypDsl.CompilerServices;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

[Trait("Category", "Kernel")]
public class ObjectiveTests
{
    private delegate void AddGradient(HPoint p, Span<double> gradient);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_centre_of_mass_is_the_weighted_mean_of_powers(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var cloud = draw.Cloud(45, 3);
        var p = draw.Within(2);
        double[] weights = [.. cloud.Select(_ => Math.Max(0, draw.Between(-1, 5)))];
        foreach (double power in new[] { 1, 1.5, 2, 3.7 })
        {
            var objective = Objectives.CenterOfMass(cloud, power, weights);
            double expected = cloud.Select((q, i) => weights[i] * Math.Pow(Hyp.Distance(p, q), power)).Sum() / weights.Sum();
            Expect.Near(expected, objective.Value(p), 1e-12 * expected);
            Assert.True(Objectives.CheckGradient(objective, p).Passed);
            Assert.True(double.IsFinite(objective.Gradient(cloud[0]).Norm));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Primitive_gradients_match_finite_differences(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        int n = draw.Space.Dimension;
        HPoint at = draw.Within(3), q = draw.Within(3);
        double[] direction = draw.Normals(n), normal = [.. direction, direction[0] / 2];

        Check(p => Hyp.Distance(p, q), (p, g) => Calculus.AddDistanceGradient(p, q, 1, g));
        Check(p => Hyp.Inner(p, q), (p, g) => Calculus.AddInnerGradient(p, q, 1, g));
        Check(p => Hyp.Busemann(p, direction), (p, g) => Calculus.AddBusemannGradient(p, direction, 1, g));
        Check(p => Hyp.SignedDistance(p, normal), (p, g) => Calculus.AddSignedDistanceGradient(p, normal, 1, g));
        Check(p => p[0], (p, g) => Calculus.AddCoordinateGradient(p, 0, 1, g));
        Check(p => p.Time, (p, g) => Calculus.AddCoordinateGradient(p, n, 1, g));

        void Check(Func<HPoint, double> value, AddGradient add)
        {
            var gradient = new double[n + 1];
            add(at, gradient);
            var check = Objectives.CheckGradient(Objectives.FromDelegates(value, p => TangentVector.FromComponents(p, gradient.AsSpan(..n))), at);
            Assert.True(check.Passed, check.ToString());
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1.0001)]
    public void The_gradient_check_catches_a_wrong_factor(double factor)
    {
        var check = Objectives.CheckGradient(Objectives.FromDelegates(PaperCost.Value, p => factor * PaperCost.Gradient(p)), X(1));
        Assert.False(check.Passed);
        Assert.Contains("finite differences give", check.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var cloud = new PointCloud([Origin, X(1)]);
        Expect.Refused("weights", "negative", () => Objectives.CenterOfMass(cloud, 2, [1, -1]));
        Expect.Refused("weights", "all zero", () => Objectives.CenterOfMass(cloud, 2, [0, 0]));
        Expect.Refused("weights", "NaN", () => Objectives.CenterOfMass(cloud, 2, [0, double.NaN]));
        Expect.Refused("weights", "one for each point", () => Objectives.CenterOfMass(cloud, 2, [1]));
        Expect.Refused("power", "at least 1", () => Objectives.CenterOfMass(cloud, 0.5));
        Expect.Refused("p", "mixed", () => Objectives.CenterOfMass(cloud).Value(new HyperbolicSpace(2, 3).Origin));
    }
}
