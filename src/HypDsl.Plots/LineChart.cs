using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace HypDsl.Plots;

/// <summary>Lines on two axes, such as a solver's cost against its iterations.</summary>
/// <param name="xLabel">The text under the horizontal axis.</param>
/// <param name="yLabel">The text beside the vertical axis.</param>
public sealed class LineChart(string xLabel, string yLabel) : Figure(760, 480)
{
    private readonly List<(Coordinates[] Points, string? Label)> _lines = [];

    /// <summary>Whether the horizontal axis is logarithmic. It then leaves out what is not positive.</summary>
    public bool LogX { get; init; }

    /// <summary>Likewise for the vertical axis.</summary>
    public bool LogY { get; init; }

    /// <summary>Adds a line through the points. One that is not finite is left out.</summary>
    public LineChart AddLine(IEnumerable<(double X, double Y)> points, string? label = null)
    {
        ArgumentNullException.ThrowIfNull(points);
        var places =
            points.Select(point => new Coordinates(LogX ? Math.Log10(point.X) : point.X, LogY ? Math.Log10(point.Y) : point.Y));
        _lines.Add(([.. places.Where(place => double.IsFinite(place.X) && double.IsFinite(place.Y))], label));
        return this;
    }

    /// <summary>Adds the value against the iteration, for a solve that had <see cref="SolverOptions.RecordHistory"/> set.</summary>
    public LineChart AddValues(SolverResult result, string? label = null) =>
        AddLine(HistoryOf(result).Select(iterate => ((double)iterate.Number, iterate.Value)), label);

    private protected override void Draw(Plot plot)
    {
        foreach (var (position, (points, label)) in _lines.Index())
        {
            var line = plot.Add.Scatter(points, Palette.Color(position));
            (line.LineWidth, line.MarkerSize, line.LegendText) = (2, points.Length <= 40 ? 6 : 0, label ?? "");
        }

        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.Axes.Bottom.TickGenerator = Ticks(LogX, place => place.X);
        plot.Axes.Left.TickGenerator = Ticks(LogY, place => place.Y);
    }

    private NumericAutomatic Ticks(bool isLogarithmic, Func<Coordinates, double> along) => new()
    {
        IntegerTicksOnly = isLogarithmic || _lines.SelectMany(line => line.Points).Select(along).All(double.IsInteger),
        MinorTickGenerator = isLogarithmic ? new LogMinorTickGenerator() : new EvenlySpacedMinorTickGenerator(1),
        LabelFormatter = position => Format(isLogarithmic ? Math.Pow(10, position) : position),
    };

    private static string Format(double value) => (value + 0.0).ToString("G8", CultureInfo.InvariantCulture);
}
