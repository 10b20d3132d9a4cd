using static HypDsl.Generators.Tests.SetTests.DeclaredSets;

namespace HypDsl.Generators.Tests.SetTests;

/// <summary>A generated set holds the points that its author's method accepts, in the corner cases too.</summary>
public class FidelityTests
{
    private const string NotConvex = "Convex = false";

    private static readonly HyperbolicSpace Plane = new(2);
    private static readonly HPoint Anchor = Plane.Point(-0.5, -0.5);

    private static readonly (string Options, string Body)[] Cases =
    [
        (NotConvex, "=> Math.Min(Distance(p, a), 1) < 1;"),
        (NotConvex, "=> Math.Max(0, Distance(p, a) - r) > 0;"),
        (NotConvex, "=> Math.Max(0, Distance(p, a) - 1) != 0;"),
        (NotConvex, "=> Math.Pow(Math.Max(0, p[0]), 2) * Math.Max(0, p[1]) > 0;"),
        (NotConvex, "=> Math.Abs(p[0]) + p[0] > 0;"),
        (NotConvex, "=> (p[0] > 1 ? r : p[1]) < r;"),
        (NotConvex, "=> sites.Sum(q => Math.Max(0, 1 - Distance(p, q))) > 0;"),
        (NotConvex, "=> !(Math.Sqrt(p[0]) > 1);"),
        (NotConvex, "=> Math.Sqrt(p[0]) <= 1 || p[1] <= 0;"),
        (NotConvex, "=> none.Any(q => Distance(p, q) <= r) || p[0] <= 0;"),
        (NotConvex, "=> none.Any(q => Distance(p, q) <= r);"),
        (NotConvex, "=> sites.Any(q => Distance(p, q) <= r);"),
        (NotConvex, "{ double m = 10; foreach (var q in none) m = Math.Min(m, Distance(p, q)); return m >= r + p[0]; }"),
        ("", "=> Math.Min(Distance(p, a), 1) * Math.Min(p.Time, 2) < 2;"),
        ("", "=> sites.All(q => Inner(p, sites[0]) >= Inner(p, q));"),
        ("", "=> sites.All(q => 0.3 * Inner(p, sites[0]) >= 0.3 * Inner(p, q));"),
        ("", "=> Distance(p, a) <= sites.Min(q => Distance(p, q));"),
        ("", "=> Distance(p, a) <= Math.Min(Distance(p, sites[0]), Distance(p, sites[1]));"),
        ("", "=> Math.Abs(Distance(p, a) - r / 2) <= 1.5;"),
        ("", "=> Math.Pow(Distance(p, a) - r / 2, 2) <= 2;"),
        ("Dimension = 2", "=> p[0] * p[0] + p[1] * p[1] <= r / 4 * p.Time * p.Time;"),
        ("Dimension = 2", "=> p[0] * p[0] + p[1] * p[1] <= r * p.Time * p.Time;"),
        ("", "=> (r - 2) * p[0] <= 0;"),
        ("", "{ double m = 0; foreach (var q in none) m = Math.Max(m, Distance(p, q)); return m + Distance(p, a) <= r; }"),
        ("", "{ double m = 0; foreach (var q in sites) m = Math.Max(m, Distance(p, q)); return m + Distance(p, a) <= 2 * r; }"),
        ("", "{ double m = 0; foreach (var q in none) m = Math.Max(m, Distance(p, q) + 1); return m <= 0.5; }"),
        ("", "{ double m = 1; foreach (var q in none) m = Math.Max(m, q.Time); return Distance(p, a) <= m; }"),
    ];

    private static readonly string[] Guarded =
    [
        "{ ArgumentOutOfRangeException.ThrowIfGreaterThan(r, 2); return Distance(p, a) <= r; }",
        "{ double s = 2 * r; if (s > 4) throw new ArgumentOutOfRangeException(nameof(r)); return Distance(p, a) <= s / 2; }",
        "{ if (r == 0) return true; ArgumentOutOfRangeException.ThrowIfGreaterThan(r, 2); return Distance(p, a) <= 2; }",
        "{ System.Diagnostics.Debug.Assert(r > 0); if (r > 2) { throw new ArgumentOutOfRangeException(); } return Distance(p, a) <= 2; }",
        "=> Near(p, r); bool Near(HPoint q, double s) { ArgumentOutOfRangeException.ThrowIfGreaterThan(s, 2); return Distance(q, a) <= s; }",
    ];

    private static readonly Compiled Project = Build(
    [
        .. Cases.Select((each, i) => Declare($"Case{i}", each.Options, each.Body)),
        .. Guarded.Select((body, i) => Declare($"Guarded{i}", "", body)),
        Declare("Shell", "", "=> Math.Abs(Distance(p, a) - r) <= 1;"),
        Declare("Disc", "", "=> Math.Pow(p[0] - r, 2) + Math.Pow(p[1], 2) <= a.Time;"),
    ]);

    public static TheoryData<int> CaseNumbers => [.. Enumerable.Range(0, Cases.Length)];

    public static TheoryData<int> GuardNumbers => [.. Enumerable.Range(0, Guarded.Length)];

    [Theory]
    [MemberData(nameof(CaseNumbers))]
    public void The_set_agrees_with_its_method(int number)
    {
        var set = Create($"Case{number}");
        var accepts = set.GetType().GetMethod("Test")!.CreateDelegate<Func<HPoint, bool>>(set);
        Assert.All(Scatter(Plane, 200).Append(Anchor), p => Assert.Equal(accepts(p), set.Contains(p)));
    }

    [Fact]
    public void A_clipped_distance_still_bounds_the_solver()
    {
        var target = Plane.Point(3, 1);
        var result = Solver.Minimize(Objectives.CenterOfMass(new PointCloud([target])), Create("Case0"), Anchor);
        Assert.InRange(Hyp.Distance(result.Point, Sets.Ball(Anchor, 1).Project(target)), 0, 1e-4);
    }

    [Theory]
    [MemberData(nameof(GuardNumbers))]
    public void A_guard_leaves_the_shape_recognised_and_still_refuses(int number)
    {
        var (good, bad) = ((IConvexSet)Create($"Guarded{number}"), (IConvexSet)Create($"Guarded{number}", r: 3));
        Assert.True(good.IsConvex);
        AssertSameSet(Sets.Ball(Anchor, 2), good, Plane);
        Assert.Throws<ArgumentOutOfRangeException>(() => bad.Project(Anchor));
        Assert.Throws<ArgumentOutOfRangeException>(() => bad.GetConstraints(Plane));
    }

    [Fact]
    public void A_shell_with_a_hole_is_refused_at_run_time() => Assert.Contains(
        "only when r - 1 <= 0", Assert.Throws<ArgumentException>(() => Create("Shell").Contains(Anchor)).Message);

    [Fact]
    public void An_unmet_requirement_speaks_only_of_run_time_values() => Assert.Contains(
        "only when 0 <= -Pow(r, 2) + a.Time,", Assert.Throws<ArgumentException>(() => Create("Disc").Contains(Anchor)).Message);

    private static string Declare(string name, string options, string body) => $$"""
        #pragma warning disable CS9113
        [HyperbolicSet({{options}})]
        public partial class {{name}}(HPoint a, double r, PointCloud sites, List<HPoint> none)
        {
            [Constraint] public bool Test(HPoint p) {{body}}
        }
        """;

    private static IConstraintSet Create(string name, double r = 2) => Project.Create<IConstraintSet>(
        name, Anchor, r, new PointCloud([Plane.Point(1.1, 0.3), Plane.Point(0, 1), Plane.Point(-2, 0.2)]), new List<HPoint>());
}
