namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of the tables of timing and kinematics.</summary>
public static class MovementColumns
{
    public static readonly Column StartS = new("start_s", "Start")
    {
        Meaning = "When the trial or signal begins.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Biomech,
    };

    public static readonly Column EndS = new("end_s", "End")
    {
        Meaning = "When the trial or signal ends.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Biomech,
    };

    public static readonly Column OnsetS = new("onset_s", "Onset")
    {
        Meaning = "When the movement begins within its trial. Of a burst: when the muscle switches on.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Biomech,
    };

    public static readonly Column OffsetS = new("offset_s", "Offset")
    {
        Meaning = "When the movement ends within its trial. Of a burst: when the muscle switches off.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Biomech,
    };

    public static readonly Column Origin = new("origin", "Origin")
    {
        Meaning = "Whether the trial came from the events, was detected, or is the whole recording.",
        Source = Sources.Biomech,
    };

    public static readonly Column Signal = new("signal", "Signal")
    {
        Meaning = "The sensor, muscle or marker.",
        Source = Sources.Biomech,
    };

    public static readonly Column Kind = new("kind", "Kind")
    {
        Meaning = "Of a signal: what it measures, such as gyr or emg. Of a combination of synergies: a merge or a fractionation.",
        Source = Sources.Biomech,
    };

    public static readonly Column RateHz = new("rate_hz", "Sampling rate")
    {
        Meaning = "The signal's samples in each second.",
        Unit = MeasureUnits.Hertz,
        Source = Sources.Biomech,
    };

    public static readonly Column LostPercent = new("lost_percent", "Lost samples")
    {
        Meaning = "The share of the signal's samples that are missing.",
        Unit = MeasureUnits.Percent,
        Source = Sources.Biomech,
    };

    public static readonly Column Gaps = new("gaps", "Gaps")
    {
        Meaning = "How many stretches of samples are missing.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column UnbridgedGaps = new("unbridged_gaps", "Gaps left empty")
    {
        Meaning = "How many gaps could not be filled in.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column LongestGapS = new("longest_gap_s", "Longest gap")
    {
        Meaning = "The longest stretch of missing samples.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Biomech,
    };

    public static readonly Column Moment = new("moment", "Moment")
    {
        Meaning = "A named moment of the trial, such as the start of a hold.",
        Source = Sources.Biomech,
    };

    public static readonly Column Rule = new("rule", "Rule")
    {
        Meaning = "What set the moment: a mark, the speed, the angle's rise, the force or the angles.",
        Source = Sources.Biomech,
    };

    public static readonly Column Percent = new("percent", "Percent")
    {
        Meaning = "In a curve: how far the movement has come. Of a calibration pair: the share of participants whom it serves.",
        Unit = MeasureUnits.Percent,
        Source = Sources.Biomech,
    };

    public static readonly Column MeanAngleDeg = new("mean_angle_deg", "Mean coupling angle")
    {
        Meaning = "The direction of the path of one joint against the other, as the circular mean over the trials.",
        Unit = MeasureUnits.Degrees,
        Source = Sources.Biomech,
    };

    public static readonly Column Phase = new("phase", "Coordination phase")
    {
        Meaning = "Which joint leads, or whether the two move in phase or against each other.",
        Source = Sources.Biomech,
    };

    public static readonly Column Segment = new("segment", "Segment")
    {
        Meaning = "The part of the body that a sensor is on.",
        Source = Sources.Biomech,
    };

    public static readonly Column Pair = new("pair", "Calibration pair")
    {
        Meaning = "Two calibration items that together give the segment's axes.",
        Source = Sources.Biomech,
    };

    public static readonly Column CoveredByEither = new("covered_by_either", "Covered by either")
    {
        Meaning = "How many participants have one of the segment's two commonest pairs among their three best.",
        Source = Sources.Biomech,
    };

    public static readonly Column MedianAngleDeg = new("median_angle_deg", "Median angle")
    {
        Meaning = "The median angle between the two items' axes, which should be near 90°.",
        Unit = MeasureUnits.Degrees,
        Source = Sources.Biomech,
    };

    public static readonly Column Items = new("items", "Calibration items")
    {
        Meaning = "A smallest set of calibration items that serves every segment.",
        Source = Sources.Biomech,
    };

    public static readonly Column Count = new("count", "Number of items")
    {
        Meaning = "How many items the set has.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column SummedParticipants = new("summed_participants", "Summed participants")
    {
        Meaning = "The participants whom the set's pairs serve, added up over the segments.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column Sensor = new("sensor", "Sensor")
    {
        Meaning = "The inertial sensor that was calibrated in the block.",
        Source = Sources.Biomech,
    };

    public static readonly Column Setting = new("setting", "Setting")
    {
        Meaning = "The key under kinematics.sensors that takes the correction.",
        Source = Sources.Biomech,
    };

    public static readonly Column Angle = new("angle", "Angle")
    {
        Meaning = "The joint angle that the row is about.",
        Source = Sources.Biomech,
    };

    public static readonly Column SdDeg = new("sd_deg", "Uncertainty")
    {
        Meaning = "How far this angle is likely to be off in this trial, as one standard deviation, by the calibration's own estimate.",
        Unit = MeasureUnits.Degrees,
        Source = Sources.Biomech,
    };

    public static readonly Column SdWithoutOffsetDeg = new("sd_without_offset_deg", "Uncertainty without the offset")
    {
        Meaning = "The same without the part that stays constant through the trial. This is what a range of motion suffers from.",
        Unit = MeasureUnits.Degrees,
        Source = Sources.Biomech,
    };

    public static readonly Column Form = new("form", "Shoulder form")
    {
        Meaning = "The definition of shoulder flexion, abduction and rotation that this trial took: sagittal, frontal or another.",
        Source = Sources.Biomech,
    };
}
