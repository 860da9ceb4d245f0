using Biomech.Report.Charts;
using OxyPlot;
using PdfSharp.Drawing;

namespace Biomech.Report.Pdf;

/// <summary>Draws charts on a PDF page as vectors and real text.</summary>
internal sealed class PdfCanvas(XGraphics graphics, PdfFonts fonts) : Canvas
{
    protected override void Shape(ScreenPoint[] points, bool isClosed, Paint paint)
    {
        var corners = Array.ConvertAll(points, point => new XPoint(Math.Round(point.X, 1), Math.Round(point.Y, 1)));
        var pen = paint.Stroke.IsVisible() ? new XPen(ColourOf(paint.Stroke), paint.WidthPx) { LineJoin = XLineJoin.Round } : null;
        if (pen is not null && paint.Dashes is var (dash, gap))
        {
            pen.DashPattern = [dash, gap];
        }

        if (paint.Clip is { } clip)
        {
            graphics.Save();
            graphics.IntersectClip(new XRect(clip.Left, clip.Top, clip.Width, clip.Height));
        }

        if (isClosed)
        {
            graphics.DrawPolygon(pen, paint.Fill.IsVisible() ? new XSolidBrush(ColourOf(paint.Fill)) : null, corners, XFillMode.Winding);
        }
        else if (pen is not null)
        {
            graphics.DrawLines(pen, corners);
        }

        if (paint.Clip is not null)
        {
            graphics.Restore();
        }
    }

    protected override void Dot(ScreenPoint centre, double diameterPx, OxyColor colour) => graphics.DrawEllipse(
        new XSolidBrush(ColourOf(colour)), centre.X - (diameterPx / 2), centre.Y - (diameterPx / 2), diameterPx, diameterPx);

    protected override void Text(ScreenPoint anchor, string line, Lettering lettering)
    {
        var text = fonts.Printable(line);
        var shareBefore = lettering.Alignment switch { HorizontalAlignment.Left => 0, HorizontalAlignment.Right => 1, _ => 0.5 };
        var start =
            new XPoint(anchor.X - (shareBefore * fonts.Width(text, lettering.SizePx, lettering.IsBold)), anchor.Y + lettering.DropPx);
        if (lettering.TurnDeg != 0)
        {
            graphics.Save();
            graphics.RotateAtTransform(lettering.TurnDeg, new XPoint(anchor.X, anchor.Y));
        }

        graphics.DrawString(text, fonts.Of(lettering.SizePx, lettering.IsBold), new XSolidBrush(ColourOf(lettering.Colour)), start);
        if (lettering.TurnDeg != 0)
        {
            graphics.Restore();
        }
    }

    private static XColor ColourOf(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);
}
