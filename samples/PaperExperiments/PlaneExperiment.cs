using HypDsl;
using HypDsl.Plots;
using static HypDsl.Hyp;

namespace PaperExperiments;

/// <summary>The first experiment: the authors' 200 points in the plane, and the unit ball.</summary>
internal sealed class PlaneExperiment
{
    private readonly Problem _problem =
        new(PointCloud.Load(Path.Combine(AppContext.BaseDirectory, "data", "paper-h2.csv"), Model.Hyperboloid), radius: 1);
    private readonly HPoint _freeMean;
    private readonly HPoint _projectedMean;

    public PlaneExperiment()
    {
        Runs = [.. Contender.All.Select(contender => contender.Measure(_problem, repeats: 101))];
        _freeMean = Solver.Minimize(_problem.Cost, _problem.Points.Space.Origin).Point;
        _projectedMean = _problem.Ball.Project(_freeMean);
    }

    public IReadOnlyList<Run> Runs { get; }

    public void Report(Output output)
    {
        output.Table(
            "plane",
            ["method", "iterations", "published", "evaluations", "ms", "published ms"],
            Runs.Select(run => new object[]
            {
                run.Contender.Name, run.Result.Iterations, run.Contender.PublishedIterations, run.Result.Evaluations,
                $"{run.Milliseconds:G3}", run.Contender.PublishedMilliseconds,
            }));
        output.Table("plane-checks", ["quantity", "ours", "published"], Checks());
        output.Csv(
            "plane-history",
            ["method", "iteration", "cost", "gradient norm", "violation"],
            Runs.SelectMany(run => run.Result.History.Select(
                at => new object[] { run.Contender.Name, at.Number, at.Value, at.GradientNorm, at.Violation })));

        output.Figure("plane-disk", Disk("The constrained mean of 200 points"));
        output.Figure("plane-close", Disk("Within 0.005 of the minimiser", isClose: true).Focus(Runs[0].Result.Point, 0.005));
        var costs = new LineChart("Iteration", "Cost") { Title = "Cost against iteration" };
        var errors = new LineChart("Iteration", "|cost − minimum|") { Title = "Error against iteration", LogY = true };
        double minimum = Solver.Minimize(_problem.Cost, _problem.Ball, _projectedMean).Value;
        foreach (var run in Runs)
        {
            costs.AddValues(run.Result, run.Contender.Name);
            errors.AddLine(run.Result.History.Select(at => ((double)at.Number, Math.Abs(at.Value - minimum))), run.Contender.Name);
        }

        output.Figure("plane-cost", costs);
        output.Figure("plane-error", errors);
    }

    private object[][] Checks()
    {
        var history = Runs[0].Result.History;
        HPoint[] minimisers = [.. Runs.Select(run => run.Result.Point)];
        double spread = minimisers.Max(a => minimisers.Max(b => Distance(a, b)));
        return
        [
            ["cost at the start", $"{history[0].Value:F6}", "8.519830"],
            ["cost after one step", $"{history[1].Value:F6}", "5.741908"],
            ["cost at the end", $"{history[^1].Value:F6}", "5.741846"],
            ["gradient norm at the start", $"{history[0].GradientNorm:F12}", "3.560737798356"],
            ["gradient norm after one step", $"{history[1].GradientNorm:F12}", "1.881900575821"],
            ["gradient norm after two steps", $"{history[2].GradientNorm:F12}", "1.881969624892"],
            ["multiplier of the augmented Lagrangian", $"{Runs[1].Result.Multipliers[0]:F6}", "0.94099"],
            ["greatest distance between the minimisers", $"{spread:0.0e0}", "1.5e-5"],
            ["least distance to the projected mean", $"{minimisers.Min(a => Distance(a, _projectedMean)):0.0000e0}", "2.613e-3"],
        ];
    }

    private DiskPlot Disk(string title, bool isClose = false)
    {
        var plot = new DiskPlot(_problem.Points.Space) { Title = title }
            .AddContours(_problem.Cost, "Cost")
            .AddCloud(_problem.Points, isClose ? null : "Data")
            .AddSet(_problem.Ball, "Unit ball")
            .AddPoint(_freeMean, isClose ? null : "Free mean")
            .AddPoint(_projectedMean, "Projected mean");
        return Runs.Aggregate(plot, (disk, run) => disk.AddPoint(run.Result.Point, run.Contender.Name));
    }
}
