namespace Biomech.Contracts.Vocabulary;

/// <summary>What one sensor on an arm tells. Of days of wear, the repetition is the day, and 0 covers them all.</summary>
public static class ArmUseMeasures
{
    public static readonly Measure WearTime = new("wear_time", MeasureUnits.Hours, "Wear time")
    {
        Meaning = "How long the sensor was worn; of both arms, the time from which their values are taken. Overall it is the "
            + "sum over the days.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure NonWearTime = new("non_wear_time", MeasureUnits.Hours, "Non-wear time")
    {
        Meaning = "How long the sensor looks unworn over the whole recording, by the rule that is its target.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure OneWristTime = new("one_wrist_time", MeasureUnits.Hours, "Time with one wrist unworn")
    {
        Meaning = "How long this sensor looks unworn while the other is worn. It was taken off, or the arm lay still. Overall "
            + "it is the sum over the days.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure HoursOfUse = new("hours_of_use", MeasureUnits.Hours, "Hours of use")
    {
        Meaning = "The time in which the arm is active, which includes swinging it in walking. Overall it is that of an average "
            + "day.",
        Source = Sources.BaileyLang2013,
        Better = Better.Higher,
    };

    public static readonly Measure HoursOfUseAlone = new("hours_of_use_alone", MeasureUnits.Hours, "Hours of use alone")
    {
        Meaning = "The time in which this arm is active and the other is not. Overall it is that of an average day.",
        Source = Sources.Bailey2015,
        Better = Better.Neither,
    };

    public static readonly Measure HoursOfBilateralUse = new("hours_of_bilateral_use", MeasureUnits.Hours, "Hours of use together")
    {
        Meaning = "The time in which both arms are active. Overall it is that of an average day.",
        Source = Sources.Bailey2015,
        Better = Better.Higher,
    };

    public static readonly Measure UseRatio = new("use_ratio", MeasureUnits.None, "Use ratio")
    {
        Meaning = "The paretic or non-dominant arm's hours of use over the other's. At 1 both are used for equally long.",
        Source = Sources.BaileyLang2013,
        Better = Better.Higher,
    };

    public static readonly Measure MagnitudeRatio = new("magnitude_ratio", MeasureUnits.None, "Magnitude ratio")
    {
        Meaning = "The median, over the seconds with an active arm, of the natural logarithm of the paretic or non-dominant "
            + "arm's counts over the other's. At 0 both move equally hard. By our convention, -7 is the other arm alone.",
        Source = Sources.Bailey2015,
        Better = Better.NearerZero,
    };

    public static readonly Measure BilateralMagnitude = new("bilateral_magnitude", MeasureUnits.ActivityCounts, "Bilateral magnitude")
    {
        Meaning = "The median, over the seconds with an active arm, of the two arms' counts added up: how hard they move.",
        Source = Sources.Bailey2015,
        Better = Better.Higher,
    };

    public static readonly Measure ActiveMagnitude = new("active_magnitude", MeasureUnits.ActivityCounts, "Magnitude when active")
    {
        Meaning = "The median of one arm's counts over the seconds in which it is active.",
        Source = Sources.LangCode2024,
        Better = Better.Higher,
    };

    public static readonly Measure ActiveMagnitudeSum = new(
        "active_magnitude_sum", MeasureUnits.ActivityCounts, "Sum of the magnitudes when active")
    {
        Meaning = "The two arms' magnitudes when active, added up. Its source calls this bilateral magnitude too, but the two "
            + "cannot be compared.",
        Source = Sources.LangCode2024,
        Better = Better.Higher,
    };

    public static readonly Measure ActiveMagnitudeRatio = new(
        "active_magnitude_ratio", MeasureUnits.None, "Ratio of the magnitudes when active")
    {
        Meaning = "The paretic or non-dominant arm's magnitude when active over the other's, with no logarithm. Its source "
            + "calls this magnitude ratio too, but the two cannot be compared.",
        Source = Sources.LangCode2024,
        Better = Better.Higher,
    };

    public static readonly Measure GmacTime = new("gmac_time", MeasureUnits.Seconds, "Functional use (GMAC)")
    {
        Meaning = "The time in which the arm moves with the forearm raised, by gross movement and activity counts (GMAC). "
            + "Swinging a hanging arm does not count. Overall it is that of an average day.",
        Source = Sources.Balasubramanian2024,
        Better = Better.Higher,
    };

    public static readonly Measure GmacShare = new("gmac_share", MeasureUnits.Percent, "Share of functional use (GMAC)")
    {
        Meaning = "The time of functional use as a share of the wear time.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };

    public static readonly Measure GmacRatio = new("gmac_ratio", MeasureUnits.None, "Ratio of functional use (GMAC)")
    {
        Meaning = "The paretic or non-dominant arm's time of functional use over the other's.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };

    public static readonly Measure GmacFirstMinute = new(
        "gmac_first_minute", MeasureUnits.Seconds, "Functional use in the first minute (GMAC)")
    {
        Meaning = "The time that GMAC takes for use in the recording's first 60 s, when its filter is still settling and a "
            + "motionless arm may pass for a moving one.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure PeakAngularSpeed = new("peak_angular_speed", MeasureUnits.DegreesPerSecond, "Peak angular speed")
    {
        Meaning = "The fastest that a recording's only inertial sensor turns during the movement, about any axis.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };
}
