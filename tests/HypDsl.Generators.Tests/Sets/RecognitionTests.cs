using HypDsl.CompilerServices;
using static HypDsl.Generators.Tests.SetTests.DeclaredSets;
using static HypDsl.Sets;

namespace HypDsl.Generators.Tests.SetTests;

/// <summary>However a shape is written, the generated set is that shape.</summary>
public class RecognitionTests
{
    private const double R = 0.8;

    private static readonly HyperbolicSpace Space = new(3, kappa: 2);
    private static readonly HPoint A = Space.Point(0.3, 0.1, -0.2), B = Space.Point(-0.4, 0.5, 0.1);
    private static readonly double[] Weights = [1, -2, 0.5];
    private static readonly double Root = Math.Sqrt(Space.Kappa);

    private static readonly Dictionary<string, IConvexSet> ClosedForms = new()
    {
        ["Distance(p, a) <= r"] = Ball(A, R),
        ["r * r >= Math.Pow(Distance(a, p), 2)"] = Ball(A, R),
        ["!(Distance(p, a) > r)"] = Ball(A, R),
        ["Distance(p, a) / r - 1 < 0"] = Ball(A, R),
        ["Math.Sqrt(Distance(p, a)) <= r"] = Ball(A, R * R),
        ["Math.Exp(-Distance(p, a) * Distance(p, a)) >= r"] = Ball(A, Math.Sqrt(-Math.Log(R))),
        ["Math.Tanh(Distance(p, a)) <= r"] = Ball(A, Math.Atanh(R)),
        ["1 / (1 + Distance(p, a)) >= r"] = Ball(A, 1 / R - 1),
        ["Math.Pow(Distance(p, a), r) <= 0.5"] = Ball(A, Math.Pow(0.5, 1 / R)),
        ["-Inner(p, a) <= r"] = Ball(A, Math.Acosh(2 * R) / Root),
        ["Near(p, a, r / 2)"] = Ball(A, R / 2),
        ["Distance(p, a) <= r || Distance(p, a) <= 1"] = Ball(A, 1),
        ["r > 1 || Distance(p, a) <= r"] = Ball(A, R),
        ["r < 1 || Distance(p, a) <= r"] = Everything(),
        ["Distance(p, p.Space.Point(0.3, 0.1, -0.2)) <= 1"] = Ball(A, 1),
        ["Distance(p, p.Space.Point(0.3, 0.1, -0.2)) <= r"] = Ball(A, R),
        ["p.Time <= 2"] = Ball(Space.Origin, Math.Acosh(2 * Root) / Root),
        ["p[p.Space.Dimension] <= 2"] = Ball(Space.Origin, Math.Acosh(2 * Root) / Root),
        ["Squares(p) <= 4"] = Ball(Space.Origin, Math.Asinh(2 * Root) / Root),
        ["p.Time >= 2 * Math.Sqrt(Squares(p))"] = CircularCone(2),
        ["p.Time * p.Time >= 4 * Squares(p)"] = CircularCone(2),
        ["4 * p[2] - 1 <= 0"] = HalfSpace([0, 0, -4, 0], -1),
        ["p[0] >= -r"] = HalfSpace([1, 0, 0, 0], -R),
        ["r * p[0] + p[1] <= p.Time / 2"] = HalfSpace([-R, -1, 0, 0.5]),
        ["p[0] / p.Time <= 0.5"] = HalfSpace([-1, 0, 0, 0.5]),
        ["Math.Pow(p[1], 3) >= -r"] = HalfSpace([0, 1, 0, 0], -Math.Cbrt(R)),
        ["Enumerable.Range(0, w.Length).Sum(i => w[i] * p[i]) <= 1"] = HalfSpace([-1, 2, -0.5, 0], -1),
        ["SignedDistance(p, [2, 0, 0, 0]) <= r"] = HalfSpace([-1, 0, 0, 0], -Math.Sinh(Root * R) / Root),
        ["SignedDistance(p, [r, 0, 0, 0]) >= -1"] = HalfSpace([1, 0, 0, 0], -Math.Sinh(Root) / Root),
        ["Busemann(p, w) <= r"] = Horoball(Weights, R),
        ["2 * Busemann(p, [0, 1, 0]) + 1 <= 0"] = Horoball([0, 1, 0], -0.5),
        ["Busemann(p, [2, 0, 0]) <= Busemann(p, [0, 1, 0])"] = HalfSpace([1, -1, 0, 0]),
        ["Distance(p, a) <= Distance(b, p)"] = NearerTo(A, B),
        ["Math.Pow(Distance(p, a), 2) - Math.Pow(Distance(p, b), 2) <= 0"] = NearerTo(A, B),
        ["Inner(p, a) >= Inner(p, b)"] = NearerTo(A, B),
    };

    private static readonly Dictionary<string, IConvexSet> Intersections = new()
    {
        ["p[0] == 0"] = Intersect(HalfSpace([1, 0, 0, 0]), HalfSpace([-1, 0, 0, 0])),
        ["Math.Abs(p[0]) <= r"] = Intersect(HalfSpace([1, 0, 0, 0], -R), HalfSpace([-1, 0, 0, 0], -R)),
        ["p[1] >= Math.Abs(p[0])"] = Intersect(HalfSpace([1, 1, 0, 0]), HalfSpace([-1, 1, 0, 0])),
        ["Math.Sqrt(p[0]) <= 2"] = Intersect(HalfSpace([1, 0, 0, 0]), HalfSpace([-1, 0, 0, 0], -4)),
        ["p[0] is >= -1 and <= 2"] = Intersect(HalfSpace([1, 0, 0, 0], -1), HalfSpace([-1, 0, 0, 0], -2)),
        ["Near(p, a, r) && p[1] <= 0"] = Intersect(Ball(A, R), HalfSpace([0, -1, 0, 0])),
        ["!(Distance(p, a) > r || Distance(p, b) > r)"] = Intersect(Ball(A, R), Ball(B, R)),
        ["Math.Max(Distance(p, a), Distance(p, b)) <= r"] = Intersect(Ball(A, R), Ball(B, R)),
        ["cloud.All(q => Distance(p, q) <= r)"] = Intersect(Ball(A, R), Ball(B, R)),
        ["cloud.Max(q => Distance(p, q)) <= r"] = Intersect(Ball(A, R), Ball(B, R)),
        ["!cloud.Any(q => Distance(p, q) > r)"] = Intersect(Ball(A, R), Ball(B, R)),
        ["cloud.Where(q => q[0] > 0).All(q => Near(p, q, r))"] = Ball(A, R),
        ["cloud.Where(q => q[0] > 9).All(q => Near(p, q, r))"] = Everything(),
        ["AllNear(p)"] = Intersect(Ball(A, R), Ball(B, R)),
        ["Enumerable.Range(0, p.Space.Dimension).All(i => p[i] >= 0)"] = Orthant(),
    };

    private static readonly string[] Numerical =
    [
        "Distance(p, a) + Distance(p, b) <= 3",
        "Math.Sqrt(Distance(p, a) + r * Distance(p, b)) <= 1.5",
        "cloud.Average(q => Math.Pow(Distance(p, q), 2)) <= r",
        "cloud.All(q => Distance(p, q) + Distance(p, a) <= 2)",
        "p[0] * p[0] + 4 * p[1] * p[1] <= 1",
        "Math.Exp(p[0]) + p[1] <= 2",
        "Math.Pow(p[0] - 0.3, 2) + Math.Pow(p[1], 2) <= r",
        "Distance(p, a) + Busemann(p, w) <= 1 && p[0] >= 0",
    ];

    private static readonly string[] All = [.. ClosedForms.Keys, .. Intersections.Keys, .. Numerical];

    private static readonly Lazy<Compiled> Project = new(() => Build(All.Select((test, i) => $$"""
        [HyperbolicSet]
        public partial class Set{{i}}(HPoint a, HPoint b, double r, double[] w, PointCloud cloud)
        {
            [Constraint] public bool Test(HPoint p) => {{test}};

            public object Arguments => (a, b, r, w, cloud);

            static bool Near(HPoint x, HPoint y, double limit) => Distance(x, y) <= limit;

            bool AllNear(HPoint x)
            {
                foreach (var q in cloud)
                    if (Distance(x, q) > r)
                        return false;
                return true;
            }

            static double Squares(HPoint x)
            {
                double sum = 0;
                for (int i = 0; i < x.Space.Dimension; i++)
                    sum += x[i] * x[i];
                return sum;
            }
        }
        """)));

    public static TheoryData<string> ClosedFormTests => [.. ClosedForms.Keys];

    public static TheoryData<string> IntersectionTests => [.. Intersections.Keys];

    public static TheoryData<string> NumericalTests => [.. Numerical];

    [Theory]
    [MemberData(nameof(ClosedFormTests))]
    public void A_single_shape_gets_its_closed_form_and_allocates_nothing(string test)
    {
        var set = Create(test);
        AssertSameSet(ClosedForms[test], set, Space);
        AssertSameSet(ClosedForms[test], (IConvexSet)((IDeclaredSet)set).Resolve(Space), Space);
        Assert.True(((IDeclaredSet)set).HasClosedForm && set.IsConvex);

        var (outside, destination) = (Space.Point(9, -9, 9), new double[4]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        set.Project(outside, destination);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [MemberData(nameof(IntersectionTests))]
    public void Several_shapes_get_their_exact_intersection(string test)
    {
        AssertSameSet(Intersections[test], Create(test), Space);
        Assert.True(Create(test).IsConvex);
    }

    /// <summary>The nearest point is the member that sees p and every other member at an obtuse angle.</summary>
    [Theory]
    [MemberData(nameof(NumericalTests))]
    public void A_set_with_no_closed_form_is_projected_on_numerically(string test)
    {
        var set = Create(test);
        var holds = set.GetType().GetMethod("Test")!.CreateDelegate<Func<HPoint, bool>>(set);
        var points = Scatter(Space, 30).ToList();
        var nearest = points.ConvertAll(set.Project);
        var inside = Scatter(Space, 200).First(holds);

        Assert.True(set.IsConvex);
        foreach (var (p, projection) in points.Zip(nearest))
        {
            Assert.Equal(holds(p), set.Contains(p));
            Assert.True(set.Contains(projection) && holds(Hyp.Geodesic(projection, inside, 1e-6)));
            var toPoint = Hyp.Log(projection, p);
            foreach (var toMember in nearest.Select(member => Hyp.Log(projection, member)))
            {
                double inner = (Math.Pow((toPoint + toMember).Norm, 2) - Math.Pow((toPoint - toMember).Norm, 2)) / 4;
                Assert.True(inner <= 1e-7 * (toPoint.Norm + toMember.Norm), $"{p} is not nearest to {projection}");
            }
        }

        Assert.All(set.GetConstraints(Space)!, constraint => Assert.True(constraint.Function.Value(inside) <= 0));
    }

    private static IConvexSet Create(string test) =>
        Project.Value.Create<IConvexSet>($"Set{Array.IndexOf(All, test)}", A, B, R, Weights, new PointCloud([A, B]));
}
