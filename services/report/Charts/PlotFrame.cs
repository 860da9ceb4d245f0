using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Biomech.Report.Charts;

/// <summary>What all charts with two axes share: title, axes, rules and bands.</summary>
internal static class PlotFrame
{
    private const double FontSize = ChartText.SizePx;
    private const double SlantDeg = 40;
    private const double LongestNamePx = 190;
    private const double NameGapPx = 6;

    // Otherwise 2° of noise at one joint is drawn as tall as 90° of movement at the next.
    private const double NarrowestAngleSpanDeg = 20;

    // The left margin that OxyPlot leaves by itself.
    private const double UsualMarginPx = 55;

    // Room for the bands' names above the data, as a share of the axis.
    private const double BandNamesPadding = 0.13;

    public static PlotModel Create(Chart chart, double widthPx) => new()
    {
        // Bold letters are wider.
        Title = chart.Title == "" ? null : ChartText.Fit(chart.Title, widthPx - 24, FontSize + 1.5),
        TitleFontSize = FontSize + 0.5,
        TitlePadding = 3,
        TitleHorizontalAlignment = ChartText.WidthPx(chart.Title, FontSize + 1.5) > widthPx - 90
            ? TitleHorizontalAlignment.CenteredWithinView
            : TitleHorizontalAlignment.CenteredWithinPlotArea,
        ClipTitle = false,
        DefaultFontSize = FontSize,
        TextColor = OxyColor.Parse(Palette.Ink),
        PlotAreaBorderColor = OxyColor.Parse(Palette.Muted),
        PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        Padding = new OxyThickness(4, 8, 14, 4),
        Axes = { ValueAxis(chart.X, AxisPosition.Bottom, widthPx - 50), ValueAxis(chart.Y, AxisPosition.Left, chart.HeightPx - 30) },
    };

    public static OxyColor Colour(string? colour, int seriesIndex = 0) => OxyColor.Parse(colour ?? Palette.Series(seriesIndex));

    /// <summary>
    /// Puts names at 0, 1, 2... in place of an axis's numbers. Where they would collide they are broken in two, else slanted, and as a
    /// last resort some are left out.
    /// </summary>
    public static void NameTicks(PlotModel model, Axis axis, IReadOnlyList<string> names, double lengthPx)
    {
        var roomPx = lengthPx / Math.Max(names.Count, 1);
        var wrapped = names.Select(name => ChartText.Wrap(name, roomPx - NameGapPx)).ToList();
        var isWrapped = axis.IsHorizontal()
            && wrapped.TrueForAll(lines => lines.Count <= 2 && lines.TrueForAll(line => ChartText.WidthPx(line) <= roomPx - NameGapPx));
        var labels = isWrapped
            ? wrapped.ConvertAll(lines => string.Join('\n', lines))
            : [.. names.Select(name => ChartText.Shorten(name, LongestNamePx))];
        var widestPx = labels.Select(label => ChartText.WidthPx(label)).DefaultIfEmpty().Max();
        var isSlanted = axis.IsHorizontal() && !isWrapped && widestPx > 2 * FontSize;
        var neededPx = (isSlanted, axis.IsHorizontal()) switch
        {
            (true, _) => FontSize * 1.3,
            (false, true) => widestPx + 4,
            (false, false) => FontSize * 0.9,
        };
        axis.MajorStep = Math.Max(1, Math.Ceiling(neededPx / roomPx));
        axis.MinorStep = axis.MajorStep;
        axis.Angle = isSlanted ? -SlantDeg : 0;
        axis.MajorGridlineStyle = LineStyle.None;
        axis.LabelFormatter = position => ChartText.Literal(labels.ElementAtOrDefault((int)Math.Round(position)) ?? "");
        if (axis.IsHorizontal())
        {
            // OxyPlot leaves no room for slanted names that reach left of the plot, and needless room on the right.
            var overhangPx = labels.Where(_ => isSlanted).Select((label, place) =>
                (ChartText.WidthPx(label) * double.CosPi(SlantDeg / 180)) - (0.9 * roomPx * (place + 0.5))).DefaultIfEmpty().Max();
            var rightPx = model.Axes.Any(other => other.Position == AxisPosition.Right) ? double.NaN : 0;
            model.PlotMargins = new OxyThickness(overhangPx > UsualMarginPx ? overhangPx : double.NaN, double.NaN, rightPx, double.NaN);
        }
    }

    /// <summary>Shows exactly the places 0 to count - 1.</summary>
    public static void SpanPlaces(Axis axis, int count, bool firstOnTop = false)
    {
        axis.Minimum = -0.5;
        axis.Maximum = Math.Max(count, 1) - 0.5;
        if (firstOnTop)
        {
            axis.StartPosition = 1;
            axis.EndPosition = 0;
        }
    }

    public static void Annotate(PlotModel model, Chart chart)
    {
        if (chart.Bands.Any(band => band.Label != ""))
        {
            model.Axes[1].MaximumPadding = BandNamesPadding;
        }

        foreach (var band in chart.Bands.Where(band => double.IsFinite(band.From + band.To)))
        {
            model.Annotations.Add(new BandAnnotation(band) { Layer = AnnotationLayer.BelowSeries, FontSize = FontSize - 2 });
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
                Text = ChartText.Literal(rule.Label),
                Color = Colour(rule.Colour),
                LineStyle = LineStyle.Dash,
                FontSize = FontSize - 2,
            });

            var at = type == LineAnnotationType.Horizontal ? model.Axes[1] : model.Axes[0];
            model.Series.Add(new AxisReach(at, rule.At));
        }
    }

    private static Axis ValueAxis(ChartAxis axis, AxisPosition position, double lengthPx)
    {
        Axis drawn = axis.Logarithmic ? new LogarithmicAxis() : new LinearAxis();
        drawn.Position = position;
        drawn.ClipTitle = false;
        drawn.AxisTitleDistance = position == AxisPosition.Left ? 9 : 4;
        drawn.Title = axis.Label == "" ? null : ChartText.Fit(axis.Label, lengthPx);
        var isEmptyRange = axis.Minimum >= axis.Maximum;
        drawn.Minimum = axis.Minimum ?? double.NaN;
        drawn.Maximum = isEmptyRange ? double.NaN : axis.Maximum ?? double.NaN;
        if (axis is { Minimum: null, Maximum: null } && axis.Label.EndsWith("(°)", StringComparison.Ordinal))
        {
            drawn.MinimumRange = NarrowestAngleSpanDeg;
        }

        drawn.MinorTickSize = 0;
        drawn.MajorTickSize = 4;
        drawn.TicklineColor = OxyColor.Parse(Palette.Muted);
        if (position == AxisPosition.Left)
        {
            drawn.MajorGridlineStyle = LineStyle.Solid;
            drawn.MajorGridlineColor = OxyColor.FromRgb(235, 235, 235);
            drawn.MinimumPadding = 0.04;
            drawn.MaximumPadding = 0.06;
            drawn.IntervalLength = 32;
        }

        return drawn;
    }
}
