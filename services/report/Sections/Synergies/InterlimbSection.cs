using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Synergies;

/// <summary>One person's synergies, arm beside arm.</summary>
internal sealed class InterlimbSection : ISection
{
    private static readonly (string Measure, string Target, string Heading)[] Similarities =
    [
        ("weight_similarity", "mean", "Weights: scalar product"),
        ("activation_similarity", "mean", "Activations: cross-correlation"),
        ("activation_agreement", "mean", "1 - ILD"),
        ("activation_correlation", "mean", "Pearson's r"),
        ("synthetic_vaf", "all", "Synthetic VAF"),
    ];

    private static readonly (string Measure, string Heading)[] Effects =
    [
        ("similarity_improvement", "Improvement"),
        ("transfer_gain", "Transfer"),
        ("transfer_gain_with_feedback", "Transfer, both with feedback"),
        ("feedback_raises_share", "Arms closer"), ("feedback_lowers_share", "Arms further apart"),
        ("feedback_left_share", "Acts on the left"), ("feedback_right_share", "Acts on the right"),
    ];

    public StepScope Scope => StepScope.Participant;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), SynergyAnalysisSteps.Interlimb, cancellation);
        var all = output?.DetailsAs<InterlimbDetails>().Comparisons.Select(one => new ComparedArms(one, output)).ToList() ?? [];
        if (all.Count == 0)
        {
            return null;
        }

        var ordered = all.OrderBy(one => all.FindIndex(first => first.Comparison.Task == one.Comparison.Task))
            .ThenBy(one => one.Comparison.HasBaseline)
            .ToList();
        List<Block> blocks =
        [
            new TextTable(
                "Similarity of the two arms, as the mean over matched synergies, with the mean of shuffled synergies in brackets. "
                + "Bold scores exceed 95% of the shuffles.",
                ["Task", .. Similarities.Select(column => column.Heading), "Flags"],
                [.. ordered.Select(Row)]),
        ];
        var changes = ordered.SelectMany(one => one.Comparison.Reorganisation, (one, sentence) => $"{one.Title}: {sentence}").ToList();
        if (changes.Count > 0)
        {
            blocks.Add(new BulletList(changes));
        }

        if (ordered.FindAll(one => one.Comparison.HasBaseline) is { Count: > 0 } treated)
        {
            blocks.Add(new TextTable(
                "Against the baseline condition: gains in cross-correlation, and shares of the movement. All in percent.",
                ["Task", .. Effects.Select(column => column.Heading), "Flags"],
                treated.ConvertAll(one => EffectRow(one, all[one.Comparison.Baseline]))));
        }

        Block[] Details(ComparedArms one) =>
        [
            one.Maps(), one.CrossReconstruction(), one.Synthetic(),
            .. one.Comparison.HasBaseline
                ? [one.MatchingSteps(all[one.Comparison.Baseline]), one.Against(all[one.Comparison.Baseline])]
                : Array.Empty<Block>(),
        ];
        blocks.Add(ordered[0].Structure());
        blocks.AddRange(ordered.Select((one, index) =>
            new Section($"Details of {one.Title}", index == 0 ? Details(one) : [one.Structure(), .. Details(one)]) { Folded = true }));
        return new Section("Synergies of the two arms", blocks);
    }

    private static TextCell[] Row(ComparedArms arms) =>
        [arms.Title, .. Similarities.Select(column => AgainstChance(arms, column.Measure, column.Target)), FlagCell(arms.Flags)];

    private static TextCell[] EffectRow(ComparedArms arms, ComparedArms baseline) =>
        [arms.Title, .. Effects.Select(column => Number(arms.Value(column.Measure), "0.0")), FlagCell(arms.Flags.Union(baseline.Flags))];

    private static TextCell AgainstChance(ComparedArms arms, string measure, string target)
    {
        var (value, chance) = (arms.Value(measure, target), arms.Value($"{measure}_chance", target));
        var beatsChance = value > arms.Value($"{measure}_chance_95", target);
        return new(Number(value) + (double.IsNaN(chance) ? "" : $" ({Number(chance)})"), beatsChance ? Emphasis.Strong : Emphasis.None);
    }
}
