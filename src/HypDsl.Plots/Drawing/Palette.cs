using ScottPlot;
using SkiaSharp;

namespace HypDsl.Plots;

/// <summary>Colours and markers that stay apart for colour-blind readers. The colours are Okabe and Ito's.</summary>
internal static class Palette
{
    private static readonly string[] s_colors = ["#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#000000", "#56B4E9"];

    // Open shapes, so that points which coincide can all be seen.
    private static readonly MarkerShape[] s_markers =
    [
        MarkerShape.OpenDiamond, MarkerShape.OpenSquare, MarkerShape.Eks,
        MarkerShape.Cross, MarkerShape.OpenCircle, MarkerShape.OpenTriangleUp,
    ];

    /// <summary>An installed font without serifs, which ScottPlot's default need not be.</summary>
    public static string Font { get; } =
        new[] { "Segoe UI", "Helvetica", "Arial", "Liberation Sans", "DejaVu Sans" }.Intersect(SKFontManager.Default.FontFamilies)
            .FirstOrDefault(Fonts.Default);

    public static Color Color(int position) => ScottPlot.Color.FromHex(s_colors[position % s_colors.Length]);

    public static MarkerShape Marker(int position) => s_markers[position % s_markers.Length];
}
