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
        var x = Units(points[0].X);
        var y = Units(points[0].Y);
        var command = 'M';
        _svg.Append('M').Append(x).Append(' ').Append(y);
        foreach (var point in points.AsSpan(1))
        {
            var right = Units(point.X) - x;
            var down = Units(point.Y) - y;
            var next = (right, down) switch
            {
                (_, 0) => 'h',
                (0, _) => 'v',
                _ => 'l',
            };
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

            x = x + right;
            y = y + down;
            command = next;
        }

        AppendIf(isClosed, "z");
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
        var x = Units(anchor.X);
        var y = Units(anchor.Y);
        var colour = Hex(lettering.Colour);
        _svg.Append(null, $"<text x=\"{x}\" y=\"{y + Units(lettering.DropPx)}\"");
        AppendIf(lettering.SizePx != ChartText.SizePx, $" font-size=\"{Units(lettering.SizePx)}\"");
        AppendIf(lettering.Alignment == HorizontalAlignment.Left, " text-anchor=\"start\"");
        AppendIf(lettering.Alignment == HorizontalAlignment.Right, " text-anchor=\"end\"");
        AppendIf(colour != Palette.Ink, $" fill=\"{colour}\"");
        AppendIf(lettering.TurnDeg != 0, $" transform=\"rotate({lettering.TurnDeg:0.#} {x} {y})\"");
        AppendIf(lettering.IsBold, " font-weight=\"bold\"");
        _svg.Append('>').Append(Markup.Escape(line)).Append("</text>");
    }

    private static int Units(double px) => (int)Math.Round(px * UnitsPerPx);

    private static string Hex(OxyColor colour) => $"#{colour.ToUint() & 0xFFFFFF:X6}";

    private static string Colour(string role, OxyColor colour) =>
        $" {role}=\"{Hex(colour)}\"" + (colour.A < 255 ? $" {role}-opacity=\"{colour.A / 255.0:.##}\"" : "");

    private void AppendIf(bool isNeeded, string markup)
    {
        if (isNeeded)
        {
            _svg.Append(markup);
        }
    }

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
            var x = Units(clip.Left);
            var y = Units(clip.Top);
            var width = Units(clip.Width);
            var height = Units(clip.Height);
            _svg.Append(null, $"<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">");
        }

        _svg.Append("<path").Append(paint.Fill.IsVisible() ? Colour("fill", paint.Fill) : " fill=\"none\"");
        if (paint.Stroke.IsVisible())
        {
            _svg.Append(null, $"{Colour("stroke", paint.Stroke)} stroke-width=\"{paint.WidthPx * UnitsPerPx:0.#}\"");
        }

        if (paint.Dashes is var (dash, gap))
        {
            _svg.Append(null, $" stroke-dasharray=\"{Units(dash * paint.WidthPx)} {Units(gap * paint.WidthPx)}\"");
        }

        AppendIf(isDots, " stroke-linecap=\"round\"");
        _svg.Append(" d=\"");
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
