namespace HypDsl.Tests;

/// <summary>A small solve reuses its thread's memory and takes short cuts at the origin. None of that may show in a result.</summary>
public class SmallSolveTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(200)]
    public void A_pass_sums_every_point_however_full_its_last_tile_is(int dimension)
    {
        var draw = new Draw(5, new HyperbolicSpace(dimension, 0.7));
        HPoint[] points = [.. Enumerable.Range(0, 66).Select(_ => draw.At(2))];
        foreach (var p in (HPoint[])[points[0].Space.Origin, draw.At(0.5)])
        {
            for (int count = 1; count <= points.Length; count++)
            {
                var mean = Objectives.CenterOfMass(new PointCloud(points[..count]));
                var gradient = points[..count].Select(q => -2.0 / count * Log(p, q)).Aggregate((sum, term) => sum + term);

                Expect.Near(points[..count].Average(q => Math.Pow(Distance(p, q), 2)), mean.Value(p), 1e-12);
                Expect.Near(gradient, mean.Gradient(p), 1e-12);
            }
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(200)]
    [InlineData(2000)]
    public void A_result_depends_on_no_solve_before_or_after_it(int dimension)
    {
        var first = SolveMean(seed: 1, dimension);
        double[] place = first.Point.To(Model.Spatial);
        double? bound = first.DistanceBound;

        SolveMean(seed: 2, dimension + 1);
        var again = SolveMean(seed: 1, dimension);
        SolveMean(seed: 3, dimension);

        Assert.NotNull(bound);
        foreach (var result in (SolverResult[])[first, again])
        {
            Assert.Equal(place, result.Point.To(Model.Spatial));
            Assert.Equal(bound, result.DistanceBound);
        }
    }

    [Fact]
    public void A_solve_may_run_inside_another()
    {
        var interrupted = SolveMean(seed: 1, dimension: 20, new OnEachIterate(() => SolveMean(seed: 2, dimension: 20)));

        Assert.Equal(SolveMean(seed: 1, dimension: 20).Point, interrupted.Point);
    }

    [Theory]
    [InlineData(1e-250)]
    [InlineData(1e300)]
    public void The_scale_of_an_objective_does_not_matter_far_from_the_origin(double scale)
    {
        var space = new HyperbolicSpace(2);
        HPoint target = space.Point(0.3, 0.2), start = space.Point(Math.Sinh(21), 1);
        var objective = Objectives.FromDelegates(p => scale * Math.Pow(Distance(p, target), 2), p => -2 * scale * Log(p, target));

        Expect.Solves(target, Solver.Minimize(objective, start), 1e-8);
    }

    private static SolverResult SolveMean(int seed, int dimension, IProgress<SolverIteration>? progress = null)
    {
        var space = new HyperbolicSpace(dimension);
        var draw = new Draw(seed, space);
        var centre = draw.At(2);
        var mean = Objectives.CenterOfMass(new PointCloud(Enumerable.Range(0, 20).Select(_ => draw.At(1, centre))));
        return Solver.Minimize(mean, Sets.Ball(space.Origin, 0.5), space.Origin, new() { Progress = progress });
    }

    private sealed class OnEachIterate(Action action) : IProgress<SolverIteration>
    {
        public void Report(SolverIteration value) => action();
    }
}
