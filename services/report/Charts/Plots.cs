using OxyPlot;
using OxyPlot.Series;

namespace Biomech.Report.Charts;

/// <summary>Draws charts with OxyPlot.</summary>
internal static class Plots
{
    // What axes, labels and legend take, for judging how much room each category has.
    private const double MarginPx = 75;

    // Panels above each other start at the same place, so that their times can be compared.
    private const double AlignedMarginPx = 66;

    // Beyond these many points, lines and dots are drawn finer.
    private const int MostPointsOfABoldLine = 700, MostLargeDots = 200;
    private const byte SpreadAlpha = 50;
    private const byte SharedBandAlpha = 110;
    private const double StripHalfHeight = 0.4;

    /// <summary>Everything but the legend.</summary>
    public static void Draw(Chart chart, IRenderContext canvas, double widthPx, bool isAligned)
    {
        var model = PlotFrame.Create(chart, widthPx);
        var plotWidthPx = widthPx - MarginPx;
        var plotHeightPx = Math.Max(chart.HeightPx - MarginPx, 20);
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
                MapPlots.AddCells(model, map, plotWidthPx, plotHeightPx);
                break;
            case ContourMap contours:
                MapPlots.AddContours(model, contours, plotHeightPx);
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

        var isDense = chart.Traces.Any(trace => trace.X.Count > MostPointsOfABoldLine);
        foreach (var (index, trace) in chart.Traces.Index())
        {
            var colour = PlotFrame.Colour(trace.Colour, index);
            if (Zigzags.BandOf(trace) is [_, ..] band)
            {
                var isAlone = chart.Traces.Count == 1 || chart.RowLabels.Count > 0;
                band.ForEach(piece => model.Series.Add(Filled(piece, colour, isAlone)));
                continue;
            }

            if (trace.Spread is var (low, high))
            {
                var area = new AreaSeries { Fill = OxyColor.FromAColor(SpreadAlpha, colour), StrokeThickness = 0 };
                area.Points.AddRange(Points(trace.X, low).Where(point => point.IsDefined()));
                area.Points2.AddRange(Points(trace.X, high).Where(point => point.IsDefined()));
                model.Series.Add(area);
            }

            var line = new LineSeries
            {
                Color = colour,
                StrokeThickness = trace.Style switch
                {
                    TraceStyle.Thin => 0.6,
                    _ when isDense => 1,
                    _ => 1.6,
                },
                LineStyle = trace.StyleAt(index) switch
                {
                    TraceStyle.Points => LineStyle.None,
                    TraceStyle.Dashed => LineStyle.Dash,
                    _ => LineStyle.Solid,
                },
                MarkerType = trace.Style is TraceStyle.Points or TraceStyle.LineAndPoints ? MarkerType.Circle : MarkerType.None,
                MarkerFill = colour,
                MarkerSize = trace.X.Count > MostLargeDots ? 1.5 : 3,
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

    /// <param name="isAlone">Otherwise other traces must show through it.</param>
    private static AreaSeries Filled(List<Extent> band, OxyColor colour, bool isAlone)
    {
        var area = new AreaSeries
        {
            Color = colour,
            Fill = isAlone ? colour : OxyColor.FromAColor(SharedBandAlpha, colour),
            StrokeThickness = 0.6,
            MinimumSegmentLength = 0.5,
        };
        area.Points.AddRange(band.Select(extent => new DataPoint(extent.X, extent.High)));
        area.Points2.AddRange(band.Select(extent => new DataPoint(extent.X, extent.Low)));
        return area;
    }

    private static void AddStrips(PlotModel model, StripChart chart, double heightPx)
    {
        var stretches = chart.Rows.SelectMany((row, place) => row.Stretches.Select(stretch => (place, stretch)));
        foreach (var kind in stretches.GroupBy(entry => (entry.stretch.Label, entry.stretch.Colour)))
        {
            var series = new RectangleBarSeries { FillColor = OxyColor.Parse(kind.Key.Colour), StrokeThickness = 0 };
            foreach (var (place, stretch) in kind)
            {
                series.Items.Add(new RectangleBarItem(stretch.From, place - StripHalfHeight, stretch.To, place + StripHalfHeight));
            }

            model.Series.Add(series);
        }

        PlotFrame.SpanPlaces(model.Axes[1], chart.Rows.Count, firstOnTop: true);
        PlotFrame.NameTicks(model, model.Axes[1], [.. chart.Rows.Select(row => row.Label)], heightPx);
    }
}
