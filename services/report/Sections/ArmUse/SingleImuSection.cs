using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Movement;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.ArmUse;

/// <summary>What a recording's only inertial sensor tells of each task.</summary>
internal sealed class SingleImuSection : ISection
{
    public StepScope Scope => StepScope.Recording;

    public int Order => 200;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), ArmUseSteps.SingleImu, cancellation);
        if (output is not { Outcomes.Count: > 0 })
        {
            return null;
        }

        var measures = output.Outcomes.Select(outcome => (outcome.Key.Measure, outcome.Key.Unit)).Distinct().ToList();
        IReadOnlyList<TextCell> Row(IGrouping<string, Outcome> task) =>
        [
            task.Key,
            .. measures.Select(measure => MovementCharts.MeanCell(task.Where(outcome => outcome.Key.Measure == measure.Measure), "0.00")),
        ];

        var table = new TextTable(
            "From the sensor's angular speed: mean ± SD over the repetitions. † marks flagged values.",
            ["Task", .. measures.Select(measure => Wording.WithUnit(Wording.TitleOf(measure.Measure), measure.Unit))],
            [.. output.Outcomes.GroupBy(outcome => outcome.Key.Labels.AfterTask(outcome.Key.Task)).Select(Row)]);
        return new Section("Movement of the single sensor", [table]);
    }
}
