using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.ArmUse;

/// <summary>The charts and outcomes of one wrist, or of two that were worn together.</summary>
/// <param name="recordings">The participant's, by id.</param>
internal sealed class VisitOfWear(WearVisit visit, IReadOnlyDictionary<string, Recording> recordings, StudyDesign design)
{
    private const int HoursADay = 24;

    private static readonly ChartAxis Active = new("Active (%)", 0, 100);

    /// <summary>Its labels, and for a lone wrist its recording.</summary>
    public string Name => (visit.Arms.Count, Occasion.InWords) switch
    {
        (1, _) => First.Id,
        (_, "") => "both wrists",
        (_, var labels) => labels,
    };

    public int DayCount => visit.Arms[0].ActivePercent.Count / BinsADay;

    private Recording First => recordings[visit.Arms[0].Recording];

    private Condition Occasion => design.ConditionOf(First.Labels);

    private int BinsADay => (int)Math.Round(HoursADay / visit.BinH);

    private ChartAxis Hours =>
        new(visit.HasDayStartsH ? "Time of day (h)" : "Time in the day of recording (h)", visit.DayStartsH, visit.DayStartsH + HoursADay);

    /// <param name="day">0 for the values over all days.</param>
    public List<(string Arm, Outcome Outcome)> OutcomesIn(StepOutput output, int day)
    {
        var ofDay = output.Outcomes.Where(outcome => outcome.Key.Repetition == day).ToList();
        var ofArms = visit.Arms.SelectMany(
            arm => ofDay.Where(outcome => outcome.Key.Recording == arm.Recording), (arm, outcome) => (RoleOf(arm), outcome));
        var ofBoth = ofDay.Where(outcome => visit.Arms.Count > 1 && outcome.Key.Target == Targets.BothArms)
            .Where(outcome => design.ConditionOf(outcome.Key.Labels) == Occasion);
        return [.. ofArms, .. ofBoth.Select(outcome => ("both", outcome))];
    }

    public Chart AverageDay() => Course(Wording.Capital(Name), arm => arm.AverageDayPercent) with { HeightPx = 190 };

    public List<Chart> Days() => [.. Enumerable.Range(0, DayCount).Select(Day)];

    /// <summary>None for one wrist.</summary>
    public IEnumerable<Chart> Density()
    {
        if (visit.Density is not { } density)
        {
            yield break;
        }

        var rows = density.Seconds.Select(seconds => seconds == 0 ? double.NaN : Math.Log10(seconds)).Chunk(density.Columns).ToList();
        var labels = rows.Select((_, row) => $"{(row == rows.Count - 1 ? "≥" : "")}{row * density.RowCounts}");
        var edge = density.LargestRatio * density.Columns / (density.Columns - 1);
        yield return new HeatMap(
            new ChartAxis(ArmUseMeasures.MagnitudeRatio.Title, -edge, edge),
            Wording.Heading(ArmUseMeasures.BilateralMagnitude),
            new ChartAxis("Seconds (log10)", 0),
            [.. labels.Reverse()],
            [.. Enumerable.Reverse(rows)])
        {
            Title = Wording.Capital(Name),
            HeightPx = 300,
        };
    }

    private string RoleOf(ArmCourse arm) => recordings[arm.Recording] is { Side: not Side.Unspecified } recording
        ? StudyDesign.RoleOf(recording)
        : "wrist";

    private string ColourOf(ArmCourse arm) => Palette.OfGroup(RoleOf(arm)) ?? Palette.Ink;

    private XyChart Course(string title, Func<ArmCourse, IEnumerable<float>> percentOf)
    {
        double[] middlesH = [.. Enumerable.Range(0, BinsADay).Select(bin => visit.DayStartsH + ((bin + 0.5) * visit.BinH))];
        var traces = visit.Arms.Select(arm => new Trace(RoleOf(arm), middlesH, [.. percentOf(arm)], ColourOf(arm)));
        return new XyChart(Hours, Active, [.. traces]) { Title = title };
    }

    private Chart Day(int day)
    {
        var shiftH = visit.DayStartsH - (day * HoursADay);
        Band Shaded(HourSpan span, string colour) => new(span.FromH + shiftH, span.ToH + shiftH, Colour: colour);
        var bands = visit.Unworn.Select(span => Shaded(span, Palette.Muted))
            .Concat(visit.Arms.SelectMany(arm => arm.UnwornAlone, (arm, span) => Shaded(span, ColourOf(arm))));
        return Course($"Day {day + 1}", arm => arm.ActivePercent.Skip(day * BinsADay).Take(BinsADay)) with
        {
            HeightPx = 150,
            Bands = [.. bands.Where(band => band.To > Hours.Minimum && band.From < Hours.Maximum)],
        };
    }
}
