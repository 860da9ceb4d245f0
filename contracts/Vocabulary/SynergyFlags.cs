namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about muscle synergies and their comparison.</summary>
public static class SynergyFlags
{
    public static readonly Flag MuscleLeftOut = new("muscle_left_out", "Muscle left out")
    {
        Meaning = "A muscle was flat or not recorded, so the synergies were extracted without it.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NegativeEnvelope = new("negative_envelope", "Negative envelope")
    {
        Meaning = "An envelope had negative values, which were set to 0. It may be raw EMG that was given the wrong "
            + "kind.",
        Source = Sources.Biomech,
    };

    public static readonly Flag FewRepetitions = new("few_repetitions", "Few repetitions")
    {
        Meaning = "The task has too few repetitions for reliable synergies.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NoStages = new("no_stages", "No stages")
    {
        Meaning = "The set has too few repetitions to be cut into a beginning, a consolidation and an end.",
        Source = Sources.Biomech,
    };

    public static readonly Flag RankLowered = new("rank_lowered", "Rank lowered")
    {
        Meaning = "More synergies were asked for than the muscles allow, so fewer were extracted.",
        Source = Sources.Biomech,
    };

    public static readonly Flag VafBelowThreshold = new("vaf_below_threshold", "VAF below threshold")
    {
        Meaning = "The selected synergies reproduce less of the muscles' activity than the threshold asks for.",
        Source = Sources.Biomech,
    };

    public static readonly Flag RankAboveRule = new("rank_above_rule", "Rank above the rule")
    {
        Meaning = "More synergies were forced than the data need. The extra ones are mostly noise, so a slight change "
            + "in the EMG moves the scores.",
        Source = Sources.Biomech,
    };

    public static readonly Flag RestartsDisagree = new("restarts_disagree", "Restarts disagree")
    {
        Meaning = "Different random starts found different synergies, so the weights are not unique.",
        Source = Sources.Biomech,
    };

    public static readonly Flag DifferentMuscles = new("different_muscles", "Different muscles")
    {
        Meaning = "The two recordings have different muscles, and were compared on those that they share.",
        Source = Sources.Biomech,
    };

    public static readonly Flag UnequalRanks = new("unequal_ranks", "Unequal ranks")
    {
        Meaning = "The two recordings have different numbers of synergies, and only the matched ones were scored.",
        Source = Sources.Biomech,
    };

    public static readonly Flag AmbiguousMatch = new("ambiguous_match", "Ambiguous match")
    {
        Meaning = "Two pairings of the synergies nearly tie, or weights and timing suggest different ones, so a single "
            + "synergy's score is uncertain.",
        Source = Sources.Biomech,
    };

    public static readonly Flag DifferentTasks = new("different_tasks", "Pooled tasks differ")
    {
        Meaning = "The participant's pooled synergies do not all rest on the same tasks, so they may differ for that reason "
            + "alone.",
        Source = Sources.Biomech,
    };
}
