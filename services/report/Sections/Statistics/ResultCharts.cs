using Biomech.Contracts.Design;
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

    // In standard deviations, so that the histogram always shows where a Gaussian's tails would be.
    private const int LeastResidualReach = 3;

    /// <summary>The picture that suits a result, if one does.</summary>
    public static Chart? Of(ComparisonFamily family, ComparisonResult result, StudyDesign design)
    {
        // Two measures that are compared with each second end in the same word, such as "similarity".
        var quantity = result.Measure.Contains(',') ? Capital(result.Measure.Split('_')[^1]) : TitleOf(result.Measure);
        var isChange = family.Comparison.Change is { Factor.Length: > 0 };
        var axis = WithUnit(isChange ? $"Change in {InSentence(quantity)}" : quantity, result.Unit);
        Subgroup LevelOf(string level) => Subgroup.OfLevel(design, family, level);
        string AxisOf(string variable) => variable == "value" ? axis : Capital(VariableInWords(variable));
        Chart? chart = result switch
        {
            { Curves: { } curves } => Curves(curves, axis, LevelOf),
            { GroupEstimates: [{ Visit: not "" }, ..] } => Visits(result, axis, LevelOf),
            { Scatter: { } scatter } => Points(scatter, AxisOf(scatter.XName), AxisOf(scatter.YName)),
            { Samples.Count: 2 } => TwoBoxes(result, axis, LevelOf),
            { Samples.Count: > 2 } => Boxes(family, result, axis),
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
        XyChart { RowLabels.Count: > 0 } => "Points are a trial's means with 95% intervals: observed at the baseline, and then adjusted.",
        _ => "Each point is one observation, and a line is the least-squares fit.",
    }).Distinct());

    public static XyChart Forest(ComparisonResult result)
    {
        var forest = result.Forest;
        List<Estimate> rows = [forest.Pooled, .. forest.Sites.Reverse()];
        IEnumerable<Trace> Row(Estimate estimate, int place)
        {
            var colour = place == 0 ? Palette.Ink : Palette.Green;
            yield return new Trace("", [estimate.Low ?? double.NaN, estimate.High ?? double.NaN], [place, place], colour);
            yield return new Trace("", [estimate.Value], [place], colour, TraceStyle.Points);
        }

        // An unseen line keeps zero on the axis.
        Trace[] traces = [new("", [0, double.NaN], [0, 0], Palette.Muted), .. rows.SelectMany(Row)];
        var axis =
            $"{WithUnit($"Δ {InSentence(TitleOf(result.Measure))}", result.Unit)}; I² = {100 * forest.ISquared:0}%, {PIs(forest.QP)}";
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

        var reach = Math.Max(LeastResidualReach, Math.Ceiling(residuals.Y.Max(Math.Abs)));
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
        var conditions = Conditions(result.Conditions);
        return result switch
        {
            { Target: "" or "movement" or "mean" or "all" } => conditions,
            { Conditions: [{ Name: "task", Text: not "recording" }, ..] } => $"{TitleOf(result.Target)} in {conditions}",
            _ => Emg.OutcomeCharts.Joined(TitleOf(result.Target), conditions),
        };
    }

    private static XyChart Points(Scatter scatter, string x, string y) =>
        new(x, y,
        [
            new Trace("", scatter.X, scatter.Y, Palette.Green, TraceStyle.Points), new Trace("", scatter.LineX, scatter.LineY, Palette.Ink),
        ]);

    /// <summary>A row for each visit, from the top down, in which the groups lie a little apart.</summary>
    private static XyChart Visits(ComparisonResult result, string axis, Func<string, Subgroup> subgroupOf)
    {
        const double spread = 0.4;
        var visits = result.GroupEstimates.Select(mean => mean.Visit).Distinct().Reverse().ToList();
        var groups = result.GroupEstimates.GroupBy(mean => mean.Group).ToList();
        var subgroups = Subgroup.InOrder(groups.Select(group => subgroupOf(group.Key)));
        IEnumerable<Trace> Group(IGrouping<string, GroupEstimate> means, int place)
        {
            var colour = subgroupOf(means.Key).ColourAmong(subgroups);
            double RowOf(GroupEstimate mean) => visits.IndexOf(mean.Visit) + (spread * (0.5 - ((place + 0.5) / groups.Count)));
            var intervals = means.Select(mean =>
                new Trace("", [mean.Estimate.Low ?? double.NaN, mean.Estimate.High ?? double.NaN], [RowOf(mean), RowOf(mean)], colour));
            double[] values = [.. means.Select(mean => mean.Estimate.Value)];
            return intervals.Append(new Trace(Words(means.Key), values, [.. means.Select(RowOf)], colour, TraceStyle.Points));
        }

        return new XyChart(axis, new ChartAxis("", -0.6, visits.Count - 0.4), [.. groups.SelectMany(Group)]) { RowLabels = visits };
    }

    private static XyChart Curves(CurveComparison curves, string axis, Func<string, Subgroup> subgroupOf)
    {
        var subgroups = Subgroup.InOrder(curves.Levels.Select(level => subgroupOf(level.Name)));
        Trace Level(MeanCurve level) => new(
            level.Name, [.. level.Mean.Select((_, point) => 100.0 * point / Math.Max(1, level.Mean.Count - 1))], level.Mean,
            subgroupOf(level.Name).ColourAmong(subgroups))
        {
            Spread = ([.. level.Mean.Zip(level.Sd, (mean, sd) => mean - sd)], [.. level.Mean.Zip(level.Sd, (mean, sd) => mean + sd)]),
        };
        var ordered = curves.Levels.OrderBy(level => subgroups.IndexOf(subgroupOf(level.Name)));
        return new XyChart(new ChartAxis("Movement (%)", 0, 100), axis, [.. ordered.Select(Level)])
        {
            Bands =
            [
                .. curves.Stretches.Select(
                    stretch => new Band(Math.Max(0, stretch.FromPercent - 0.5), Math.Min(100, stretch.ToPercent + 0.5))),
            ],
        };
    }

    /// <summary>Two levels share one category, so that each has its own colour.</summary>
    private static BoxChart TwoBoxes(ComparisonResult result, string axis, Func<string, Subgroup> subgroupOf)
    {
        var subgroups = Subgroup.InOrder(result.Samples.Select(sample => subgroupOf(sample.Name)));
        var boxes =
            from subgroup in subgroups
            let values = result.Samples.First(sample => sample.Name == subgroup.Name).Values
            select new BoxGroup(Words(subgroup.Name), [values], subgroup.ColourAmong(subgroups));
        var stars = Stars(result.Tests.FirstOrDefault()?.P);
        return new BoxChart("", axis, [""], [.. boxes]) { Brackets = stars == "" ? [] : [new Bracket((0, 0), (0, 1), stars)] };
    }

    private static BoxChart Boxes(ComparisonFamily family, ComparisonResult result, string axis)
    {
        var names = result.Samples.Select(sample => sample.Name).ToList();
        var brackets =
            from first in names.Index()
            from second in names.Index()
            from test in result.Tests
            where test.IsFollowUp && test.PHolm < family.Alpha && test.Term == $"{first.Item} vs {second.Item}"
            orderby test.P
            select new Bracket((first.Index, 0), (second.Index, 0), Stars(test.P));
        return new BoxChart(Capital(Words(family.Comparison.Factor)), axis, names,
        [
            new BoxGroup("", [.. result.Samples.Select(sample => sample.Values)]),
        ])
        {
            Brackets = [.. brackets.Take(MostBrackets)],
        };
    }
}
