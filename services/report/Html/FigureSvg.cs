using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Html;

internal static class FigureSvg
{
    private const int WidthPx = 920;

    /// <summary>All of a figure's panels as one SVG, which is valid both inline and as a file.</summary>
    public static string Draw(Figure figure)
    {
        var canvas = new SvgCanvas();
        var heightPx = 0.0;
        foreach (var row in PanelRow.Arrange(figure.Panels, figure.Columns, WidthPx))
        {
            row.Draw(canvas, heightPx);
            heightPx += row.HeightPx;
        }

        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WidthPx}\" height=\"{heightPx}\" "
            + $"viewBox=\"0 0 {WidthPx * SvgCanvas.UnitsPerPx} {heightPx * SvgCanvas.UnitsPerPx}\" role=\"img\" "
            + $"aria-label=\"{Markup.Escape(figure.Caption)}\" font-family=\"Helvetica, Arial, 'DejaVu Sans Condensed', sans-serif\" "
            + $"stroke-linejoin=\"round\" {SvgCanvas.Defaults}>{canvas}</svg>";
    }
}
