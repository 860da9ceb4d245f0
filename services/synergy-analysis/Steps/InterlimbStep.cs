using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.SynergyAnalysis.Comparison;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SynergyAnalysis.Steps;

internal sealed class InterlimbStep : IStep
{
    public StepDefinition Definition => SynergyAnalysisSteps.Interlimb;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.SynergyAnalysis;
        var output = new StepOutput();
        var details = new InterlimbDetails();
        var arms = await context.LoadArmsAsync(cancellation);
        var design = new StudyDesign(context.Input.Recordings);
        var contrast = design.ContrastOf(settings.ConditionLabel, settings.BaselineCondition, arms.ConvertAll(arm => arm.Labels));
        var (pairs, checks) = ArmPairing.Pair(arms, settings);
        output.AddChecks(checks);
        var tables = new InterlimbTables(settings.MergingCoefficient);
        foreach (var found in pairs)
        {
            cancellation.ThrowIfCancellationRequested();
            var pair = found;
            var comparison = new ArmComparison { Task = found.Other.Task, Labels = { found.Other.Labels } };
            var baseline = pairs.FindIndex(other => IsBaseline(other.Other, found.Other, contrast));
            if (baseline >= 0 && ConditionScores.Align(pairs[baseline], found, settings) is { } aligned)
            {
                pair = found.Leading(aligned.Matching.Pairs.Select(match => match.Second));
                comparison.Baseline = baseline;
                ConditionOutcomes.AddTo(output, aligned, settings);
            }

            InterlimbOutcomes.AddTo(output, pair, settings);
            comparison.Reference = ToMessage(pair.Reference);
            comparison.Other = ToMessage(pair.Other);
            comparison.Synthetic.Add(pair.Synthetic().ToMessage().Synergies);
            comparison.Reorganisation.Add(tables.Add(pair));
            details.Comparisons.Add(comparison);
        }

        foreach (var arm in arms)
        {
            if (arms.Find(other => other.Recording.Side == arm.Recording.Side && IsBaseline(other, arm, contrast)) is { } baseline
                && ArmPair.Of(baseline, arm, new Similarity(settings.MaxLagPercent), settings.MatchConditionsBy) is { } pair)
            {
                ConditionOutcomes.AddSameArm(output, pair, settings);
            }
        }

        if (contrast.MissingBaseline("design.baselines or synergy-analysis.baseline_condition") is { } warning)
        {
            output.Warnings.Add(warning);
        }

        if (pairs.Count > 0)
        {
            output.Tables.Add([tables.Matches, tables.Combinations]);
            output.Methods.Add(Method(settings));
        }

        output.Details = Any.Pack(details);
        return output;
    }

    private static bool IsBaseline(Arm candidate, Arm treated, Contrast contrast) =>
        candidate.Protocol == treated.Protocol
        && contrast.IsBaseline(candidate.Labels)
        && contrast.IsTreated(treated.Labels)
        && candidate.SituationWithout(contrast.Label) == treated.SituationWithout(contrast.Label);

    private static ComparedArm ToMessage(Arm arm) => new()
    {
        Recording = arm.Recording.Id,
        Role = StudyDesign.RoleOf(arm.Recording),
        Synergies = { arm.Selected.ToMessage().Synergies },
        Muscles = { arm.Muscles.Zip(arm.Envelopes, (muscle, values) => new MuscleEnvelope { Muscle = muscle, Values = { values } }) },
        OwnNumbers = { arm.OwnNumbers },
    };

    private static string Method(SynergyAnalysisSettings settings) =>
        $"The two arms' synergies were matched one to one by their {(settings.MatchBy == MatchBy.Weights ? "weights" : "activations")}. "
        + "Weights were compared by their scalar product, and activations by their peak normalised cross-correlation "
        + "and by one minus their mean absolute difference (Urra). "
        + (settings.ChanceDraws > 0
            ? $"Chance levels come from {settings.ChanceDraws} shuffles of one arm's muscles, with its activations smoothly rearranged. "
            : "")
        + "Merging and fractionation were sought by non-negative least squares, at the rank that the rule gave each arm (Cheung 2012).";
}
