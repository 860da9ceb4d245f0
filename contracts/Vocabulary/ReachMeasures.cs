namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of a reach: that of the drinking task, or the hand's way out in any other.</summary>
public static class ReachMeasures
{
    public static readonly Measure MovementUnits = new("movement_units", MeasureUnits.Count, "Movement units")
    {
        Meaning = "In how many pieces the hand moved: the rises of its speed by over 20 mm/s, with peaks at least 150 ms "
            + "apart. A smooth reach has one, and a smooth drink four.",
        Source = Sources.Frykberg2021,
        Better = Better.Lower,
    };

    public static readonly Measure ReachDuration = new("reach_duration", MeasureUnits.Seconds, "Reach duration")
    {
        Meaning = "The time of the hand's way out, between the moments at which its speed passes 2% of its peak.",
        Source = Sources.Biomech,
        Better = Better.Lower,
    };

    public static readonly Measure ReachDistance = new("reach_distance", MeasureUnits.Metres, "Reach distance")
    {
        Meaning = "The straight distance from where the reach began to where it ended.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure PathLengthRatio = new("path_length_ratio", MeasureUnits.None, "Path length ratio")
    {
        Meaning = "How far the hand travelled in the reach, over the straight distance. It is 1 for a straight reach.",
        Source = Sources.Biomech,
        Better = Better.Lower,
    };

    public static readonly Measure HandMeanSpeed = new("hand_mean_speed", MeasureUnits.MetresPerSecond, "Hand mean speed")
    {
        Meaning = "How far the hand travelled in the reach, over the time that it took.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };

    public static readonly Measure TimeToPeakSpeed = new("time_to_peak_speed", MeasureUnits.Seconds, "Time to peak speed")
    {
        Meaning = "The time from the start of the reach to the hand's highest speed.",
        Source = Sources.Frykberg2021,
        Better = Better.Neither,
    };

    public static readonly Measure TimeToPeakSpeedPercent = new(
        "time_to_peak_speed_percent", MeasureUnits.Percent, "Relative time to peak speed")
    {
        Meaning = "That time as a share of the reach. An early peak leaves a long time for corrections.",
        Source = Sources.Frykberg2021,
        Better = Better.Neither,
    };

    public static readonly Measure ShoulderElbowCorrelation = new(
        "shoulder_elbow_correlation", MeasureUnits.None, "Shoulder-elbow correlation")
    {
        Meaning = "The correlation of shoulder flexion with elbow extension during the reach. It is near 1 when the "
            + "elbow straightens as the arm goes forward.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };
}
