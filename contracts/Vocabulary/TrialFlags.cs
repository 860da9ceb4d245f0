namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about a trial's bounds, its moments and its movement.</summary>
public static class TrialFlags
{
    public static readonly Flag Edited = new("edited", "Edited")
    {
        Meaning = "An analyst moved this repetition's onset or offset, or marked a boundary of a drink's phases.",
        Source = Sources.Biomech,
    };

    public static readonly Flag TruncatedTrial = new("truncated_trial", "Trial cut short")
    {
        Meaning = "The trial reaches beyond the recorded signals, or a drink beyond its trial, so only a part of it was "
            + "measured.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MarkIgnored = new("mark_ignored", "Mark ignored")
    {
        Meaning = "A mark was no time inside its trial, or put the trial's moments out of order, so it was not used.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MovementNotBounded = new("movement_not_bounded", "Movement not bounded")
    {
        Meaning = "No movement between two rests, or no repetition in a set, was found. The trial's own edges were "
            + "used, so it may include rest.",
        Source = Sources.Biomech,
    };

    public static readonly Flag WrongDirection = new("wrong_direction", "Wrong direction")
    {
        Meaning = "The main angle went against its task's direction. Outward and return strokes, or the sides, may be "
            + "swapped.",
        Source = Sources.Biomech,
    };

    public static readonly Flag EventNotFound = new("event_not_found", "Moment not found")
    {
        Meaning = "The hold, grasp or placing was neither marked nor found in the signals, so the value is empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NeverMoved = new("never_moved", "Never moved")
    {
        Meaning = "The unwanted angle stayed within its tolerance, so it has no onset. This is the good result.",
        Source = Sources.Biomech,
    };

    public static readonly Flag GripNotFound = new("grip_not_found", "Grip not found")
    {
        Meaning = "The force gauges show no grip in this trial, so its grasp and placing come from the angles and may "
            + "differ from the other trials'.",
        Source = Sources.Biomech,
    };

    public static readonly Flag RepetitionsLeftOut = new("repetitions_left_out", "Repetitions left out")
    {
        Meaning = "Repetitions with missing samples were left out of the mean curve.",
        Source = Sources.Biomech,
    };
}
