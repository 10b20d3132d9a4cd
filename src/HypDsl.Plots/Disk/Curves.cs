using ScottPlot;
using SkiaSharp;

namespace HypDsl.Plots;

/// <summary>
/// Lines within a view, with one entry in the legend. Filled, they are the edges of a region, which may have holes.
/// </summary>
internal sealed class Curves(View view, IReadOnlyList<Coordinates[]> lines, Color color, float width, bool isFilled, string? label)
    : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => isFilled
        ? [new LegendItem { LabelText = label ?? "", FillColor = Fill, OutlineColor = color, OutlineWidth = width }]
        : [new LegendItem { LabelText = label ?? "", LineColor = color, LineWidth = width }];

    private Color Fill => color.WithAlpha(0.2);

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (var line in lines)
            path.AddPoly([.. line.Select(point => Axes.GetPixel(point).ToSKPoint())], close: isFilled);

        using var restore = new SKAutoCanvasRestore(rp.Canvas);
        rp.Canvas.ClipRect(
            Axes.GetPixelRect(new CoordinateRect(-view.Extent, view.Extent, -view.Extent, view.Extent)).ToSKRect().Standardized);
        using var paint = new SKPaint { IsAntialias = true, Color = Fill.ToSKColor() };
        (paint.StrokeJoin, paint.StrokeCap) = (SKStrokeJoin.Round, SKStrokeCap.Round);
        if (isFilled)
            rp.Canvas.DrawPath(path, paint);
        (paint.IsStroke, paint.StrokeWidth, paint.Color) = (true, width, color.ToSKColor());
        rp.Canvas.DrawPath(path, paint);
    }
}
