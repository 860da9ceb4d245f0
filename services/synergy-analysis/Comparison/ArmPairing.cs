using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>Finds a participant's left and right arm in each task under the same labels, and says what stands in the way.</summary>
internal static class ArmPairing
{
    public static List<ArmPair> Pair(List<Arm> arms, SynergyAnalysisSettings settings, StepOutput output)
    {
        var (pairs, doubts) = (new List<ArmPair>(), new List<(string Finding, string Remedy, string Situation)>());
        foreach (var situation in arms.GroupBy(arm => (arm.Protocol, arm.Situation)))
        {
            void Doubt(string finding, string remedy) => doubts.Add((finding, remedy, situation.Key.Situation));
            var referenceSide = ReferenceSide(situation.First().Recording.Participant);
            var sides = situation.ToLookup(arm => arm.Recording.Side);
            var (references, others) = (sides[referenceSide].ToList(), sides[Opposite(referenceSide)].ToList());
            if (references is not [var reference, ..] || others is not [var other, ..])
            {
                var missing = references.Count + others.Count == 0
                    ? "No recording names its side"
                    : $"The {SettingNames.Of(references.Count == 0 ? referenceSide : Opposite(referenceSide))} arm is missing";
                Doubt($"{missing}, so the arms' synergies were not compared",
                    "Give both arms a side and the same labels, or see synergy-analysis.ignored_labels and compare_arms.");
                continue;
            }

            if (references.Count + others.Count > 2)
            {
                Doubt($"An arm has several recordings, of which only {reference.Recording.Id} and {other.Recording.Id} were compared",
                    "Tell the recordings apart with a label.");
            }

            var lone = string.Join(", ", reference.Muscles.Union(other.Muscles).Except(reference.Muscles.Intersect(other.Muscles)));
            if (ArmPair.Of(reference, other, new Similarity(settings.MaxLagPercent), settings.MatchBy) is not { } pair)
            {
                Doubt($"The arms have different muscles ({lone}) and fewer than two in common, so they were not compared",
                    "Give a muscle the same name on both arms.");
                continue;
            }

            pairs.Add(pair);
            foreach (var flag in pair.OwnFlags)
            {
                var (finding, remedy) = flag switch
                {
                    "different_muscles" => ($"The arms have different muscles, and were compared without {lone}",
                        "Name the common ones in synergy-analysis.muscles to fit both arms to those alone."),
                    "unequal_ranks" => (
                        $"The arms have unequal ranks ({reference.Selected.Rank} and {other.Selected.Rank}), so not all synergies match",
                        "Only matched synergies are scored; synergy-analysis.rank forces one rank."),
                    _ => ("The match between the arms is ambiguous, as two pairings nearly tie or weights and timing disagree",
                        "Look at the figures before trusting single synergies' scores."),
                };
                Doubt(finding, remedy);
            }
        }

        foreach (var doubt in doubts.Where(_ => ExpectsBothArms(arms, settings)).GroupBy(doubt => (doubt.Finding, doubt.Remedy)))
        {
            output.AddCheck(
                "Arms",
                Verdict.Doubtful,
                $"{doubt.Key.Finding} in {string.Join("; ", doubt.Select(one => one.Situation))}.",
                doubt.Key.Remedy);
        }

        return pairs;
    }

    public static string RoleOf(Recording recording) => recording switch
    {
        { Arm: not "" } => recording.Arm,
        { Participant.Dominant: Side.Unspecified } => SettingNames.Of(recording.Side),
        _ => recording.Side == recording.Participant.Dominant ? "dominant" : "non-dominant",
    };

    private static Side ReferenceSide(Participant person) =>
        person.Affected != Side.Unspecified ? Opposite(person.Affected)
        : person.Dominant != Side.Unspecified ? person.Dominant
        : Side.Right;

    private static Side Opposite(Side side) => side == Side.Left ? Side.Right : Side.Left;

    /// <summary>One limb of someone about whom nothing more is said is no sign of a study of both arms.</summary>
    private static bool ExpectsBothArms(List<Arm> arms, SynergyAnalysisSettings settings) =>
        arms.DistinctBy(arm => arm.Recording.Side).Count() > 1 || arms.Exists(arm => arm.Labels.ContainsKey(settings.ConditionLabel)
            || arm.Recording.Participant is not { Affected: Side.Unspecified, Dominant: Side.Unspecified });
}
