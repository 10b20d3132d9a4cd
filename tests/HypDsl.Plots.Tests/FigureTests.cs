using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace HypDsl.Plots.Tests;

public sealed class FigureTests : IDisposable
{
    private static readonly HyperbolicSpace s_plane = new(2);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Labels_stay_text_in_SVG()
    {
        var cloud = new PointCloud([s_plane.Point(1, 0)], ["dog.n.01"]);
        string path = Path.Combine(_folder.FullName, "disk.svg");
        new DiskPlot(s_plane) { Title = "Poincaré & co" }
            .AddCloud(cloud, "first <offices>", showNames: true)
            .AddSet(Sets.Orthant(), "Region")
            .Save(path);
        Assert.Equal(
            ["dog.n.01", "first <offices>", "Poincaré & co", "Region"],
            Labels(File.ReadAllText(path)).Order(StringComparer.OrdinalIgnoreCase));
    }

    [Fact]
    public void A_PNG_has_the_size_asked_for()
    {
        string path = Path.Combine(_folder.FullName, "chart.PNG");
        new LineChart("x", "y") { Width = 300, Height = 200 }.Save(path);
        using var bitmap = SKBitmap.Decode(path);
        Assert.Equal((300, 200), (bitmap.Width, bitmap.Height));
    }

    [Fact]
    public void A_logarithmic_axis_shows_powers_of_ten_in_any_culture_and_leaves_out_zero()
    {
        var usual = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("de-DE");
            var chart = new LineChart("Step", "Error") { LogY = true }.AddLine([(0, 100), (1.5, 0.01), (2, 0)]);
            Assert.Superset(new HashSet<string> { "Step", "Error", "100", "1", "0.01", "0.5" }, Labels(chart.ToSvg()).ToHashSet());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void A_chart_of_values_passes_through_every_iterate()
    {
        var mean = Objectives.CenterOfMass(new PointCloud([s_plane.Point(1, 2), s_plane.Point(-3, 1)]));
        var result = Solver.Minimize(mean, s_plane.Point(4, -4), new SolverOptions { RecordHistory = true });
        var chart = new LineChart("Iteration", "Value").AddValues(result);
        using var plot = chart.ToScottPlot();
        var line = Assert.Single(plot.GetPlottables<ScottPlot.Plottables.Scatter>());
        Assert.Equal(
            result.History.Select(iterate => new ScottPlot.Coordinates(iterate.Number, iterate.Value)),
            line.Data.GetScatterPoints());
    }

    private static IEnumerable<string> Labels(string svg) =>
        XElement.Parse(svg).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value);
}
