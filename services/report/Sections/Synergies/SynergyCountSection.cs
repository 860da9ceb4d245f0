using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;

namespace Biomech.Report.Sections.Synergies;

/// <summary>How many synergies the study's fits need, and how often a forced number is the wrong one.</summary>
internal sealed class SynergyCountSection : ISection
{
    public StepScope Scope => StepScope.Study;

    public int Order => 505;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var fits = new List<(string Group, int ByRule, int Used, double Vaf)>();
        foreach (var input in context.Input.Recordings)
        {
            var output = await context.FindOutputAsync(input.Upstream, SynergyAnalysisSteps.Extract, cancellation);
            var arm =
                StudyDesign.ArmOf(input.Recording) is { Length: > 0 } known ? known : StudyDesign.CohortOf(input.Recording.Participant);
            var arms = OutcomeCharts.Joined(input.Recording.Protocol?.Name ?? "", arm);
            fits.AddRange(
                from task in output?.DetailsAs<SynergyDetails>().Tasks ?? []
                let used = task.Selected.Synergies.Count
                select (arms, task.ByRule.Synergies.Count, used, task.Fits[used - 1].Vaf));
        }

        var ranks = fits.Select(fit => fit.ByRule).Distinct().Order().ToList();
        var rows = fits.GroupBy(fit => fit.Group).OrderBy(group => group.Key, StringComparer.Ordinal).Select(TextCell[] (group) =>
        [
            group.Key,
            .. ranks.Select(rank => $"{group.Count(fit => fit.ByRule == rank)}"),
            Doubted(group.Count(fit => fit.Used > fit.ByRule)),
            Doubted(group.Count(fit => fit.Used < fit.ByRule)),
            OutcomeCharts.MeanAndSd(group.Select(fit => fit.Vaf), "0.000"),
        ]);
        var table = new TextTable(
            "Fits by the number of synergies that the rule chose. Where more were forced, the extra ones are poorly determined.",
            ["Arms", .. ranks.Select(rank => $"Rank {rank}"), "More forced", "Fewer forced", "VAF as used: mean (SD)"],
            [.. rows]);
        return fits.Count < 2 ? null : new Section("Number of synergies", [table]);
    }

    private static TextCell Doubted(int count) => new TextCell($"{count}").DoubtfulIf(count > 0);
}
