using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Drinking;

/// <summary>A participant's drinks for each arm and visit, with a table for each way in which they were measured.</summary>
internal sealed class DrinkMeansSection : ISection
{
    public StepScope Scope => StepScope.Participant;

    public int Order => 195;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var found = await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.DrinkSummary, cancellation);
        var design = new StudyDesign(context.Input.Recordings);
        var methods = (found?.DetailsAs<DrinkingSummary>().Means ?? []).GroupBy(mean => DrinkingWords.Method(mean.Key.Labels));
        return new Section("Drinking", [.. methods.Select(method => TableOf(method.Key, [.. method], design))]);
    }

    private static TextTable TableOf(string method, List<DrinkingMean> means, StudyDesign design)
    {
        Subgroup SubgroupOf(DrinkingMean mean) => Subgroup.Of(mean.Arm, design.ConditionOf(Drink.WithoutMethod(mean.Key.Labels)));
        var subgroups = Subgroup.InOrder(means.Select(SubgroupOf));
        List<TextCell> Row(List<DrinkingMean> own) =>
        [
            .. DrinkingWords.Heads(own[0].Key),
            .. subgroups.Select(subgroup => CellOf(own.Find(mean => SubgroupOf(mean).Name == subgroup.Name))),
        ];
        return new TextTable(
            $"Mean ± SD (number of drinks), by the {method}. † marks means of flagged values.",
            ["Measure", "Of", .. subgroups.Select(subgroup => Wording.Capital(subgroup.Name))],
            [.. means.GroupBy(mean => (mean.Key.Measure, mean.Key.Target)).Select(row => Row([.. row]))]);
    }

    private static TextCell CellOf(DrinkingMean? mean)
    {
        if (mean is null)
        {
            return "";
        }

        var format = DrinkingWords.FormatOf(mean.Key);
        var spread = mean.HasSd ? $" ± {Number(mean.Sd, format)}" : "";
        var text = $"{Number(mean.Mean, format)}{spread} ({mean.Count})";
        return mean.Flags.Count > 0 ? new TextCell($"{text} †", Emphasis.Doubtful) : text;
    }
}
