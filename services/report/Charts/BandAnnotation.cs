using OxyPlot;
using OxyPlot.Annotations;

namespace Biomech.Report.Charts;

/// <summary>A shaded stretch with its label at the top: level where it fits, else running down.</summary>
internal sealed class BandAnnotation(Band band) : Annotation
{
    private const double NarrowestLabelledPx = 11;
    private const byte ShadeAlpha = 40;

    public override void Render(IRenderContext rc)
    {
        base.Render(rc);
        var time = PlotModel.DefaultXAxis;
        var area = PlotModel.PlotArea;
        var left = Math.Max(time.Transform(band.From), area.Left);
        var right = Math.Min(time.Transform(band.To), area.Right);
        if (right < left)
        {
            return;
        }

        var shade = OxyColor.FromAColor(ShadeAlpha, OxyColor.Parse(band.Colour));
        rc.DrawRectangle(
            new OxyRect(left, area.Top, Math.Max(right - left, 1), area.Height), shade, OxyColors.Undefined, 0, EdgeRenderingMode);
        if (right - left >= NarrowestLabelledPx)
        {
            var (rotation, along, across) = ChartText.WidthPx(band.Label, FontSize) < right - left
                ? (0, HorizontalAlignment.Center, VerticalAlignment.Top)
                : (-90, HorizontalAlignment.Right, VerticalAlignment.Middle);
            var top = new ScreenPoint((left + right) / 2, area.Top + 2);
            rc.DrawText(top, band.Label, OxyColors.DimGray, null, FontSize, FontWeights.Normal, rotation, along, across);
        }
    }
}
