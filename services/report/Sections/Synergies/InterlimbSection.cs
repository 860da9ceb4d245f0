using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Synergies;

/// <summary>One person's synergies, arm beside arm.</summary>
internal sealed class InterlimbSection : ISection
{
    private static readonly (Measure Measure, string Target)[] Similarities =
    [
        (InterlimbMeasures.WeightSimilarity, "mean"),
        (InterlimbMeasures.ActivationSimilarity, "mean"),
        (InterlimbMeasures.ActivationAgreement, "mean"),
        (InterlimbMeasures.ActivationCorrelation, "mean"),
        (InterlimbMeasures.SyntheticVaf, "all"),
    ];

    private static readonly Measure[] Effects =
    [
        SynergyContrastMeasures.SimilarityImprovement, SynergyContrastMeasures.TransferGain,
        SynergyContrastMeasures.TransferGainWithFeedback,
        SynergyContrastMeasures.FeedbackRaisesShare, SynergyContrastMeasures.FeedbackLowersShare,
        SynergyContrastMeasures.FeedbackLeftShare, SynergyContrastMeasures.FeedbackRightShare,
    ];

    public StepScope Scope => StepScope.Participant;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), SynergyAnalysisSteps.Interlimb, cancellation);
        var all = output?.DetailsAs<InterlimbDetails>().Comparisons.Select(pair => new ComparedArms(pair, output)).ToList() ?? [];
        if (all.Count == 0)
        {
            return null;
        }

        var ordered = all.OrderBy(arms => all.FindIndex(first => first.Comparison.Task == arms.Comparison.Task))
            .ThenBy(arms => arms.Comparison.HasBaseline)
            .ToList();
        List<Block> blocks =
        [
            new TextTable(
                "Similarity of the two arms, as the mean over matched synergies, with the mean of shuffled synergies in brackets. "
                + "Bold scores exceed 95% of the shuffles.",
                ["Task", .. Similarities.Select(column => column.Measure.Title), "Flags"],
                [.. ordered.Select(Row)]),
        ];
        var changes = ordered.SelectMany(arms => arms.Comparison.Reorganisation, (arms, sentence) => $"{arms.Title}: {sentence}").ToList();
        if (changes.Count > 0)
        {
            blocks.Add(new BulletList(changes));
        }

        if (ordered.FindAll(arms => arms.Comparison.HasBaseline) is { Count: > 0 } treated)
        {
            blocks.Add(new TextTable(
                "Against the baseline condition: gains in cross-correlation, and shares of the movement. All in percent.",
                ["Task", .. Effects.Select(effect => effect.Title), "Flags"],
                treated.ConvertAll(arms => EffectRow(arms, all[arms.Comparison.Baseline]))));
        }

        var design = new StudyDesign(context.Input.Recordings);
        blocks.Add(ordered[0].Structure());
        foreach (var arms in ordered)
        {
            List<Block> details = [arms.Maps(), arms.CrossReconstruction(), arms.Synthetic()];
            if (arms != ordered[0])
            {
                details.Insert(0, arms.Structure());
            }

            if (arms.Comparison.HasBaseline)
            {
                var baseline = all[arms.Comparison.Baseline];
                details.AddRange([arms.MatchingSteps(baseline), arms.Against(baseline, design)]);
            }

            blocks.AddFolded($"Details of {arms.Title}", details);
        }

        return new Section("Synergies of the two arms", blocks);
    }

    private static TextCell[] Row(ComparedArms arms) =>
        [arms.Title, .. Similarities.Select(column => AgainstChance(arms, column.Measure, column.Target)), FlagCell(arms.Flags)];

    private static TextCell[] EffectRow(ComparedArms arms, ComparedArms baseline) =>
        [arms.Title, .. Effects.Select(effect => Number(arms.Value(effect), "0.0")), FlagCell(arms.Flags.Union(baseline.Flags))];

    private static TextCell AgainstChance(ComparedArms arms, Measure measure, string target)
    {
        var value = arms.Value(measure, target);
        var chance = arms.Value(measure.Chance(), target);
        var beatsChance = value > arms.Value(measure.Chance95(), target);
        var text = double.IsNaN(chance) ? Number(value) : $"{Number(value)} ({Number(chance)})";
        return new TextCell(text).StrongIf(beatsChance);
    }
}
