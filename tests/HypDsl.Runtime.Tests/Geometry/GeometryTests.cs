using static HypDsl.Hyp;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class GeometryTests
{
    public static TheoryData<int> Lines => ReferenceCase.LinesOf("geometry");

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    [Theory]
    [MemberData(nameof(Lines))]
    public void Matches_the_reference(int line)
    {
        var expected = ReferenceCase.Read("geometry", line);
        HPoint p = expected.Point("p"), q = expected.Point("q");
        var v = p.Tangent(expected.Numbers("v"));

        Expect.Near(expected.Number("distance"), Distance(p, q), expected.Tolerance);
        Expect.Near(expected.Number("distance"), Distance(q, p), expected.Tolerance);
        Expect.Near(p.Tangent(expected.Numbers("log")), ThroughCoordinates(Log(p, q)), expected.Tolerance);
        Expect.Near(expected.Point("exp"), Exp(v), expected.Tolerance);
        Expect.Near(q.Tangent(expected.Numbers("transport")), ThroughCoordinates(Transport(v, q)), expected.Tolerance);
    }

    [Fact]
    public void Distances_do_not_cancel()
    {
        Expect.Near(3e-9, Distance(Origin, Plane.Point(3e-9, 0)), 1e-24);
        Expect.Near(0.01999966668166577, Distance(Plane.Point(1e6, 0), Plane.Point(1e6, 0.02)), 1e-16);
        Expect.Near(40, Distance(X(20), X(-20)), 1e-14);
        Expect.Near(1, Distance(X(300), X(301)), 1e-13);
        Expect.Near(680, Distance(X(340), X(-340)), 1e-12);
        Expect.Near(1e-200, Distance(Origin, Plane.Point(1e-200, 0)), 1e-215);
        Expect.Near(0.7218177375894052, Distance(new HyperbolicSpace(2, 4).Origin, new HyperbolicSpace(2, 4).Point(1, 0)), 2e-16);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Equal_points_give_exact_zeros(int seed)
    {
        var p = Draw.InSomeSpace(seed).At(2.5 * seed);
        Assert.Equal(0, Distance(p, p));
        Assert.Equal(0, Log(p, p).Norm);
        Assert.Equal(0, Objectives.CenterOfMass(new PointCloud([p])).Gradient(p).Norm);
        Assert.Equal(p, Exp(Log(p, p)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Geodesics_have_constant_speed_beyond_their_ends(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        HPoint p = draw.Within(3), q = draw.Within(3);
        foreach (double t in new[] { -0.7, 0, 0.3, 1, 1.6 })
        {
            Expect.Near(Math.Abs(t) * Distance(p, q), Distance(p, Geodesic(p, q, t)), 1e-11);
            Expect.Near(Math.Abs(1 - t) * Distance(p, q), Distance(q, Geodesic(p, q, t)), 1e-11);
        }
    }

    [Fact]
    public void The_midpoint_of_far_points_keeps_its_digits() =>
        Expect.Near(Origin, Geodesic(Plane.Point(3e12, 4e12), Plane.Point(-3e12, -4e12), 0.5), 1e-13);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Functions_match_their_definitions(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        HPoint p = draw.Within(3), q = draw.Within(3);
        int n = draw.Space.Dimension;
        double[] direction = draw.Normals(n), x = p.To(Model.Spatial);
        double length = Math.Sqrt(Dot(direction, direction)), unit = draw.Unit;
        double[] normal = [.. direction, 0.6 * length];

        Expect.Near(Dot(x, q.To(Model.Spatial)) - p.Time * q.Time, Inner(p, q), 1e-11);
        Expect.Near(unit * Math.Log((p.Time - Dot(direction, x) / length) / unit), Busemann(p, direction), 1e-11);
        Expect.Near(unit * Math.Asinh(Dot(normal, p.To(Model.Hyperboloid)) / (0.8 * length * unit)), SignedDistance(p, normal), 1e-11);
    }

    [Fact]
    public void Busemann_is_exact_deep_inside_a_horoball() => Expect.Near(-30, Busemann(X(30), [5, 0]), 1e-14);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Riemannian_derivatives_match_finite_differences(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var p = draw.Within(1);
        var v = draw.Tangent(p, 1) / draw.Unit;
        double[] a = draw.Normals(draw.Space.Dimension + 1);
        double along = Dot(a, p.To(Model.Hyperboloid)), change = Dot(a, Ambient(v)), h = 1e-4 * draw.Unit;
        double[] gradient = [.. a.Select(entry => 2 * along * entry)];

        Expect.Near((F(h) - F(-h)) / (2 * h), RiemannianGradient(p, gradient).Dot(v), 1e-6 * (1 + F(0)));
        var hessian = RiemannianHessian(v, gradient, [.. a.Select(entry => 2 * change * entry)]);
        Expect.Near((F(h) - 2 * F(0) + F(-h)) / (h * h), hessian.Dot(v), 1e-4 * (1 + F(0)));

        double F(double t) => Math.Pow(Dot(a, Exp(t * v).To(Model.Hyperboloid)), 2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Tangent_projection_removes_only_the_normal_part(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var p = draw.Within(2);
        var v = draw.Tangent(p, 1);
        Expect.Near(v, ProjectToTangent(p, [.. Ambient(v).Select((entry, i) => entry + 3 * p[i])]), 1e-11);
    }

    [Fact]
    public void A_far_tangent_keeps_its_norm() => Expect.Near(2, X(30).Tangent(2 * Math.Cosh(30), 0).Norm, 1e-15);

    [Fact]
    public void Bad_arguments_are_named()
    {
        Expect.Refused("spatial", "NaN", () => Plane.Point(double.NaN, 0));
        Expect.Refused("spatial", "Infinity", () => Plane.Point(0, double.PositiveInfinity));
        Expect.Refused("spatial", "3 entries", () => Plane.Point(0, 0, 1));
        Expect.Refused("kappa", "positive", () => new HyperbolicSpace(2, 0));
        Expect.Refused("kappa", "positive", () => new HyperbolicSpace(2, double.NaN));
        Expect.Refused("dimension", "at least 1", () => new HyperbolicSpace(0));
        Expect.Refused("q", "mixed", () => Distance(Origin, new HyperbolicSpace(2, 4).Origin));
        Expect.Refused("v", "doubles cannot hold", () => Exp(Origin.Tangent(1000, 0)));
        Expect.Refused("right", "transport", () => Origin.Tangent(1, 0) + X(1).Tangent(1, 0));
        Expect.Refused("normal", "no hyperplane", () => SignedDistance(Origin, [1, 0, 2]));
        Expect.Refused("direction", "length", () => Busemann(Origin, [0, 0]));
        Expect.Refused("index", "from 0 to 2", () => Origin[3]);
        Expect.Refused("points", "empty", () => new PointCloud([]));
        Expect.Refused("points", "points[1]", () => new PointCloud([Origin, new HyperbolicSpace(3).Origin]));
    }

    [Fact]
    public void Points_are_values_that_no_array_can_change()
    {
        double[] spatial = [1, 2];
        var p = Plane.Point(spatial);
        spatial[0] = p.To(Model.Hyperboloid)[1] = 7;
        Assert.Single(new HashSet<HPoint> { p, new HyperbolicSpace(2).Point(1, 2) });
    }

    private static double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();

    private static double[] Ambient(TangentVector v) => [.. Enumerable.Range(0, v.Base.Space.Dimension + 1).Select(i => v[i])];

    private static TangentVector ThroughCoordinates(TangentVector v) => v.Base.Tangent(Ambient(v)[..^1]);
}
