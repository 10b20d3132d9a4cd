using HypDsl.CompilerServices;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class SetTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_affine_constraint_is_projected_as_the_shape_it_is(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        HPoint center = draw.Within(2), p = draw.Within(6);
        double unit = draw.Unit;
        double[] direction = draw.At(Math.Asinh(1)).To(Model.Spatial);

        var ball = Sets.HalfSpace([.. center.To(Model.Spatial), -center.Time], -Math.Cosh(0.5) * unit * unit);
        Expect.Near(Sets.Ball(center, 0.5 * unit).Project(p), ball.Project(p), 1e-11);
        var horoball = Sets.HalfSpace([.. direction, -unit], -Math.Exp(0.3) * unit * unit);
        Expect.Near(Sets.Horoball(direction, 0.3 * unit).Project(p), horoball.Project(p), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_Euclidean_cone_projector_gives_the_intrinsic_projection(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var p = draw.Within(7);
        double[] spatial = draw.Normals(draw.Space.Dimension), normal = [.. spatial, 0.7 * spatial[0]];

        Expect.Near(Sets.CircularCone(1.3).Project(p), Sets.FromCone(v => OnCircularCone(v, 1.3)).Project(p), 1e-9);
        Expect.Near(Sets.HalfSpace(normal).Project(p), Sets.FromCone(OnHalfSpace).Project(p), 1e-8);

        double[] OnHalfSpace(double[] v)
        {
            double share = Math.Min(0, v.Zip(normal, (a, b) => a * b).Sum()) / normal.Sum(a => a * a);
            return [.. v.Zip(normal, (a, b) => a - share * b)];
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Closed_forms_for_generated_code_agree_and_allocate_nothing(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        HPoint a = draw.At(1), b = draw.At(2), p = draw.At(4);
        double[] direction = draw.Normals(draw.Space.Dimension), normal = [.. direction, 0], result = new double[normal.Length];

        Check(Sets.Orthant(), () => ClosedForm.Orthant(p, result));
        Check(Sets.CircularCone(2), () => ClosedForm.CircularCone(p, 2, result));
        Check(Sets.HalfSpace(normal, -0.1), () => ClosedForm.HalfSpace(p, normal, -0.1, result));
        Check(Sets.Ball(a, 0.2), () => ClosedForm.Ball(p, a, 0.2, result));
        Check(Sets.Horoball(direction, 0.1), () => ClosedForm.Horoball(p, direction, 0.1, result));
        Check(Sets.NearerTo(a, b), () => ClosedForm.NearerTo(p, a, b, result));
        Check(Sets.EntailmentCone(a, 0.4), () => ClosedForm.EntailmentCone(p, a, 0.4, result));

        void Check(IConvexSet set, Action project)
        {
            Assert.Equal(0, Expect.Allocated(project));
            Assert.Equal(set.Project(p).To(Model.Hyperboloid), result);
            Assert.Equal(0, Expect.Allocated(() => set.Project(p, result)));
        }
    }

    [Fact]
    public void Sets_that_exclude_nothing_return_the_point()
    {
        var p = Plane.Point(-30, 7);
        IConvexSet[] sets =
        [
            Sets.CircularCone(1), Sets.HalfSpace([0, 0, 1], 0.5), Sets.HalfSpace([1, 0, 1]), Sets.HalfSpace([0, 0, 0], -1),
            Sets.NearerTo(X(1), X(1)), Sets.EntailmentCone(X(1), Math.PI), Sets.Intersect(), Sets.Ball(Origin, 1e4), Sets.Ball(Origin, 400),
        ];
        Assert.All(sets, set => Assert.Same(p, set.Project(p)));
    }

    [Fact]
    public void In_one_dimension_a_positive_offset_leaves_an_interval()
    {
        var line = new HyperbolicSpace(1, 4);
        foreach (double[] normal in new double[][] { [2, 0], [-2, 1], [2, -1], [1, 1], [-1, 1] })
        {
            var end = Sets.HalfSpace(normal, 1.5).Project(line.Origin);
            Expect.Near(1.5, normal[0] * end[0] + normal[1] * end.Time, 1e-14);
        }
    }

    [Fact]
    public void Bad_and_non_convex_sets_are_refused_with_the_reason()
    {
        Expect.Refused("radius", "not negative", () => Sets.Ball(Origin, -1));
        Expect.Refused("offset", "not convex", () => Sets.HalfSpace([1, 0, 0], 0.5));
        Expect.Refused("offset", "outside of a horoball", () => Sets.HalfSpace([1, 0, 1], 0.5));
        Expect.Refused("offset", "outside of a ball", () => Sets.HalfSpace([0, 0, 1], 2).Project(Origin));
        Expect.Refused("normal", "3 are needed", () => Sets.HalfSpace([1, 0]).Project(Origin));
        Expect.Refused("normal", "length", () => Sets.HalfSpace([0, 0, 0]));
        Expect.Refused("alpha", "finite", () => Sets.CircularCone(double.NaN));
        Expect.Refused("halfAngle", "not convex", () => Sets.EntailmentCone(X(1), 2));
        Expect.Refused("halfAngle", "radians", () => Sets.EntailmentCone(X(1), 30));
        Expect.Refused("apex", "origin", () => Sets.EntailmentCone(Origin, 1));
        Expect.Refused("generators[1]", "as many", () => Sets.SimplicialCone([[1, 0], [1]]));
        Expect.Refused("p", "mixed", () => UnitBall.Project(new HyperbolicSpace(2, 4).Origin));
        Assert.Throws<EmptySetException>(() => Sets.HalfSpace([0, 0, -1]));
        Assert.Throws<EmptySetException>(() => Sets.HalfSpace([0, 0, -1], -0.5).Project(Origin));
        Assert.Throws<EmptySetException>(() => Sets.FromCone(v => [v[0], v[1], 0]).Project(Origin));
    }

    private static double[] OnCircularCone(double[] v, double alpha)
    {
        double length = Math.Sqrt(v[..^1].Sum(x => x * x));
        if (v[^1] >= alpha * length)
            return v;
        double kept = Math.Max(0, length + alpha * v[^1]) / (1 + alpha * alpha);
        return [.. v[..^1].Select(x => x * kept / length), alpha * kept];
    }
}
