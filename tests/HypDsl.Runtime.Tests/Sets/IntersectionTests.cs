using static HypDsl.Hyp;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class IntersectionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Repeated_and_redundant_parts_change_nothing(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var set = RandomSets.Create("affine mix", draw);
        var p = draw.Within(12);
        Expect.Near(set.Project(p), Sets.Intersect(set, Sets.Ball(draw.Space.Origin, 30 * draw.Unit), set, set).Project(p), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Opposite_half_spaces_are_their_hyperplane(int seed)
    {
        var draw = Draw.InSomeSpace(seed, leastDimension: 2);
        double[] spatial = draw.Normals(draw.Space.Dimension), normal = [.. spatial, 0.5 * spatial[0]];
        IConvexSet above = Sets.HalfSpace(normal), below = Sets.HalfSpace([.. normal.Select(entry => -3 * entry)]);
        var center = above.Project(below.Project(draw.Within(1)));
        var ball = Sets.Ball(center, draw.Unit);
        var p = draw.Within(9);

        // The ball is centred on the plane, so here projecting in turn is right.
        Expect.Near(ball.Project(above.Project(below.Project(p))), Sets.Intersect(above, ball, below).Project(p), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Touching_parts_leave_their_one_common_point(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        var contact = draw.Within(2);
        var axis = draw.Tangent(contact, 1);
        var ball = Sets.Ball(Exp(0.7 * axis), 0.7 * draw.Unit);
        foreach (var other in new[] { Sets.Ball(Exp(-1.2 * axis), 1.2 * draw.Unit), Sets.NearerTo(Exp(-axis), Exp(axis)), Sets.Ball(contact, 0) })
        {
            var set = Sets.Intersect(ball, other);
            var nearest = set.Project(draw.Within(9));
            Expect.Near(contact, nearest, 1e-7 * draw.Unit);
            Assert.True(set.Contains(nearest));
        }
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    public void The_tip_of_a_thin_lens_is_found(double size)
    {
        // By Pythagoras' theorem, cosh r = cosh a · cosh h.
        var lens = Sets.Intersect(Sets.Ball(X(-1), 1 + size * size), Sets.Ball(X(1), 1 + size * size));
        double height = Math.Acosh(Math.Cosh(1 + size * size) / Math.Cosh(1));
        Expect.Near(Plane.Point(0, Math.Sinh(height)), lens.Project(Plane.Point(0, 1e5)), 1e-9);
    }

    [Fact]
    public void A_small_lens_far_out_is_not_taken_for_a_point()
    {
        var away = Isometry.Translation(Origin, Plane.From(Model.Polar, 18, 1));
        var lens = Sets.Intersect(Sets.Ball(away.Apply(X(-0.009)), 0.01), Sets.Ball(away.Apply(X(0.009)), 0.01));
        var tip = Plane.Point(0, Math.Sinh(Math.Acosh(Math.Cosh(0.01) / Math.Cosh(0.009))));
        Expect.Near(away.Apply(tip), lens.Project(away.Apply(Plane.Point(0, 3))), 1e-6);
    }

    [Fact]
    public void Triangles_that_share_a_vertex_meet()
    {
        var draw = new Draw(1, new HyperbolicSpace(3));
        Assert.All(Enumerable.Range(0, 1500), _ =>
        {
            var shared = OnGrid();
            var set = Sets.Intersect(Sets.ConvexHull(new([shared, OnGrid(), OnGrid()])), Sets.ConvexHull(new([shared, OnGrid(), OnGrid()])));
            var p = OnGrid();
            var nearest = set.Project(p);
            Assert.True(set.Contains(nearest));
            Expect.AtMost(Distance(p, nearest), Distance(p, shared) + 1e-7);
        });

        HPoint OnGrid() => draw.Space.Point([.. Enumerable.Range(0, 3).Select(_ => Math.Round(draw.Between(-5, 5)))]);
    }

    [Theory]
    [InlineData(35)]
    [InlineData(100)]
    public void A_very_distant_point_is_still_outside(double distance)
    {
        var p = Plane.From(Model.Polar, distance, 2);
        IConvexSet[] discs = [UnitBall, Sets.Sublevel(DistanceTo(Origin).Scaled(1, -1)), Sets.Intersect(UnitBall, Sets.Ball(X(1), 3))];
        Assert.All(discs, disc => Assert.False(disc.Contains(p)));
        Assert.All(discs, disc => Expect.Near(Plane.From(Model.Polar, 1, 2), disc.Project(p), 1e-7));
    }

    [Fact]
    public void A_far_wedge_is_reached()
    {
        var apex = X(12);
        var wedge = Sets.Image(Sets.Intersect(Sets.HalfSpace([1, 9, 0]), Sets.HalfSpace([1, -9, 0])), Isometry.Translation(Origin, apex));
        Expect.Near(apex, Sets.Intersect(wedge, Sets.Everything()).Project(X(-10)), 1e-9);
    }

    [Fact]
    public void An_empty_intersection_names_the_parts_that_conflict()
    {
        var set = Sets.Intersect(Sets.Ball(Origin, 9), Sets.Ball(X(2), 1), Sets.HalfSpace([0, 1, 0]), Sets.Ball(X(-2), 1), Sets.CircularCone(1.001));
        var empty = Assert.Throws<EmptySetException>(() => set.Project(Origin));

        Assert.Equal(["sets[1]", "sets[3]"], empty.ConflictingParts.Select(name => name[..7]));
        Assert.Contains("Ball((3.626860408, 0), radius 1)", empty.Message, StringComparison.Ordinal);
        Assert.False(set.Contains(Origin));
    }

    [Fact]
    public void Every_kind_of_emptiness_is_found_from_near_and_far()
    {
        IConvexSet[][] conflicts =
        [
            [Sets.Ball(X(1), 1 - 1e-8), Sets.Ball(X(-1), 1)],
            [Sets.Horoball([1, 0], -0.1), Sets.Horoball([-1, 0], 0)],
            [Sets.HalfSpace([1, 0, -0.5]), Sets.HalfSpace([-1, 0, 0.4])],
            [Sets.HalfSpace([1, 0, 0]), Sets.HalfSpace([-1, 1, -1])],
            [Sets.HalfSpace([1, 0, -0.8]), Sets.HalfSpace([0, 1, -0.8])],
            [Sets.HalfSpace([1, 0, -0.1]), Sets.HalfSpace([-0.5, 0.9, -0.1]), Sets.HalfSpace([-0.5, -0.9, -0.1])],
            [Sets.EntailmentCone(X(1), 0.5), Sets.Ball(Origin, 0.9)],
            [Sets.ConvexHull(new PointCloud([X(1), X(2), Plane.Point(2, 2)])), Sets.EntailmentCone(X(-1), 1)],
            [Sets.Sublevel(Objectives.CenterOfMass(new PointCloud([X(-1), X(1)]), 1).Scaled(1, -0.9))],
        ];
        foreach (var p in new[] { Origin, Plane.Point(3, -4), Plane.Point(-2e4, 1e4) })
            Assert.All(conflicts, parts => Assert.Equal(parts.Length, Assert.Throws<EmptySetException>(() => Sets.Intersect(parts).Project(p)).ConflictingParts.Count));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_sublevel_set_agrees_with_the_closed_form_of_the_same_set(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        HPoint a = draw.Within(1), b = draw.At(1, a), p = draw.Within(10);
        double radius = 0.8 * draw.Unit;
        var root = Objectives.FromDelegates(q => Math.Sqrt(Distance(q, a)) - Math.Sqrt(radius), q => -0.5 / Math.Pow(Distance(q, a), 1.5) * Log(q, a));

        Expect.Near(Sets.Ball(a, radius).Project(p), Sets.Sublevel(root).Project(p), 1e-7);
        Expect.Near(
            Sets.Intersect(Sets.Ball(a, radius), Sets.Ball(b, radius)).Project(p),
            Sets.Sublevel(Highest(DistanceTo(a), DistanceTo(b)).Scaled(1, -radius)).Project(p),
            1e-7);
    }

    [Fact]
    public void A_convex_set_of_a_non_convex_function_is_found_and_never_called_empty()
    {
        HPoint own = Plane.Point(-0.5, -0.5), east = Plane.Point(1, 0), north = Plane.Point(0, 1);
        var cell = Sets.Sublevel(Highest(Nearer(east), Nearer(north)));
        var draw = new Draw(1, Plane);
        foreach (var p in Enumerable.Range(0, 40).Select(_ => draw.Within(5)).Append(Plane.Point(2, 0)))
            Expect.Near(Sets.Intersect(Sets.NearerTo(own, east), Sets.NearerTo(own, north)).Project(p), cell.Project(p), 1e-7);

        Assert.Throws<ArithmeticException>(() => Sets.Sublevel(Nearer(east).Scaled(1, 5)).Project(Origin));

        IObjective Nearer(HPoint other) => Objectives.FromDelegates(
            p => Distance(p, own) - Distance(p, other),
            p => DistanceTo(own).Gradient(p) - DistanceTo(other).Gradient(p));
    }

    [Fact]
    public void A_degenerate_ellipse_is_its_segment()
    {
        var ends = new PointCloud([X(-1), X(1)]);
        var segment = Sets.Sublevel(Objectives.CenterOfMass(ends, 1).Scaled(1, -1));
        Expect.Near(Sets.ConvexHull(ends).Project(Plane.Point(0.5, 2)), segment.Project(Plane.Point(0.5, 2)), 1e-6);
    }

    [Fact]
    public void A_thousand_constraints_in_few_dimensions_work()
    {
        var faces = Enumerable.Range(0, 1000).Select(i => Sets.HalfSpace([-Math.Cos(i * Math.Tau / 1000), -Math.Sin(i * Math.Tau / 1000), Math.Tanh(1)]));
        var p = Plane.Point(3, 7);
        Expect.Near(UnitBall.Project(p), Sets.Intersect([.. faces]).Project(p), 4e-3);
    }
}
