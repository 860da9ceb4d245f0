using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Biomech.Report.Charts;

/// <summary>Draws charts with OxyPlot.</summary>
internal static class Plots
{
    // What axes, labels and legend take, for judging how much room each category has.
    private const double MarginPx = 75;

    // Panels above each other start at the same place, so that their times can be compared.
    private const double AlignedMarginPx = 66;

    /// <summary>Everything but the legend.</summary>
    public static void Draw(Chart chart, IRenderContext canvas, double widthPx, bool isAligned)
    {
        var model = PlotFrame.Create(chart, widthPx);
        var (plotWidthPx, plotHeightPx) = (widthPx - MarginPx, Math.Max(chart.HeightPx - MarginPx, 20));
        if (isAligned && chart is XyChart { RowLabels.Count: 0 })
        {
            model.PlotMargins = new OxyThickness(AlignedMarginPx, double.NaN, double.NaN, double.NaN);
        }

        switch (chart)
        {
            case XyChart xy:
                AddTraces(model, xy, plotHeightPx);
                break;
            case BarChart bars:
                CategoryPlots.AddBars(model, bars, plotWidthPx);
                break;
            case BoxChart boxes:
                CategoryPlots.AddBoxes(model, boxes, plotWidthPx);
                break;
            case HeatMap map:
                AddCells(model, map, plotWidthPx, plotHeightPx);
                break;
            case StripChart strips:
                AddStrips(model, strips, plotHeightPx);
                break;
            case RadarChart radar:
                RoundPlots.Draw(radar, canvas, widthPx);
                return;
            case WheelChart wheel:
                RoundPlots.Draw(wheel, canvas, widthPx);
                return;
        }

        PlotFrame.Annotate(model, chart);
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, widthPx, chart.HeightPx));

        // OxyPlot would paint the exception in place of the chart.
        if (model.GetLastPlotException() is { } error)
        {
            throw new InvalidOperationException($"The chart of '{chart.Y.Label}' could not be drawn: {error.Message}");
        }
    }

    private static void AddTraces(PlotModel model, XyChart chart, double heightPx)
    {
        static IEnumerable<DataPoint> Points(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
            x.Zip(y, (across, up) => double.IsFinite(across + up) ? new DataPoint(across, up) : DataPoint.Undefined);

        var isDense = chart.Traces.Any(trace => trace.X.Count > 700);
        foreach (var (index, trace) in chart.Traces.Index())
        {
            var colour = PlotFrame.Colour(trace.Colour, index);
            if (trace.Spread is var (low, high))
            {
                var area = new AreaSeries { Fill = OxyColor.FromAColor(50, colour), StrokeThickness = 0 };
                area.Points.AddRange(Points(trace.X, low).Where(point => point.IsDefined()));
                area.Points2.AddRange(Points(trace.X, high).Where(point => point.IsDefined()));
                model.Series.Add(area);
            }

            var line = new LineSeries
            {
                Color = colour,
                StrokeThickness = trace.Style == TraceStyle.Thin ? 0.6 : isDense ? 1 : 1.6,
                LineStyle = trace.Style == TraceStyle.Points ? LineStyle.None
                    : trace.StyleAt(index) == TraceStyle.Dashed ? LineStyle.Dash
                    : LineStyle.Solid,
                MarkerType = trace.Style is TraceStyle.Points or TraceStyle.LineAndPoints ? MarkerType.Circle : MarkerType.None,
                MarkerFill = colour,
                MarkerSize = trace.X.Count > 200 ? 1.5 : 3,
                MinimumSegmentLength = 0.5,
            };
            line.Points.AddRange(Points(trace.X, trace.Y));
            model.Series.Add(line);
        }

        if (chart.Traces.Any(trace => trace.Style is TraceStyle.Points or TraceStyle.LineAndPoints))
        {
            model.Axes[0].MinimumPadding = model.Axes[0].MaximumPadding = 0.04;
        }

        if (chart.Traces.Count > 0 && chart.Traces.All(trace => trace.X.All(double.IsInteger)))
        {
            model.Axes[0].MinimumMajorStep = 1;
        }

        if (chart.RowLabels.Count > 0)
        {
            PlotFrame.NameTicks(model, model.Axes[1], chart.RowLabels, heightPx);
        }
    }

    private static void AddCells(PlotModel model, HeatMap map, double widthPx, double heightPx)
    {
        var values = map.Rows.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var low = map.Scale.Minimum ?? values.Min();
        var high = Math.Max(map.Scale.Maximum ?? values.Max(), low + 1e-12);
        var diverges = low < 0 && high > 0;
        (low, high) = diverges ? (-Math.Max(-low, high), Math.Max(-low, high)) : (low, high);
        var palette = diverges
            ? OxyPalette.Interpolate(41, OxyColor.Parse(Palette.Orange), OxyColors.White, OxyColor.Parse(Palette.Indigo))
            : OxyPalettes.Viridis(40);
        model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = ChartText.Fit(map.Scale.Label, map.HeightPx - 30),
            ClipTitle = false,
            Minimum = low,
            Maximum = high,
            Palette = palette,
            MinorTickSize = 0,
            IntervalLength = 32,
        });

        var columns = map.Rows.Select(row => row.Count).DefaultIfEmpty().Max();
        var (left, right) = map.ColumnLabels.Count > 0 ? (-0.5, columns - 0.5) : (map.X.Minimum ?? 0, map.X.Maximum ?? columns);
        var cellWidth = (right - left) / Math.Max(columns, 1);
        var (cells, seam) = (new RectangleSeries(), 0.5 * (right - left) / widthPx);

        // Neighbours of one colour become one rectangle, and rectangles of one colour one shape.
        int Shade(double value) => Math.Clamp((int)((value - low) / (high - low) * palette.Colors.Count), 0, palette.Colors.Count - 1);
        foreach (var (row, rowValues) in map.Rows.Index())
        {
            var shades = rowValues.Select(value => double.IsFinite(value) ? Shade(value) : -1).ToArray();
            for (int first = 0, end; first < shades.Length; first = end)
            {
                end = shades.AsSpan(first).IndexOfAnyExcept(shades[first]) is >= 0 and var length ? first + length : shades.Length;
                var value = low + ((shades[first] + 0.5) * (high - low) / palette.Colors.Count);
                var cell = new RectangleItem(left + (first * cellWidth), left + (end * cellWidth) + seam, row - 0.5, row + 0.5, value);
                cells.Items.AddRange(shades[first] < 0 ? [] : [cell]);
            }
        }

        cells.Items.Sort((one, other) => one.Value.CompareTo(other.Value));
        model.Series.Add(cells);
        (model.Axes[0].Minimum, model.Axes[0].Maximum) = (left, Math.Max(right, left + 1e-9));
        if (map.ColumnLabels.Count > 0)
        {
            PlotFrame.NameTicks(model, model.Axes[0], map.ColumnLabels, widthPx - MarginPx);
        }

        PlotFrame.SpanPlaces(model.Axes[1], map.Rows.Count, firstOnTop: true);
        PlotFrame.NameTicks(model, model.Axes[1], map.RowLabels, heightPx);
    }

    private static void AddStrips(PlotModel model, StripChart chart, double heightPx)
    {
        var stretches = chart.Rows.SelectMany((row, place) => row.Stretches.Select(stretch => (place, stretch)));
        foreach (var kind in stretches.GroupBy(entry => (entry.stretch.Label, entry.stretch.Colour)))
        {
            var series = new RectangleBarSeries { FillColor = OxyColor.Parse(kind.Key.Colour), StrokeThickness = 0 };
            foreach (var (place, stretch) in kind)
            {
                series.Items.Add(new RectangleBarItem(stretch.From, place - 0.4, stretch.To, place + 0.4));
            }

            model.Series.Add(series);
        }

        PlotFrame.SpanPlaces(model.Axes[1], chart.Rows.Count, firstOnTop: true);
        PlotFrame.NameTicks(model, model.Axes[1], [.. chart.Rows.Select(row => row.Label)], heightPx);
    }
}
