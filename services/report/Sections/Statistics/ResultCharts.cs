using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

internal static class ResultCharts
{
    private const int MostBrackets = 6;
    private const int HistogramBins = 16;
    private const int MostPoints = 250;

    /// <summary>The picture that suits a result, if one does.</summary>
    public static Chart? Of(ComparisonFamily family, ComparisonResult result)
    {
        // Two measures that are compared with each other end in the same word, such as "similarity".
        var axis = WithUnit(Capital(Words(result.Measure.Contains(',') ? result.Measure.Split('_')[^1] : result.Measure)), result.Unit);
        Chart? chart = result switch
        {
            { Curves: { } curves } => Curves(curves, axis),
            { Scatter: { } scatter } =>
                Points(scatter, Capital(Words(scatter.XName).Replace(".", ", ")),
                    scatter.YName == "value" ? axis : Capital(Words(scatter.YName))),
            { Samples.Count: > 1 } => Boxes(family, result, axis),
            _ => null,
        };
        return chart is null ? null : chart with { Title = Heading(result), HeightPx = 250 };
    }

    public static Figure Figure(string preface, IReadOnlyList<Chart> panels) =>
        new(preface + Legend(panels), panels)
        {
            Columns = panels.Count is 1 or 2 or 4 ? 2 : 3,
        };

    private static string Legend(IReadOnlyList<Chart> panels) => string.Join(' ', panels.Select(panel => panel switch
    {
        BoxChart => "Boxes show the median and quartiles, with whiskers to 1.5 interquartile ranges. "
            + "Unadjusted p: * < 0.05, ** < 0.01, *** < 0.001.",
        XyChart { X.Maximum: 100 } => "Curves show the mean ± SD, shaded grey where they differ after correction for the whole movement.",
        _ => "Each point is one observation, and a line is the least-squares fit.",
    }).Distinct());

    public static XyChart Forest(ComparisonResult result)
    {
        var forest = result.Forest;
        List<Estimate> rows = [forest.Pooled, .. forest.Sites.Reverse()];
        IEnumerable<Trace> Row(Estimate estimate, int place) =>
        [
            new("", [estimate.Low ?? double.NaN, estimate.High ?? double.NaN], [place, place], place == 0 ? Palette.Ink : Palette.Green),
            new("", [estimate.Value], [place], place == 0 ? Palette.Ink : Palette.Green, TraceStyle.Points),
        ];

        // An unseen line keeps zero on the axis.
        Trace[] traces = [new("", [0, double.NaN], [0, 0], Palette.Muted), .. rows.SelectMany(Row)];
        var axis = $"{WithUnit($"Δ {Words(result.Measure)}", result.Unit)}; I² = {100 * forest.ISquared:0}%, {PIs(forest.QP)}";
        return new XyChart(axis, new ChartAxis("", -0.6, rows.Count - 0.4), traces)
        {
            Title = Heading(result),
            HeightPx = 100 + (24 * rows.Count),
            RowLabels = ["all sites", .. forest.Sites.Zip(forest.SiteN, (site, n) => $"{site.Name} (n = {n})").Reverse()],
            VerticalRules = [new Rule(0)],
        };
    }

    public static IEnumerable<Chart> Residuals(ComparisonResult result)
    {
        var residuals = result.Residuals;
        var drawn = Enumerable.Range(0, Math.Min(residuals.X.Count, MostPoints)).ToList();
        IEnumerable<double> Thinned(IReadOnlyList<double> values) => drawn.Select(point => values[point * values.Count / drawn.Count]);
        var thinned = new Scatter { X = { Thinned(residuals.X) }, Y = { Thinned(residuals.Y) } };
        yield return Points(thinned, residuals.XName, residuals.YName) with
        {
            Title = Heading(result),
            HorizontalRules = [new Rule(0)],
            HeightPx = 220,
        };

        var reach = Math.Max(3, Math.Ceiling(residuals.Y.Max(Math.Abs)));
        var width = 2 * reach / HistogramBins;
        var counts = residuals.Y.CountBy(value => Math.Min(HistogramBins - 1, (int)((value + reach) / width))).ToDictionary();
        var bins = Enumerable.Range(0, HistogramBins).ToList();
        var outline = new Trace(
            "",
            [.. bins.SelectMany(bin => new[] { bin, bin, bin + 1, bin + 1 }).Select(edge => (edge * width) - reach)],
            [.. bins.Select(bin => counts.GetValueOrDefault(bin)).SelectMany(count => new double[] { 0, count, count, 0 })]);
        yield return new XyChart(residuals.YName, "Count", [outline]) { Title = Subject(result.Measure, ""), HeightPx = 220 };
    }

    private static string Heading(ComparisonResult result)
    {
        var target = result.Target is "" or "movement" or "mean" or "all" ? "" : Capital(Words(result.Target));
        var isInTask = target != "" && result.Conditions is [{ Name: "task", Text: not "recording" }, ..];
        return $"{target}{(isInTask ? " in " : ", ")}{Conditions(result.Conditions)}".Trim(',', ' ');
    }

    private static XyChart Points(Scatter scatter, string x, string y) =>
        new(x, y,
        [
            new Trace("", scatter.X, scatter.Y, Palette.Green, TraceStyle.Points), new Trace("", scatter.LineX, scatter.LineY, Palette.Ink),
        ]);

    private static XyChart Curves(CurveComparison curves, string axis)
    {
        Trace Level(MeanCurve level) => new(
            level.Name, [.. level.Mean.Select((_, point) => 100.0 * point / Math.Max(1, level.Mean.Count - 1))], level.Mean,
            Occasions.ColourOf(level.Name, curves.Levels.Select(one => one.Name)))
        {
            Spread = ([.. level.Mean.Zip(level.Sd, (mean, sd) => mean - sd)], [.. level.Mean.Zip(level.Sd, (mean, sd) => mean + sd)]),
        };
        return new XyChart(
            new ChartAxis("Movement (%)", 0, 100), axis, [.. curves.Levels.OrderBy(level => level.Name == "affected").Select(Level)])
        {
            Bands =
            [
                .. curves.Stretches.Select(
                    stretch => new Band(Math.Max(0, stretch.FromPercent - 0.5), Math.Min(100, stretch.ToPercent + 0.5))),
            ],
        };
    }

    /// <summary>Two levels share one category, so that each has its own colour.</summary>
    private static BoxChart Boxes(ComparisonFamily family, ComparisonResult result, string axis)
    {
        var names = result.Samples.Select(sample => sample.Name).ToList();
        if (names.Count == 2)
        {
            var stars = Stars(result.Tests.FirstOrDefault()?.P);
            return new BoxChart("", axis, [""],
            [
                .. Occasions.ByArm(names).Select(name =>
                    new BoxGroup(Words(name), [result.Samples[names.IndexOf(name)].Values], Occasions.ColourOf(name, names))),
            ])
            {
                Brackets = stars == "" ? [] : [new Bracket((0, 0), (0, 1), stars)],
            };
        }

        var brackets =
            from one in names.Index()
            from other in names.Index()
            from test in result.Tests
            where test.IsFollowUp && test.PHolm < family.Alpha && test.Term == $"{one.Item} vs {other.Item}"
            orderby test.P
            select new Bracket((one.Index, 0), (other.Index, 0), Stars(test.P));
        return new BoxChart(Capital(Words(family.Comparison.Factor)), axis, names,
        [
            new BoxGroup("", [.. result.Samples.Select(sample => sample.Values)]),
        ])
        {
            Brackets = [.. brackets.Take(MostBrackets)],
        };
    }
}
