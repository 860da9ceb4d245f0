namespace Biomech.Contracts.Vocabulary;

/// <summary>The moments of a trial that analyses read. An events table gives one in a column such as <c>mark_onset</c>.</summary>
public static class TrialMarks
{
    public static readonly Mark Onset = new("onset", "Onset")
    {
        Meaning = "When the movement or contraction began.",
        Source = Sources.Biomech,
    };

    public static readonly Mark Offset = new("offset", "Offset")
    {
        Meaning = "When the movement or contraction ended.",
        Source = Sources.Biomech,
    };

    public static readonly Mark HoldStart = new("hold_start", "Start of the hold")
    {
        Meaning = "When the posture was reached. Unmarked, it is where the main angle's longest run above 90% of its "
            + "rise begins.",
        Source = Sources.Bhagubai2019,
    };

    public static readonly Mark HoldEnd = new("hold_end", "End of the hold")
    {
        Meaning = "When the posture was left. Unmarked, it is where the main angle's longest run above 90% of its rise "
            + "ends.",
        Source = Sources.Bhagubai2019,
    };

    public static readonly Mark Grasp = new("grasp", "Grasp")
    {
        Meaning = "When the object was grasped. Unmarked, it is where the fingertip force rises, or else where the "
            + "fingers have closed.",
        Source = Sources.Bhagubai2019,
    };

    public static readonly Mark Placing = new("placing", "Placing")
    {
        Meaning = "When the object was put down. Unmarked, it is where the fingertip force falls, or else where the arm "
            + "is highest.",
        Source = Sources.Bhagubai2019,
    };
}
