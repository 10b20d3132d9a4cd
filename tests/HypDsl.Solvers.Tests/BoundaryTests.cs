namespace HypDsl.Tests;

/// <summary>A boundary shortens every step that meets it, which must not pass for convergence.</summary>
public partial class BoundaryTests
{
    private static readonly HyperbolicSpace s_plane = new(2);

    private static readonly Method[] s_projected =
        [Method.Auto, Method.Spectral, Method.Accelerated, Method.Backtracking, Method.QuasiNewton, Method.Newton];

    [Theory]
    [InlineData(0, 5e-7)]
    [InlineData(5, 3e-7)]
    [InlineData(12, 2e-6)]
    [InlineData(15, 5e-6)]
    [InlineData(20, 8e-5)]
    public void A_start_just_inside_is_not_taken_for_a_minimiser_that_lies_between(double radius, double gap)
    {
        HPoint start = At(radius), target = At(radius + gap);
        var ball = Sets.Ball(s_plane.Origin, radius + 2 * gap);
        IObjective[] objectives = [Objectives.CenterOfMass(new PointCloud([target])), new Pull(target, 1e4), new HandWritten(target)];
        foreach (var objective in objectives)
        {
            foreach (var method in s_projected)
                Expect.Solves(target, Solver.Minimize(objective, ball, start, new() { Method = method }), gap / 10);
            Expect.Solves(target, Solver.Minimize(objective, ball, start, new() { Tolerance = gap / 10 }), gap / 10);
        }
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Accelerated)]
    [InlineData(Method.Backtracking)]
    [InlineData(Method.QuasiNewton)]
    public void A_first_step_of_a_guessed_size_does_not_meet_a_tolerance(Method method)
    {
        var target = At(1e-4);
        var objective = Objectives.FromDelegates(p => Math.Pow(Distance(p, target), 2), p => -2 * Log(p, target));

        var result = Solver.Minimize(objective, Sets.HalfSpace([1, 0, 0]), At(2e-4), new() { Method = method, Tolerance = 1e-6 });

        Expect.Solves(target, result, 1e-6);
    }

    [Theory]
    [InlineData(15, 1e3)]
    [InlineData(15, 1e6)]
    [InlineData(20, 1e3)]
    [InlineData(20, 1e6)]
    [InlineData(25, 1e3)]
    public void A_step_size_that_is_far_too_large_makes_no_false_claim(double distance, double scale)
    {
        var centre = At(distance);
        var target = Exp(Transport(s_plane.Origin.Tangent(0, 0.051), centre));
        var result = Solver.Minimize(
            new Pull(target, scale), Sets.Ball(centre, 0.05), s_plane.Origin, new() { Method = Method.Backtracking });

        double resolution = 2.2e-16 * centre.Time;
        Expect.Solves(Geodesic(centre, target, 0.05 / 0.051), result, 1e-8 + 200 * resolution);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(12, 1.5)]
    [InlineData(15, 3)]
    public void A_set_of_one_point_is_solved(double distance, double power)
    {
        var objective = Objectives.CenterOfMass(new PointCloud([At(distance + 1e-6)]), power);
        foreach (var set in (IConvexSet[])[Sets.Only(At(distance)), Sets.Ball(At(distance), 0)])
            Expect.Solves(At(distance), Solver.Minimize(objective, set, s_plane.Origin), 1e-9);
    }

    [Fact]
    public void A_proved_modulus_vouches_for_a_tiny_gradient()
    {
        var target = s_plane.Point(1, 2);

        Expect.Solves(target, Solver.Minimize(new Pull(target, 1e-270), s_plane.Point(-1, 0.3)), 1e-8);
    }

    private static HPoint At(double distance) => s_plane.Point(Math.Sinh(distance), 0);

    [Objective]
    private sealed partial class Pull(HPoint target, double scale)
    {
        public double Value(HPoint p) => scale * Math.Pow(Distance(p, target), 2);
    }

    /// <summary>It states its modulus, but gives the solver no hint of its curvature.</summary>
    private sealed class HandWritten(HPoint target) : IObjective
    {
        public bool IsConvex => true;

        public double StrongConvexity => 2;

        public double Value(HPoint p) => Math.Pow(Distance(p, target), 2);

        public TangentVector Gradient(HPoint p) => -2 * Log(p, target);
    }
}
