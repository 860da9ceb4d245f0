using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using MathNet.Numerics.Statistics;

namespace Biomech.Report.Sections.Emg;

/// <summary>One value with the place that it takes in a chart.</summary>
internal sealed record Placed(string Category, Subgroup Group, double Value)
{
    /// <summary>Its place in the study's design, under the names of the columns of the outcomes table.</summary>
    public IReadOnlyList<(string Column, string Level)> Levels { get; init; } = [];
}

/// <summary>Charts and names that the pages on movement, muscles and synergies share.</summary>
internal static class OutcomeCharts
{
    public const string Cycle = "Movement (%)";

    /// <summary>The outcomes of a measure that have a value.</summary>
    public static IEnumerable<Outcome> Of(this StepOutput output, string measure, string? target = null) =>
        output.Outcomes.Where(outcome =>
            outcome.HasValue && outcome.Key.Measure == measure && (target is null || outcome.Key.Target == target));

    public static string WithUnit(string quantity, string unit) => Statistics.Wording.WithUnit(quantity, unit);

    /// <summary>The mean of each outcome's repetitions.</summary>
    public static IEnumerable<Outcome> OverRepetitions(IEnumerable<Outcome> outcomes) => outcomes.Where(outcome => outcome.HasValue)
        .GroupBy(outcome => (TaskOf(outcome), outcome.Key.Measure, outcome.Key.Target, outcome.Key.Unit))
        .Select(same => new Outcome { Key = same.First().Key, Value = same.Average(outcome => outcome.Value) });

    public static string Joined(params IEnumerable<string> parts) => string.Join(", ", parts.Where(part => part != ""));

    /// <summary>An outcome's task, with the labels of its trial.</summary>
    public static string TaskOf(Outcome outcome) => outcome.Key.Labels.AfterTask(outcome.Key.Task);

    public static string MeanAndSd(IEnumerable<double> values, string format)
    {
        var (mean, sd) = values.MeanStandardDeviation();
        if (double.IsNaN(mean))
        {
            return "";
        }

        var text = mean.ToString(format, null);
        return double.IsNaN(sd) ? text : $"{text} ({sd.ToString(format, null)})";
    }

    /// <summary>A curve over 0 to 100% of a movement.</summary>
    public static Trace OverCycle(string name, IReadOnlyList<double> values, string? colour, TraceStyle style = TraceStyle.Line) =>
        new(name, [.. values.Select((_, point) => 100.0 * point / (values.Count - 1))], values, colour, style);

    /// <summary>Mean and standard deviation by category and group, both in order of appearance.</summary>
    public static BarChart Bars(string title, ChartAxis y, IEnumerable<Placed> values)
    {
        var (categories, groups) = Arrange(values);
        var bars = groups.ConvertAll(group => Movement.MovementCharts.Bars(group.Name, group.Samples, group.Colour));
        return new("", y, categories, bars) { Title = title, HeightPx = HeightFor(categories) };
    }

    /// <summary>Leaves room for long names, which are drawn slanted.</summary>
    public static int HeightFor(IEnumerable<string> categories)
    {
        const int plotPx = 165, pxPerLetter = 5, lowestPx = 230, highestPx = 330;
        var letters = categories.Select(name => name.Length).DefaultIfEmpty().Max();
        return Math.Clamp(plotPx + (pxPerLetter * letters), lowestPx, highestPx);
    }

    public static BoxChart Boxes(string title, ChartAxis y, IEnumerable<Placed> values)
    {
        var (categories, groups) = Arrange(values);
        return new("", y, categories, groups) { Title = title };
    }

    private static (List<string> Categories, List<BoxGroup> Groups) Arrange(IEnumerable<Placed> values)
    {
        var all = values.ToList();
        var categories = all.Select(value => value.Category).Distinct().ToList();
        var samples = all.ToLookup(value => (value.Category, value.Group.Name), value => value.Value);
        var subgroups = Subgroup.InOrder(all.Select(value => value.Group));
        BoxGroup BoxesOf(Subgroup subgroup) => new(
            subgroup.Name,
            categories.ConvertAll(category => samples[(category, subgroup.Name)].ToList()),
            subgroup.ColourAmong(subgroups));
        return (categories, subgroups.ConvertAll(BoxesOf));
    }
}
