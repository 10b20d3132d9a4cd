using ScottPlot;

namespace HypDsl.Plots;

/// <summary>A picture that can be saved as PNG or SVG.</summary>
public abstract class Figure
{
    private readonly int _width, _height;

    private protected Figure(int width, int height) => (_width, _height) = (width, height);

    /// <summary>The text above the picture.</summary>
    public string? Title { get; init; }

    /// <summary>The width in pixels.</summary>
    public int Width { get => _width; init => _width = Positive(value, nameof(Width)); }

    /// <summary>The height in pixels.</summary>
    public int Height { get => _height; init => _height = Positive(value, nameof(Height)); }

    /// <summary>Writes the picture in the format that the path's extension names: <c>.png</c> or <c>.svg</c>.</summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".PNG":
                File.WriteAllBytes(path, ToPng());
                break;
            case ".SVG":
                File.WriteAllText(path, ToSvg());
                break;
            default:
                throw new ArgumentException($"'{path}' must end in .png or .svg.", nameof(path));
        }
    }

    /// <summary>The picture as the bytes of a PNG file.</summary>
    public byte[] ToPng()
    {
        using var plot = ToScottPlot();
        return plot.GetImageBytes(Width, Height, ImageFormat.Png);
    }

    /// <summary>The picture as an SVG document, in which labels are text.</summary>
    public string ToSvg()
    {
        using var plot = ToScottPlot();
        return Svg.Tidy(plot.GetSvgXml(Width, Height));
    }

    /// <summary>The picture as a new ScottPlot plot, to style further or to add to.</summary>
    public Plot ToScottPlot()
    {
        var plot = new Plot();
        Draw(plot);
        if (Title is not null)
            plot.Title(Title);
        if (plot.PlottableList.SelectMany(layer => layer.LegendItems).Any(item => !string.IsNullOrEmpty(item.LabelText)))
        {
            plot.ShowLegend(Edge.Bottom);
            plot.Legend.OutlineWidth = 0;
            plot.Legend.ShadowColor = Colors.Transparent;
            plot.Legend.FontSize = 13;
            plot.Legend.InterItemPadding = new PixelPadding(12, 3);
        }

        plot.Font.Set(Palette.Font);
        return plot;
    }

    private protected static IReadOnlyList<SolverIteration> HistoryOf(SolverResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.History.Count > 0
            ? result.History
            : throw new ArgumentException(
                "The result has no iterates: solve with SolverOptions.RecordHistory set.", nameof(result));
    }

    private protected abstract void Draw(Plot plot);

    private static int Positive(int pixels, string name)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pixels, name);
        return pixels;
    }
}
