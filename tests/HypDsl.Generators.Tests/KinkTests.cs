namespace HypDsl.Generators.Tests;

/// <summary>
/// Points where a naive chain rule gives NaN. Each body is evaluated at the origin, which is also <c>a</c> and a point of the
/// cloud.
/// </summary>
public class KinkTests
{
    // What each body adds to p[0], whose own gradient at the origin is (1, 0, 0).
    private static readonly string[] s_flat =
    [
        "Distance(p, a)",
        "Distance(p, a) * Distance(p, a)",
        "Math.Pow(Distance(p, a), 1.5) + Math.Pow(Distance(p, a), k) + Math.Pow(Distance(p, a), 2 + p[1])",
        "Math.Sqrt(Distance(p, a)) + Math.Cbrt(Distance(p, a))",
        "Math.Pow(Math.Acosh(-Inner(p, a)), 2) + Math.Acosh(p.Time)",
        "Math.Sqrt(p[0] * p[0] + p[1] * p[1]) + double.Hypot(p[0], p[1]) + Math.Sqrt(p.Time * p.Time - 1)",
        "Math.Abs(p[1]) + Math.Atan2(p[0], p[1]) + Math.Pow(p[1], n - 3)",
        "Math.Sqrt(Math.Max(0, p[1] - 1))",
        "Unused(Math.Log(p[1] - 1), Math.Sqrt(p[2]), p[1]) § static double Unused(double nan, double steep, double x) => x > 1 ? nan + steep : 0;",
        "Math.Sqrt(cloud.Sum(q => Math.Pow(Distance(p, q), 2)))",
        "cloud.Sum(q => Math.Pow(Distance(p, q), 1.3) + Math.Pow(Distance(p, q), k) + Math.Sqrt(Distance(p, q)) + Distance(p, q))",
        "cloud.Sum(q => { var d = Distance(p, q); var log = Math.Log(d - 1); return d > 1 ? log : Math.Sqrt(Math.Max(0, Inner(p, q))); })",
        "(p[1] is var y && Math.Log(cloud.Sum(q => Math.Log(Distance(p, q) - 1))) is var nan && y > 1 ? nan : 0)",
        "cloud.Max(q => Distance(p, q) * Math.Sqrt(Distance(p, q)))",
    ];

    private static readonly Batch s_batch =
        new([.. s_flat.Select(body => "p[0] + " + body), "Math.Max(p[0], p[1])", "(float)p[0] * 3f"]);

    public static TheoryData<string> Flat => [.. s_flat];

    [Theory]
    [MemberData(nameof(Flat))]
    public void The_subgradient_is_zero_and_no_NaN_leaks(string body)
    {
        var (objective, origin) = AtOrigin("p[0] + " + body);
        Oracle.AssertValue(objective, origin);
        var gradient = objective.Gradient(origin);
        Assert.Equal([1, 0, 0], new[] { gradient[0], gradient[1], gradient[2] });
    }

    [Fact]
    public void A_tie_takes_the_gradient_of_one_side()
    {
        var (objective, origin) = AtOrigin("Math.Max(p[0], p[1])");
        var gradient = objective.Gradient(origin);
        Assert.Equal([1, 0, 0], new[] { gradient[0], gradient[1], gradient[2] });
    }

    [Fact]
    public void A_float_is_rounded_as_in_the_users_code_and_keeps_its_slope()
    {
        var (objective, origin) = AtOrigin("(float)p[0] * 3f");
        var p = origin.Space.Point(0.1, 0, 0);
        Assert.Equal(objective.Value(p), objective.Evaluate(p, [], 1));
        Assert.Equal(3, objective.Gradient(origin)[0]);
    }

    private static (IObjective, HPoint) AtOrigin(string body)
    {
        var scene = new Scene(1);
        var origin = scene.Space.Origin;
        scene.Arguments[0] = new PointCloud([origin, origin]);
        scene.Arguments[4] = origin;
        return (s_batch.Create(body, scene), origin);
    }
}
