using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Synergies;

/// <summary>The synergies of all of an arm's tasks together.</summary>
internal sealed class PooledSynergySection : ISection
{
    // The share of a task that stays unshaded at each end, to part it from the next.
    private const double BandGap = 0.02;

    public StepScope Scope => StepScope.Participant;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), SynergyAnalysisSteps.Pool, cancellation);
        var arms = output?.DetailsAs<PooledDetails>().Arms ?? [];
        return new Section("Synergies over all tasks", [.. arms.Select((arm, index) => Of(arm) with { Folded = index > 0 })]);
    }

    private static Section Of(PooledSynergies arm)
    {
        var widthPercent = 100.0 / arm.Tasks.Count;
        var bands = arm.Tasks
            .Select((task, index) => new Band((index + BandGap) * widthPercent, (index + 1 - BandGap) * widthPercent, task))
            .ToList();
        Chart WithTasks(Chart panel) => panel is XyChart curve ? curve with { X = "Tasks end to end (%)", Bands = bands } : panel;

        var structure = SynergySection.Structure(arm.Synergies);
        return new Section(
            arm.Synergies.Labels.AfterTask(string.Join(", ", arm.Recordings)),
            [
                SynergySection.Summary([arm.Synergies]),
                structure with { Panels = [.. structure.Panels.Select(WithTasks)] },
                SynergySection.Fit(arm.Synergies),
            ]);
    }
}
