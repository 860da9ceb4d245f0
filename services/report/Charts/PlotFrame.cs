using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Biomech.Report.Charts;

/// <summary>What all charts share: axes, legend, rules and bands.</summary>
internal static class PlotFrame
{
    private const double FontSize = 12;

    public static PlotModel Create(Chart chart)
    {
        var model = new PlotModel
        {
            Title = chart.Title == "" ? null : chart.Title,
            TitleFontSize = FontSize + 1,
            TitlePadding = 3,
            ClipTitle = false,
            DefaultFontSize = FontSize,
            TextColor = OxyColor.Parse(Palette.Ink),
            PlotAreaBorderColor = OxyColor.Parse(Palette.Muted),
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(4, 8, 14, 4),
            Axes = { ValueAxis(chart.X, AxisPosition.Bottom), ValueAxis(chart.Y, AxisPosition.Left) },
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 2,
            LegendMargin = 2,
            LegendItemSpacing = 14,
        });
        return model;
    }

    public static OxyColor Colour(string? colour, int seriesIndex = 0) => OxyColor.Parse(colour ?? Palette.Series(seriesIndex));

    /// <summary>Puts names at 0, 1, 2... in place of an axis's numbers, leaving some out or turning them where they would collide.</summary>
    public static void NameTicks(Axis axis, IReadOnlyList<string> names, double lengthPx)
    {
        var roomPx = lengthPx / Math.Max(names.Count, 1);
        var widestPx = names.Select(name => SvgCanvas.TextWidth(name, FontSize)).DefaultIfEmpty().Max();
        var isTurned = axis.IsHorizontal() && widestPx > roomPx - 4 && widestPx > 3 * FontSize;
        var neededPx = axis.IsHorizontal() && !isTurned ? widestPx + 4 : FontSize * (isTurned ? 1.4 : 0.9);
        axis.MajorStep = axis.MinorStep = Math.Max(1, Math.Ceiling(neededPx / roomPx));
        (axis.Angle, axis.MajorGridlineStyle) = (isTurned ? -40 : 0, LineStyle.None);
        axis.LabelFormatter = position => names.ElementAtOrDefault((int)Math.Round(position)) ?? "";
    }

    /// <summary>Shows exactly the places 0 to count - 1.</summary>
    public static void SpanPlaces(Axis axis, int count, bool firstOnTop = false)
    {
        (axis.Minimum, axis.Maximum) = (-0.5, Math.Max(count, 1) - 0.5);
        (axis.StartPosition, axis.EndPosition) = firstOnTop ? (1, 0) : (0, 1);
    }

    public static void Annotate(PlotModel model, Chart chart, double widthPx)
    {
        var spanX = chart.Bands.Count == 0 ? 1 : chart.Bands.Max(band => band.To) - chart.Bands.Min(band => band.From);
        foreach (var band in chart.Bands.Where(band => double.IsFinite(band.From + band.To)))
        {
            var fits = SvgCanvas.TextWidth(band.Label, FontSize - 2) < 0.8 * widthPx * (band.To - band.From) / spanX;
            model.Annotations.Add(new BandAnnotation(band, fits) { Layer = AnnotationLayer.BelowSeries, FontSize = FontSize - 2 });
        }

        var rules = chart.HorizontalRules.Select(rule => (rule, LineAnnotationType.Horizontal))
            .Concat(chart.VerticalRules.Select(rule => (rule, LineAnnotationType.Vertical)));
        foreach (var (rule, type) in rules.Where(entry => double.IsFinite(entry.rule.At)))
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = type,
                X = rule.At,
                Y = rule.At,
                Text = rule.Label,
                Color = Colour(rule.Colour),
                LineStyle = LineStyle.Dash,
                FontSize = FontSize - 2,
            });

            var at = type == LineAnnotationType.Horizontal ? model.Axes[1] : model.Axes[0];
            model.Series.Add(new AxisReach(at, rule.At));
        }
    }

    private static Axis ValueAxis(ChartAxis axis, AxisPosition position)
    {
        Axis drawn = axis.Logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (drawn.Position, drawn.Title, drawn.ClipTitle) = (position, axis.Label == "" ? null : axis.Label, false);
        var isEmptyRange = axis.Minimum >= axis.Maximum;
        (drawn.Minimum, drawn.Maximum) = (axis.Minimum ?? double.NaN, isEmptyRange ? double.NaN : axis.Maximum ?? double.NaN);
        (drawn.MinorTickSize, drawn.MajorTickSize, drawn.TicklineColor) = (0, 4, OxyColor.Parse(Palette.Muted));
        if (position == AxisPosition.Left)
        {
            (drawn.MajorGridlineStyle, drawn.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(235, 235, 235));
            (drawn.MinimumPadding, drawn.MaximumPadding, drawn.IntervalLength) = (0.04, 0.06, 32);
        }

        return drawn;
    }
}
