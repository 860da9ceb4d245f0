namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of outcomes.csv, which most other tables share.</summary>
public static class Columns
{
    public static readonly Column Participant = new("participant", "Participant")
    {
        Meaning = "The participant's id, which is unique within a site. Empty where a value covers several people.",
        Source = Sources.Biomech,
    };

    public static readonly Column Site = new("site", "Site")
    {
        Meaning = "Where the participant was recorded. Empty where a value covers several sites.",
        Source = Sources.Biomech,
    };

    public static readonly Column Recording = new("recording", "Recording")
    {
        Meaning = "The recording's id. Empty where a value covers several recordings.",
        Source = Sources.Biomech,
    };

    public static readonly Column Side = new("side", "Side")
    {
        Meaning = "The side of the body that was recorded: left or right.",
        Source = Sources.Biomech,
    };

    public static readonly Column Arm = new("arm", "Arm")
    {
        Meaning = "Affected or unaffected, from the recording's side and the participant's affected side. Without an affected side "
            + "it is empty, or in the tables of synergies the side.",
        Source = Sources.Biomech,
    };

    public static readonly Column Task = new("task", "Task")
    {
        Meaning = "What the participant was asked to do.",
        Source = Sources.Biomech,
    };

    public static readonly Column Repetition = new("repetition", "Repetition")
    {
        Meaning = "Counts a task's trials from 1. Empty for a value over all of them.",
        Source = Sources.Biomech,
    };

    public static readonly Column Measure = new("measure", "Measure")
    {
        Meaning = "What was measured. Each measure has its own entry.",
        Source = Sources.Biomech,
    };

    public static readonly Column Target = new("target", "Target")
    {
        Meaning = "The joint, muscle, pair or part of the movement that was measured.",
        Source = Sources.Biomech,
    };

    public static readonly Column Value = new("value", "Value")
    {
        Meaning = "The number itself. Empty where it could not be measured; a flag then says why.",
        Source = Sources.Biomech,
    };

    public static readonly Column Unit = new("unit", "Unit")
    {
        Meaning = "The unit of the row's values. Empty for a ratio or a score.",
        Source = Sources.Biomech,
    };

    public static readonly Column Flags = new("flags", "Flags")
    {
        Meaning = "Doubts about the row's values, joined by semicolons. Each flag has its own entry.",
        Source = Sources.Biomech,
    };

    public static readonly Column Labels = new("labels", "Labels")
    {
        Meaning = "The design factors of the row's trials, each as a name and a level.",
        Source = Sources.Biomech,
    };

    public static readonly Column Protocol = new("protocol", "Protocol")
    {
        Meaning = "The protocol under which the values were recorded.",
        Source = Sources.Biomech,
    };

    public static readonly Column TimeS = new("time_s", "Time")
    {
        Meaning = "The time on the recording's first clock, as in its events.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Biomech,
    };
}
