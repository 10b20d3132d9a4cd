using System.Xml.Linq;

namespace HypDsl.Plots;

internal static class Svg
{
    /// <summary>
    /// Skia places every letter for the font it had, in lists whose trailing comma some browsers reject. One position for
    /// each label lets the reader's own font lay it out.
    /// </summary>
    public static string Tidy(string svg)
    {
        var root = XElement.Parse(svg);
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")?.Value} {root.Attribute("height")?.Value}");
        foreach (var label in root.Descendants(root.Name.Namespace + "text"))
        {
            label.Value = label.Value.Trim();
            label.SetAttributeValue(
                "font-family", label.Attribute("font-family") is { } font ? $"{font.Value}, sans-serif" : "sans-serif");
            foreach (var position in label.Attributes("x").Concat(label.Attributes("y")))
                position.Value = position.Value.Split(',')[0];
        }

        return root.ToString();
    }
}
