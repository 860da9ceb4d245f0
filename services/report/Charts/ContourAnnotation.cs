using Biomech.Numerics;
using OxyPlot;
using OxyPlot.Annotations;

namespace Biomech.Report.Charts;

/// <summary>
/// Fills the part of a map that reaches a level, with values interpolated linearly along and between its rows. OxyPlot's own contours
/// are only lines.
/// </summary>
/// <param name="xOf">The place on the x axis of a column, which need not be whole.</param>
internal sealed class ContourAnnotation(IReadOnlyList<IReadOnlyList<double>> rows, double level, OxyColor fill, Func<double, double> xOf)
    : Annotation
{
    /// <summary>The outlines of the filled areas between each two rows, with columns as x and rows as y.</summary>
    public static IEnumerable<List<DataPoint>> Outlines(IReadOnlyList<IReadOnlyList<double>> rows, double level)
    {
        for (var row = 0; row + 1 < rows.Count; row++)
        {
            var cuts = Cuts(rows[row], rows[row + 1], level);
            bool IsFilled(int place) => cuts[place] is var (_, near, far) && double.IsFinite(near + far) && Math.Max(near, far) >= 0;
            foreach (var run in new IndexRun(0, cuts.Count).Where(IsFilled))
            {
                var filled = cuts[run.Range];
                yield return
                [
                    .. filled.Select(cut => new DataPoint(cut.Column, row + (cut.Near >= 0 ? 0 : cut.Crossing))),
                    .. filled.Select(cut => new DataPoint(cut.Column, row + (cut.Far >= 0 ? 1 : cut.Crossing))).Reverse(),
                ];
            }
        }
    }

    public override void Render(IRenderContext rc)
    {
        base.Render(rc);
        foreach (var outline in Outlines(rows, level))
        {
            var corners = outline.ConvertAll(corner => PlotModel.DefaultXAxis.Transform(xOf(corner.X), corner.Y, PlotModel.DefaultYAxis));
            rc.DrawPolygon(corners, fill, OxyColors.Undefined, 0, EdgeRenderingMode);
        }
    }

    /// <summary>At every column, and wherever one of the two rows passes through the level.</summary>
    private static List<Cut> Cuts(IReadOnlyList<double> near, IReadOnlyList<double> far, double level)
    {
        var columns = near.Zip(far).Select((pair, column) => new Cut(column, pair.First - level, pair.Second - level)).ToList();
        var cuts = new List<Cut>(columns);
        foreach (var (left, right) in columns.Zip(columns.Skip(1)))
        {
            Cut At(double share) =>
                new(left.Column + share, double.Lerp(left.Near, right.Near, share), double.Lerp(left.Far, right.Far, share));
            if (left.Near * right.Near < 0)
            {
                cuts.Add(At(left.Near / (left.Near - right.Near)) with { Near = 0 });
            }

            if (left.Far * right.Far < 0)
            {
                cuts.Add(At(left.Far / (left.Far - right.Far)) with { Far = 0 });
            }
        }

        return [.. cuts.OrderBy(cut => cut.Column)];
    }

    /// <summary>How far two neighbouring rows lie above the level at one place.</summary>
    private readonly record struct Cut(double Column, double Near, double Far)
    {
        /// <summary>The share of the way from the near row to the far one at which the level is crossed.</summary>
        public double Crossing => Near / (Near - Far);
    }
}
