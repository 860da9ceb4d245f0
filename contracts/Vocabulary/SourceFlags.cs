namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about the sources of an electrode array, and about their match with muscles.</summary>
public static class SourceFlags
{
    public static readonly Flag RankDeficient = new("rank_deficient", "Channels dependent")
    {
        Meaning = "Some channels are sums of others, as with bridged electrodes or a common reference, so there are "
            + "fewer components than channels.",
        Source = Sources.Biomech,
    };

    public static readonly Flag FewSamples = new("few_samples", "Few samples")
    {
        Meaning = "The recording is short for this many components, so the separation may fit noise.",
        Source = Sources.Biomech,
    };

    public static readonly Flag Unidentifiable = new("unidentifiable", "No source identifiable")
    {
        Meaning = "The separator cannot tell any component from the others, so all are arbitrary mixtures.",
        Source = Sources.Biomech,
    };

    public static readonly Flag UnidentifiableComponent = new("unidentifiable_component", "Component not identifiable")
    {
        Meaning = "The separator cannot tell this muscle's component from others, so it may be a mixture of them.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NoComponent = new("no_component", "No component")
    {
        Meaning = "The muscle has no component, because none of its tasks was performed or there are fewer components "
            + "than muscles.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ComponentConflict = new("component_conflict", "Component conflict")
    {
        Meaning = "Another muscle took the component that matched this one best, so it has a lesser one.",
        Source = Sources.Biomech,
    };

    public static readonly Flag WeakMatch = new("weak_match", "Weak match")
    {
        Meaning = "The chosen component follows the muscle's expected activity poorly. Do not take it for that muscle.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NoRest = new("no_rest", "No rest")
    {
        Meaning = "The run has no rest, so there is no activation threshold and no score that needs one.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ThresholdAboveLevel = new("threshold_above_level", "Threshold above level")
    {
        Meaning = "Resting noise already exceeds a level of this threshold condition, so the run was dropped from it.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SingleRun = new("single_run", "Single run")
    {
        Meaning = "The session has only this run, so there is no held-out r.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ChannelsDiffer = new("channels_differ", "Electrodes differ")
    {
        Meaning = "The session's runs have different usable electrodes, so the unmixing was adapted to each before it "
            + "was scored.",
        Source = Sources.Biomech,
    };

    public static readonly Flag TooFewRelabellings = new("too_few_relabellings", "Too few relabellings")
    {
        Meaning = "With so few runs and tasks, even a perfect match could arise by chance, so p_null is empty.",
        Source = Sources.Biomech,
    };
}
