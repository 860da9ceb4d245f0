using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Sources;

internal sealed class ContractionSection : ISection
{
    private static readonly (string Measure, string Heading, string Format)[] Columns =
    [
        ("contraction_onset", "Onset (s)", "0.00"),
        ("contraction_offset", "Offset (s)", "0.00"),
        ("mean_effort", "Mean effort (% MVC)", "0.0"),
        ("effort_in_band", "In band (%)", "0"),
        ("peak_off_axis_effort", "Peak off-axis (% MVC)", "0.0"),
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
            new TextTable("Timing and effort.", ["Task", .. Columns.Select(column => column.Heading), "Flags"], [.. rows]),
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
