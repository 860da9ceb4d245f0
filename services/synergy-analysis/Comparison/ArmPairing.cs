using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>Finds a participant's left and right arm in each task under the same labels, and says what stands in the way.</summary>
internal static class ArmPairing
{
    public static (List<ArmPair> Pairs, List<QualityCheck> Checks) Pair(List<Arm> arms, SynergyAnalysisSettings settings)
    {
        var pairs = new List<ArmPair>();
        var problems = new List<(Problem Problem, string Situation)>();
        foreach (var situation in arms.GroupBy(arm => (arm.Protocol, arm.Situation)))
        {
            var found = new List<Problem>();
            if (PairOf([.. situation], settings, found) is { } pair)
            {
                pairs.Add(pair);
            }

            problems.AddRange(found.Select(problem => (problem, situation.Key.Situation)));
        }

        var checks = new List<QualityCheck>();
        if (ExpectsBothArms(arms, settings))
        {
            foreach (var situations in problems.GroupBy(entry => entry.Problem, entry => entry.Situation))
            {
                var (finding, remedy) = situations.Key;
                checks.Add(QualityCheck.Doubtful("Arms", $"{finding} in {string.Join("; ", situations)}.", remedy));
            }
        }

        return (pairs, checks);
    }

    /// <summary>The two arms of one task and condition, or null if they cannot be compared.</summary>
    private static ArmPair? PairOf(List<Arm> arms, SynergyAnalysisSettings settings, List<Problem> problems)
    {
        var referenceSide = StudyDesign.ReferenceSideOf(arms[0].Recording.Participant);
        var references = arms.FindAll(arm => arm.Recording.Side == referenceSide);
        var others = arms.FindAll(arm => arm.Recording.Side == Opposite(referenceSide));
        if (references is not [var reference, ..] || others is not [var other, ..])
        {
            var missingSide = references.Count == 0 ? referenceSide : Opposite(referenceSide);
            var hasNoSide = references.Count + others.Count == 0;
            var missing = hasNoSide ? "No recording names its side" : $"The {SettingNames.Of(missingSide)} arm is missing";
            problems.Add(new Problem(
                $"{missing}, so the arms' synergies were not compared",
                "Give both arms a side and the same labels, or see synergy-analysis.ignored_labels and compare_arms."));
            return null;
        }

        if (references.Count + others.Count > 2)
        {
            problems.Add(new Problem(
                $"An arm has several recordings, of which only {reference.Recording.Id} and {other.Recording.Id} were compared",
                "Tell the recordings apart with a label."));
        }

        if (ArmPair.Of(reference, other, new Similarity(settings.MaxLagPercent), settings.MatchBy) is not { } pair)
        {
            problems.Add(new Problem(
                $"The arms have different muscles ({LoneMuscles(reference, other)}) and fewer than two in common, "
                    + "so they were not compared",
                "Give a muscle the same name on both arms."));
            return null;
        }

        problems.AddRange(pair.OwnFlags.Select(flag => Explain(flag, reference, other)));
        return pair;
    }

    private static Problem Explain(string flag, Arm reference, Arm other)
    {
        if (flag == SynergyFlags.DifferentMuscles)
        {
            return new Problem(
                $"The arms have different muscles, and were compared without {LoneMuscles(reference, other)}",
                "Name the common ones in synergy-analysis.muscles to fit both arms to those alone.");
        }

        if (flag == SynergyFlags.UnequalRanks)
        {
            return new Problem(
                $"The arms have unequal ranks ({reference.Selected.Rank} and {other.Selected.Rank}), so not all synergies match",
                "Only matched synergies are scored; synergy-analysis.rank forces one rank.");
        }

        return new Problem(
            "The match between the arms is ambiguous, as two pairings nearly tie or weights and timing disagree",
            "Look at the figures before trusting single synergies' scores.");
    }

    private static string LoneMuscles(Arm reference, Arm other) =>
        string.Join(", ", reference.Muscles.Union(other.Muscles).Except(reference.Muscles.Intersect(other.Muscles)));

    private static Side Opposite(Side side) => side == Side.Left ? Side.Right : Side.Left;

    /// <summary>One limb of someone about whom nothing more is said is no sign of a study of both arms.</summary>
    private static bool ExpectsBothArms(List<Arm> arms, SynergyAnalysisSettings settings) =>
        arms.DistinctBy(arm => arm.Recording.Side).Count() > 1 || arms.Exists(arm => arm.Labels.ContainsKey(settings.ConditionLabel)
            || arm.Recording.Participant is not { Affected: Side.Unspecified, Dominant: Side.Unspecified });

    private sealed record Problem(string Finding, string Remedy);
}
