namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about contractions that are timed from force.</summary>
public static class ContractionFlags
{
    public static readonly Flag MissingContraction = new("missing_contraction", "Contraction missing")
    {
        Meaning = "The force never passed the onset threshold after the cue, so the contraction has no values.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ContractionNotReleased = new("contraction_not_released", "Contraction not released")
    {
        Meaning = "The force had not fallen below the offset threshold in time, so the contraction was closed early.",
        Source = Sources.Biomech,
    };

    public static readonly Flag CueTiming = new("cue_timing", "Timed from the cue")
    {
        Meaning = "There was no force signal, so the cue's times stand for the contraction's. They are off by the "
            + "person's reaction time.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MvcMissing = new("mvc_missing", "MVC missing")
    {
        Meaning = "The task has no maximal voluntary contraction (MVC). It was timed as if held at the target, and its "
            + "effort is unknown.",
        Source = Sources.Biomech,
    };

    public static readonly Flag EffortOutOfBand = new("effort_out_of_band", "Effort out of band")
    {
        Meaning = "The contraction's mean effort lay outside the band around its target.",
        Source = Sources.Biomech,
    };

    public static readonly Flag OffAxisForce = new("off_axis_force", "Off-axis force")
    {
        Meaning = "Another gauge was loaded too, so muscles worked that the task does not call for.",
        Source = Sources.Biomech,
    };
}
