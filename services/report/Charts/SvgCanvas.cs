using System.Net;
using System.Text;
using OxyPlot;

namespace Biomech.Report.Charts;

/// <summary>
/// Lets OxyPlot draw compact SVG that can be put inline many times in a page. Its own exporter repeats element ids between
/// charts and writes several times the bytes. Text is measured by estimate, so no font need be installed.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    private readonly StringBuilder _svg = new();
    private int _clips;

    public override int ClipCount => _clips;

    /// <summary>About how wide the text is in a sans-serif font.</summary>
    public static double TextWidth(string text, double fontSize) =>
        fontSize * text.Sum(letter => "iljtfrI.,:;' ()".Contains(letter) ? 0.35 : char.IsUpper(letter) || letter is 'm' or 'w' or '%' ? 0.76 : 0.59);

    /// <summary>The elements drawn, without an <c>svg</c> around them.</summary>
    public override string ToString() => _svg.ToString();

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Path(points, close: false, Paint(OxyColors.Undefined, stroke, thickness, dashArray));

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin) =>
        Path(points, close: true, Paint(fill, stroke, thickness, dashArray));

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Append($"<circle cx=\"{rect.Center.X:0.#}\" cy=\"{rect.Center.Y:0.#}\" r=\"{rect.Width / 2:0.#}\"{Paint(fill, stroke, thickness, null)}/>");

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        var anchor = horizontalAlignment switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Right => "end", _ => "middle" };
        var baseline = p.Y + (fontSize * verticalAlignment switch { VerticalAlignment.Top => 0.95, VerticalAlignment.Bottom => -0.25, _ => 0.35 });
        var turn = rotation == 0 ? "" : $" transform=\"rotate({rotation:0.#} {p.X:0.#} {p.Y:0.#})\"";
        var weight = fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "";
        Append($"<text x=\"{p.X:0.#}\" y=\"{baseline:0.#}\" font-size=\"{fontSize:0.#}\" text-anchor=\"{anchor}\" fill=\"{Hex(fill)}\"{turn}{weight}>");
        Append($"{WebUtility.HtmlEncode(text)}</text>");
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(TextWidth(text, fontSize), 1.2 * fontSize);

    // A nested svg clips to its own box, and needs no id.
    public override void PushClip(OxyRect clippingRectangle)
    {
        var (x, y, width, height) = (clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height);
        Append($"<svg x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{width:0.#}\" height=\"{height:0.#}\" viewBox=\"{x:0.#} {y:0.#} {width:0.#} {height:0.#}\">");
        _clips++;
    }

    public override void PopClip()
    {
        Append("</svg>");
        _clips--;
    }

    private static string Hex(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    private static string Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        static string Colour(string role, OxyColor colour) =>
            $" {role}=\"{Hex(colour)}\"" + (colour.A < 255 ? $" {role}-opacity=\"{colour.A / 255.0:0.##}\"" : "");
        var dashing = dashes is null ? "" : $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => $"{dash * thickness:0.#}"))}\"";
        return (fill.IsVisible() ? Colour("fill", fill) : " fill=\"none\"")
            + (stroke.IsVisible() && thickness > 0 ? $"{Colour("stroke", stroke)} stroke-width=\"{thickness:0.##}\"{dashing}" : "");
    }

    private void Path(IList<ScreenPoint> points, bool close, string paint)
    {
        if (points.Count < 2)
        {
            return;
        }

        Append("<path d=\"M");
        foreach (var point in points)
        {
            _svg.Append(null, $"{Math.Round(point.X, 1)} {Math.Round(point.Y, 1)} ");
        }

        Append($"{(close ? "Z" : "")}\"{paint}/>");
    }

    private void Append(string markup) => _svg.Append(markup);
}
