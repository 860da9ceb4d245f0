using Biomech.Numerics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Biomech.Report.Charts;

/// <summary>Matrices in colour, as cells or as filled contours.</summary>
internal static class MapPlots
{
    private const int ContourBands = 10;

    // A diverging palette has one more, so that zero is white.
    private const int Shades = 40;

    // The colour scale with its numbers and label.
    private const double ScalePx = 75;

    private static readonly string[] BlueToRed =
        [Palette.Indigo, Palette.Blue, Palette.Sky, "#F7F0C8", Palette.Orange, Palette.Vermilion, "#A01010"];

    public static void AddCells(PlotModel model, HeatMap map, double widthPx, double heightPx)
    {
        var (low, high) = RangeOf(map.Scale, map.Rows);
        var diverges = low < 0 && high > 0;
        if (diverges)
        {
            high = Math.Max(-low, high);
            low = -high;
        }

        var palette = diverges ? Blend(Shades + 1, Palette.Orange, "#FFFFFF", Palette.Indigo) : OxyPalettes.Viridis(Shades);
        AddScale(model, map.Scale.Label, map.HeightPx, (low, high), palette);

        var columns = ColumnsOf(map.Rows);
        var (left, right) = map.ColumnLabels.Count > 0 ? (-0.5, columns - 0.5) : (map.X.Minimum ?? 0, map.X.Maximum ?? columns);
        var cellWidth = (right - left) / Math.Max(columns, 1);
        var cells = new RectangleSeries();
        var seam = 0.5 * (right - left) / widthPx;

        // Neighbours of one colour become one rectangle, and rectangles of one colour one shape.
        int Shade(double value) => Math.Clamp((int)((value - low) / (high - low) * palette.Colors.Count), 0, palette.Colors.Count - 1);
        foreach (var (row, values) in map.Rows.Index())
        {
            var shades = values.Select(value => double.IsFinite(value) ? Shade(value) : -1).ToArray();
            foreach (var shade in shades.Distinct().Where(shade => shade >= 0))
            {
                var value = double.Lerp(low, high, (shade + 0.5) / palette.Colors.Count);
                cells.Items.AddRange(new IndexRun(0, shades.Length).Where(column => shades[column] == shade).Select(run =>
                    new RectangleItem(left + (run.Start * cellWidth), left + (run.End * cellWidth) + seam, row - 0.5, row + 0.5, value)));
            }
        }

        cells.Items.Sort((first, second) => first.Value.CompareTo(second.Value));
        model.Series.Add(cells);
        model.Axes[0].Minimum = left;
        model.Axes[0].Maximum = Math.Max(right, left + 1e-9);
        if (map.ColumnLabels.Count > 0)
        {
            PlotFrame.NameTicks(model, model.Axes[0], map.ColumnLabels, widthPx - ScalePx);
        }

        PlotFrame.SpanPlaces(model.Axes[1], map.Rows.Count, firstOnTop: true);
        PlotFrame.NameTicks(model, model.Axes[1], map.RowLabels, heightPx);
    }

    public static void AddContours(PlotModel model, ContourMap map, double heightPx)
    {
        var (low, high) = RangeOf(map.Scale, map.Rows);
        var palette = Blend(ContourBands, BlueToRed);
        AddScale(model, map.Scale.Label, map.HeightPx, (low, high), palette);

        var lastColumn = Math.Max(1, ColumnsOf(map.Rows) - 1);
        var left = map.X.Minimum ?? 0;
        var right = map.X.Maximum ?? lastColumn;
        double XOf(double column) => double.Lerp(left, right, column / lastColumn);

        // Each band is painted over all lower ones, so that no gap can open between them.
        foreach (var (band, colour) in palette.Colors.Index())
        {
            var level = double.Lerp(low, high, (double)band / ContourBands);
            model.Annotations.Add(new ContourAnnotation(map.Rows, level, colour, XOf) { Layer = AnnotationLayer.BelowSeries });
        }

        model.Axes[0].Minimum = left;
        model.Axes[0].Maximum = right;
        model.Axes[1].Minimum = 0;
        model.Axes[1].Maximum = Math.Max(1, map.Rows.Count - 1);
        PlotFrame.NameTicks(model, model.Axes[1], map.RowLabels, heightPx);
    }

    private static int ColumnsOf(IReadOnlyList<IReadOnlyList<double>> rows) => rows.Select(row => row.Count).DefaultIfEmpty().Max();

    private static OxyPalette Blend(int shades, params string[] colours) =>
        OxyPalette.Interpolate(shades, Array.ConvertAll(colours, OxyColor.Parse));

    private static (double Low, double High) RangeOf(ChartAxis scale, IReadOnlyList<IReadOnlyList<double>> rows)
    {
        var values = rows.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var low = scale.Minimum ?? values.Min();
        return (low, Math.Max(scale.Maximum ?? values.Max(), low + 1e-12));
    }

    private static void AddScale(PlotModel model, string label, int heightPx, (double Low, double High) range, OxyPalette palette) =>
        model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = ChartText.Fit(label, heightPx - 30),
            ClipTitle = false,
            Minimum = range.Low,
            Maximum = range.High,
            Palette = palette,
            MinorTickSize = 0,
            IntervalLength = 32,
        });
}
