using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Biomech.Report.Charts;

/// <summary>
/// Draws nothing, but makes an axis reach a value. OxyPlot scales axes to series only, so a target line could fall outside.
/// </summary>
internal sealed class AxisReach(Axis axis, double value) : LineSeries
{
    public override void Render(IRenderContext rc)
    {
    }

    protected override void UpdateAxisMaxMin() => axis.Include(value);
}
