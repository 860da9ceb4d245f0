using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Biomech.Report.Charts;

/// <summary>Bars and boxes, grouped side by side within each category.</summary>
internal static class CategoryPlots
{
    // The groups' share of a category's width, and a bar's and a box's share of a group's.
    private const double GroupsWidth = 0.8, BarShare = 0.9, BoxShare = 0.7;

    // Tukey's, in interquartile ranges.
    private const double WhiskerReach = 1.5;

    // Dots stand in a few columns, this share of their box apart, so that equal values do not hide each other.
    private const double DotSpacing = 0.12;
    private const int DotColumns = 5;

    // Between two levels of brackets, as a share of the values' range.
    private const double BracketRise = 0.16;
    private const byte BoxAlpha = 60;
    private const int MostPointsShown = 30;

    public static void AddBars(PlotModel model, BarChart chart, double widthPx)
    {
        var halfWidth = BarShare / 2 * GroupsWidth / chart.Groups.Count;
        var errors = new LineSeries { Color = OxyColor.Parse(Palette.Ink), StrokeThickness = 1, LineStyle = LineStyle.Solid };
        foreach (var (index, group) in chart.Groups.Index())
        {
            var bars = new RectangleBarSeries { FillColor = PlotFrame.Colour(group.Colour, index), StrokeThickness = 0 };
            foreach (var (category, value) in group.Values.Index().Where(bar => double.IsFinite(bar.Item)))
            {
                var x = Place((category, index), chart.Groups.Count);
                bars.Items.Add(new RectangleBarItem(x - halfWidth, 0, x + halfWidth, value));
                if (category < group.Errors.Count && group.Errors[category] is var (low, high) && double.IsFinite(low + high))
                {
                    errors.Points.AddRange([new DataPoint(x, low), new DataPoint(x, high), DataPoint.Undefined]);
                }
            }

            model.Series.Add(bars);
        }

        model.Series.Add(errors);
        model.Axes[1].MinimumPadding = chart.Groups.Any(group => group.Values.Any(value => value < 0)) ? 0.04 : 0;
        var heights = chart.Groups.SelectMany(group => group.Values.Concat(group.Errors.Select(error => error.High))).Append(0);
        Finish(model, chart.Categories, chart.Brackets, chart.Groups.Count, heights, widthPx);
    }

    public static void AddBoxes(PlotModel model, BoxChart chart, double widthPx)
    {
        var boxWidth = BoxShare * GroupsWidth / chart.Groups.Count;
        foreach (var (index, group) in chart.Groups.Index())
        {
            var colour = PlotFrame.Colour(group.Colour, index);
            var boxes = new BoxPlotSeries
            {
                Fill = OxyColor.FromAColor(BoxAlpha, colour),
                Stroke = colour,
                BoxWidth = boxWidth,
                MedianThickness = 2.5,
            };
            var dots = new LineSeries
            {
                LineStyle = LineStyle.None,
                MarkerType = MarkerType.Circle,
                MarkerFill = colour,
                MarkerSize = 2.5,
            };
            foreach (var (category, sample) in group.Samples.Index())
            {
                var values = sample.Where(double.IsFinite).ToList();
                if (values.Count > 0)
                {
                    var box = Box(Place((category, index), chart.Groups.Count), values);
                    boxes.Items.Add(box);
                    var shown =
                        values.Where(value => values.Count <= MostPointsShown || value < box.LowerWhisker || value > box.UpperWhisker);
                    double ShiftOf(int order) => boxWidth * DotSpacing * ((order % DotColumns) - (DotColumns / 2));
                    dots.Points.AddRange(shown.Select((value, order) => new DataPoint(box.X + ShiftOf(order), value)));
                }
            }

            model.Series.Add(boxes);
            model.Series.Add(dots);
        }

        var heights = chart.Groups.SelectMany(group => group.Samples.SelectMany(sample => sample));
        Finish(model, chart.Categories, chart.Brackets, chart.Groups.Count, heights, widthPx);
    }

    private static double Place((int Category, int Group) at, int groups) =>
        at.Category + (GroupsWidth * (((at.Group + 0.5) / groups) - 0.5));

    private static BoxPlotItem Box(double x, List<double> values)
    {
        var lower = values.QuantileCustom(0.25, QuantileDefinition.R6);
        var upper = values.QuantileCustom(0.75, QuantileDefinition.R6);
        var reach = WhiskerReach * (upper - lower);
        var inside = values.FindAll(value => value >= lower - reach && value <= upper + reach);
        return new BoxPlotItem(x, Math.Min(inside.Min(), lower), lower, values.Median(), upper, Math.Max(inside.Max(), upper));
    }

    private static void Finish(
        PlotModel model, IReadOnlyList<string> categories, IReadOnlyList<Bracket> brackets, int groups, IEnumerable<double> heights,
        double widthPx)
    {
        PlotFrame.SpanPlaces(model.Axes[0], categories.Count);
        PlotFrame.NameTicks(model, model.Axes[0], categories, widthPx);
        model.Axes[0].TickStyle = categories is [""] ? TickStyle.None : TickStyle.Outside;
        if (groups > 2)
        {
            model.Axes[0].ExtraGridlines = [.. Enumerable.Range(1, Math.Max(0, categories.Count - 1)).Select(place => place - 0.5)];
        }

        model.Axes[0].ExtraGridlineColor = OxyColors.Gainsboro;
        model.Axes[0].ExtraGridlineThickness = 1;

        var finite = heights.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var rise = BracketRise * Math.Max(finite.Max() - finite.Min(), 1e-9);
        var placed = new List<(double From, double To, int Level)>();
        foreach (var bracket in brackets)
        {
            var start = Place(bracket.From, groups);
            var end = Place(bracket.To, groups);
            var from = Math.Min(start, end);
            var to = Math.Max(start, end);
            var level = 1 + placed.Where(below => below.From <= to && below.To >= from).Select(below => below.Level).DefaultIfEmpty().Max();
            placed.Add((from, to, level));

            var y = finite.Max() + (level * rise);
            var colour = OxyColor.Parse(bracket.Colour);
            DataPoint[] corners = [new(from, y - (rise / 4)), new(from, y), new(to, y), new(to, y - (rise / 4))];
            model.Series.Add(new LineSeries { Color = colour, StrokeThickness = 1, LineStyle = LineStyle.Solid, ItemsSource = corners });
            model.Series.Add(new AxisReach(model.Axes[1], y + rise));
            model.Annotations.Add(new TextAnnotation
            {
                Text = bracket.Label,
                TextPosition = new DataPoint((from + to) / 2, y),
                TextColor = colour,
                StrokeThickness = 0,
                Padding = new OxyThickness(0),
            });
        }
    }
}
