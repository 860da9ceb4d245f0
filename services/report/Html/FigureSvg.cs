using System.Net;
using System.Text;
using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Html;

internal static class FigureSvg
{
    private const int WidthPx = 920;

    /// <summary>All of a figure's panels as one SVG, which is valid both inline and as a file.</summary>
    public static string Draw(Figure figure)
    {
        var (panels, topPx, panelWidthPx) = (new StringBuilder(), 0, WidthPx / Math.Max(figure.Columns, 1));
        foreach (var row in figure.Panels.Chunk(Math.Max(figure.Columns, 1)))
        {
            foreach (var (column, chart) in row.Index())
            {
                var canvas = new SvgCanvas();
                Plots.Draw(chart, canvas, panelWidthPx);
                panels.Append(null, $"<g transform=\"translate({column * panelWidthPx} {topPx})\">{canvas}</g>");
            }

            topPx += row.Max(chart => chart.HeightPx);
        }

        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WidthPx} {topPx}\" role=\"img\" " +
            $"aria-label=\"{WebUtility.HtmlEncode(figure.Caption)}\" font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">{panels}</svg>";
    }
}
