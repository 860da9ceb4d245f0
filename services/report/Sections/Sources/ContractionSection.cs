using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Sources;

internal sealed class ContractionSection : ISection
{
    private static readonly (Measure Measure, string Format)[] Columns =
    [
        (ForceMeasures.ContractionOnset, "0.00"),
        (ForceMeasures.ContractionOffset, "0.00"),
        (ForceMeasures.MeanEffort, "0.0"),
        (ForceMeasures.EffortInBand, "0"),
        (ForceMeasures.PeakOffAxisEffort, "0.0"),
    ];

    public StepScope Scope => StepScope.Recording;

    public int Order => 400;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), ContractionSteps.Time, cancellation);
        if (output?.DetailsAs<ContractionTiming>() is not { Gauges.Count: > 0 } timing)
        {
            return null;
        }

        var traces = timing.Gauges.Select((gauge, index) => gauge.Line(gauge.Name, Palette.Series(index)));
        var chart = InTime("", "Force (% MVC)", output.Trials, [.. traces]) with
        {
            HeightPx = 280,
            HorizontalRules = [new(timing.TargetPercent, Colour: Palette.Muted), new(-timing.TargetPercent, Colour: Palette.Muted)],
        };
        var rows = output.Outcomes.Where(outcome => outcome.Key.Repetition > 0)
            .GroupBy(outcome => (outcome.Key.Task, outcome.Key.Repetition))
            .Select(contraction => Row(contraction.Key.Task, [.. contraction]));
        return new Section("Contractions",
        [
            new Figure(
                "Force on each gauge. Cues are shaded; the vertical lines are onsets and offsets, the horizontal ones the target.", chart),
            new TextTable("Timing and effort.", ["Task", .. Columns.Select(column => Wording.Heading(column.Measure)), "Flags"], [.. rows]),
        ]);
    }

    private static TextCell[] Row(string task, List<Outcome> outcomes) =>
    [
        task,
        .. Columns.Select(column =>
            outcomes.Find(outcome => outcome.Key.Measure == column.Measure) is { HasValue: true } found
                ? Number(found.Value, column.Format)
                : ""),
        FlagCell(outcomes[0].Flags),
    ];
}
