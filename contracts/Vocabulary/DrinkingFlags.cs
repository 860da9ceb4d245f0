namespace Biomech.Contracts.Vocabulary;

/// <summary>Why a drink was not measured, or is not like the others.</summary>
public static class DrinkingFlags
{
    public static readonly Flag NoLift = new("no_lift", "No lift")
    {
        Meaning = "The hand or the glass was not lifted and lowered again, so the drink's values are empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SeveralLifts = new("several_lifts", "Several lifts")
    {
        Meaning = "The hand went up from the table more than once in one trial, so the drink's values are empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MouthNotReached = new("mouth_not_reached", "Mouth not reached")
    {
        Meaning = "The lift stopped short of the mouth, so the drink's values are empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag PhaseNotFound = new("phase_not_found", "Phase not found")
    {
        Meaning = "One of the five phases is missing, as when the hand goes straight to the mouth or never leaves the "
            + "glass. The drink's values are empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SeveralSips = new("several_sips", "Several sips")
    {
        Meaning = "The glass left the mouth and came back. Drinking counts from the first sip to the last, so it and the "
            + "whole drink took longer.",
        Source = Sources.Biomech,
    };

    public static readonly Flag RestNotReached = new("rest_not_reached", "Rest not reached")
    {
        Meaning = "The hand or the glass never became as slow as the rule asks, so its slowest moment was taken. Times "
            + "and movement units may be too high.",
        Source = Sources.Biomech,
    };
}
