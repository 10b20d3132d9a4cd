using HypDsl;
using HypDsl.Plots;
using MathNet.Numerics.Distributions;

namespace PaperExperiments;

/// <summary>The second experiment: 400 random points in each dimension, and a ball that shrinks with it.</summary>
internal sealed class DimensionExperiment
{
    private const int PointCount = 400;

    public DimensionExperiment(int highest, Action onDimensionDone)
    {
        var runs = new List<Run>();
        for (int dimension = 2; dimension <= highest; dimension++)
        {
            var problem = Draw(dimension);
            runs.AddRange(Contender.All.Select(contender => contender.Measure(problem, repeats: 9)));
            onDimensionDone();
        }

        Runs = runs;
    }

    public IReadOnlyList<Run> Runs { get; }

    public void Report(Output output)
    {
        output.Csv(
            "dimensions",
            ["method", "dimension", "iterations", "evaluations", "ms", "cost", "status"],
            Runs.Select(run => new object[]
            {
                run.Contender.Name, run.Dimension, run.Result.Iterations, run.Result.Evaluations, run.Milliseconds,
                run.Result.Value, run.Result.Status,
            }));
        output.Table(
            "dimensions-summary",
            ["method", "iterations", "ms at first", "ms at last", "converged"],
            Runs.GroupBy(run => run.Contender.Name).Select(runs => new object[]
            {
                runs.Key, $"{runs.Min(run => run.Result.Iterations)} to {runs.Max(run => run.Result.Iterations)}",
                $"{runs.First().Milliseconds:G3}", $"{runs.Last().Milliseconds:G3}",
                $"{runs.Count(run => run.Result.Converged)} of {runs.Count()}",
            }));

        output.Figure(
            "dimensions-iterations",
            Chart(new("Dimension", "Iterations") { Title = "Iterations against dimension" }, run => run.Result.Iterations));
        output.Figure(
            "dimensions-time",
            Chart(new("Dimension", "Milliseconds") { Title = "Time against dimension", LogY = true }, run => run.Milliseconds));
    }

    /// <summary>The points exp(σ·normal + 2r·ones) from the origin, for a ball of radius r.</summary>
    private static Problem Draw(int dimension)
    {
        double radius = 1 / Math.Sqrt(dimension), spread = 1.5 / Math.Pow(dimension - 1, 0.25);
        var origin = new HyperbolicSpace(dimension).Origin;
        var coordinates = new Normal(2 * radius, spread, new Random(dimension));
        var points = Enumerable.Range(0, PointCount)
            .Select(_ => Hyp.Exp(origin.Tangent([.. coordinates.Samples().Take(dimension)])));
        return new Problem(new PointCloud(points), radius);
    }

    private LineChart Chart(LineChart chart, Func<Run, double> quantity)
    {
        foreach (var runs in Runs.GroupBy(run => run.Contender.Name))
            chart.AddLine(runs.Select(run => ((double)run.Dimension, quantity(run))), runs.Key);
        return chart;
    }
}
