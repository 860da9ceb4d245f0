using System.Text;
using Biomech.Report.Charts;
using OxyPlot;

namespace Biomech.Report.Html;

/// <summary>
/// Writes compact SVG that can be put inline many times in a page: whole numbers, one path for successive shapes of one paint, and no
/// element ids. OxyPlot's own exporter repeats its ids between charts and writes about ten times the bytes.
/// </summary>
internal sealed class SvgCanvas : Canvas
{
    public const int UnitsPerPx = 4;

    private readonly StringBuilder _svg = new();
    private readonly HashSet<(int, int)> _dotCells = [];
    private (Paint Paint, bool IsDots)? _openPath;

    /// <summary>What the enclosing element must set for the text.</summary>
    public static string Defaults { get; } = $"font-size=\"{Units(ChartText.SizePx)}\" text-anchor=\"middle\" fill=\"{Palette.Ink}\"";

    /// <summary>The elements drawn, without an <c>svg</c> around them.</summary>
    public override string ToString()
    {
        EndPath();
        return _svg.ToString();
    }

    protected override void Shape(ScreenPoint[] points, bool isClosed, Paint paint)
    {
        BeginPath(paint, isDots: false);
        var (x, y, command) = (Units(points[0].X), Units(points[0].Y), 'M');
        _svg.Append('M').Append(x).Append(' ').Append(y);
        foreach (var point in points.AsSpan(1))
        {
            var (right, down) = (Units(point.X) - x, Units(point.Y) - y);
            var next = down == 0 ? 'h' : right == 0 ? 'v' : 'l';
            var first = next == 'v' ? down : right;
            if (next != command || first >= 0)
            {
                _svg.Append(next != command ? next : ' ');
            }

            _svg.Append(first);
            if (next == 'l')
            {
                _svg.Append(down < 0 ? "" : " ").Append(down);
            }

            (x, y, command) = (x + right, y + down, next);
        }

        _svg.Append(isClosed ? "z" : "");
    }

    // A line of no length with round ends is a dot. Dots that would hide each other are drawn once.
    protected override void Dot(ScreenPoint centre, double diameterPx, OxyColor colour)
    {
        BeginPath(new Paint(OxyColors.Undefined, colour, diameterPx, null, null), isDots: true);
        if (_dotCells.Add(((int)(2 * centre.X / diameterPx), (int)(2 * centre.Y / diameterPx))))
        {
            _svg.Append(null, $"M{Units(centre.X)} {Units(centre.Y)}h.1");
        }
    }

    protected override void Text(ScreenPoint anchor, string line, Lettering lettering)
    {
        EndPath();
        var (x, y) = (Units(anchor.X), Units(anchor.Y));
        _svg.Append(null, $"<text x=\"{x}\" y=\"{y + Units(lettering.DropPx)}\"")
            .Append(lettering.SizePx == ChartText.SizePx ? "" : $" font-size=\"{Units(lettering.SizePx)}\"")
            .Append(lettering.Alignment == HorizontalAlignment.Left ? " text-anchor=\"start\"" : "")
            .Append(lettering.Alignment == HorizontalAlignment.Right ? " text-anchor=\"end\"" : "")
            .Append(Hex(lettering.Colour) is var hex && hex == Palette.Ink ? "" : $" fill=\"{hex}\"")
            .Append(lettering.TurnDeg == 0 ? "" : $" transform=\"rotate({lettering.TurnDeg:0.#} {x} {y})\"")
            .Append(lettering.IsBold ? " font-weight=\"bold\">" : ">")
            .Append(Markup.Escape(line))
            .Append("</text>");
    }

    private static int Units(double px) => (int)Math.Round(px * UnitsPerPx);

    private static string Hex(OxyColor colour) => $"#{colour.ToUint() & 0xFFFFFF:X6}";

    private static string Colour(string role, OxyColor colour) =>
        $" {role}=\"{Hex(colour)}\"" + (colour.A < 255 ? $" {role}-opacity=\"{colour.A / 255.0:.##}\"" : "");

    private void BeginPath(Paint paint, bool isDots)
    {
        if (_openPath == (paint, isDots))
        {
            return;
        }

        EndPath();
        _openPath = (paint, isDots);

        // A nested svg clips to its own box, and needs no id.
        if (paint.Clip is { } clip)
        {
            var (x, y, width, height) = (Units(clip.Left), Units(clip.Top), Units(clip.Width), Units(clip.Height));
            _svg.Append(null, $"<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">");
        }

        var dashing = paint.Dashes is var (dash, gap) ? $"{Units(dash * paint.WidthPx)} {Units(gap * paint.WidthPx)}" : "";
        _svg.Append("<path").Append(paint.Fill.IsVisible() ? Colour("fill", paint.Fill) : " fill=\"none\"")
            .Append(paint.Stroke.IsVisible() ? $"{Colour("stroke", paint.Stroke)} stroke-width=\"{paint.WidthPx * UnitsPerPx:0.#}\"" : "")
            .Append(dashing == "" ? "" : $" stroke-dasharray=\"{dashing}\"")
            .Append(isDots ? " stroke-linecap=\"round\" d=\"" : " d=\"");
    }

    private void EndPath()
    {
        if (_openPath is var (paint, _))
        {
            _svg.Append(paint.Clip is null ? "\"/>" : "\"/></svg>");
            _dotCells.Clear();
            _openPath = null;
        }
    }
}
