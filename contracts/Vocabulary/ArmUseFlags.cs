namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about arm use in daily life.</summary>
public static class ArmUseFlags
{
    public static readonly Flag PartialDay = new("partial_day", "Part of a day")
    {
        Meaning = "The recording covers only a part of the day, so this time is not that of a whole day.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ShortWear = new("short_wear", "Short wear")
    {
        Meaning = "The sensors were worn for too few hours of the day for the value to stand for daily life.",
        Source = Sources.Biomech,
    };

    public static readonly Flag OneWristUnworn = new("one_wrist_unworn", "One wrist looks unworn")
    {
        Meaning = "Over a tenth of one arm's use fell in time when the other's sensor looks unworn. If that arm only lay still, "
            + "leaving the time out makes the arms seem too alike; if the sensor was off, counting it makes them seem too "
            + "different.",
        Source = Sources.Biomech,
    };

    public static readonly Flag WristsNotAligned = new("wrists_not_aligned", "Wrists not aligned")
    {
        Meaning = "By their clocks the two wrists do not move at the same moments, so what compares them second by second may "
            + "be wrong.",
        Source = Sources.Biomech,
    };

    public static readonly Flag AssumedDominance = new("assumed_dominance", "Dominant arm assumed")
    {
        Meaning = "The participant has neither an affected nor a dominant side, so the left arm was set against the right.",
        Source = Sources.Biomech,
    };

    public static readonly Flag GmacUnsettled = new("gmac_unsettled", "GMAC not settled")
    {
        Meaning = "The recording is so short that its first minute, in which GMAC's filter is still settling, may inflate the "
            + "value.",
        Source = Sources.Biomech,
    };
}
