namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of joint angles and of the hand's path. The report's summary table lists its rows in this order.</summary>
public static class MovementMeasures
{
    public static readonly Measure HoldAngle = new("hold_angle", MeasureUnits.Degrees, "Held angle")
    {
        Meaning = "The mean angle while the posture was held: between its marks, or in the longest run above 90% of the "
            + "main angle's rise.",
        Source = Sources.Bhagubai2019,
        Better = Better.Neither,
        InSummaryTable = true,
    };

    public static readonly Measure PeakFlexion = new("peak_flexion", MeasureUnits.Degrees, "Peak flexion")
    {
        Meaning = "The furthest that the swinging joint bent while the posture was held.",
        Source = Sources.Bhagubai2019,
        Better = Better.Higher,
        InSummaryTable = true,
    };

    public static readonly Measure PeakExtension = new("peak_extension", MeasureUnits.Degrees, "Peak extension")
    {
        Meaning = "The furthest that the swinging joint extended while the posture was held, as a positive angle.",
        Source = Sources.Bhagubai2019,
        Better = Better.Higher,
        InSummaryTable = true,
    };

    public static readonly Measure PeakFlexionError = new("peak_flexion_error", MeasureUnits.Degrees, "Peak flexion error")
    {
        Meaning = "How far the peak flexion fell short of the task's target. It is negative, or 0 when the target was "
            + "reached.",
        Source = Sources.Bhagubai2019,
        Better = Better.NearerZero,
        InSummaryTable = true,
    };

    public static readonly Measure PeakExtensionError = new(
        "peak_extension_error", MeasureUnits.Degrees, "Peak extension error")
    {
        Meaning = "How far the peak extension fell short of the task's target. It is negative, or 0 when the target was "
            + "reached.",
        Source = Sources.Bhagubai2019,
        Better = Better.NearerZero,
        InSummaryTable = true,
    };

    public static readonly Measure AngleAtGrasp = new("angle_at_grasp", MeasureUnits.Degrees, "Angle at grasp")
    {
        Meaning = "The joint angle at the moment when the object was grasped.",
        Source = Sources.Bhagubai2019,
        Better = Better.Neither,
        InSummaryTable = true,
    };

    public static readonly Measure UnwantedOnset = new("unwanted_onset", MeasureUnits.Percent, "Unwanted onset")
    {
        Meaning = "When a joint that should stay still began to move, in percent of the main angle's rise time. An "
            + "early onset suggests an abnormal synergy.",
        Source = Sources.Biomech,
        Better = Better.Higher,
        InSummaryTable = true,
    };

    public static readonly Measure SuggestedScore = new("suggested_score", MeasureUnits.Points, "Suggested score")
    {
        Meaning = "The Fugl-Meyer item score that the angles suggest: 0 if the arm hardly moved or an unwanted movement "
            + "began in the first quarter, 1 if it began later or a target was missed, else 2. It has not been "
            + "validated clinically.",
        Source = Sources.Biomech,
        Better = Better.Higher,
        InSummaryTable = true,
    };

    public static readonly Measure Duration = new("duration", MeasureUnits.Seconds, "Duration")
    {
        Meaning = "The time from the movement's onset to its offset.",
        Source = Sources.Rozevink2023,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure TrunkCompensation = new("trunk_compensation", MeasureUnits.Degrees, "Trunk compensation")
    {
        Meaning = "The furthest that the trunk leant forward or back (frontal), leant sideways (lateral) or turned "
            + "(rotational) from its posture at the onset. Its curve keeps the sign.",
        Source = Sources.Bhagubai2019,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure Sparc = new("sparc", MeasureUnits.None, "Spectral arc length (SPARC)")
    {
        Meaning = "Smoothness of the speed profile. It is negative, and nearer zero is smoother.",
        Source = Sources.Balasubramanian2015,
        Better = Better.NearerZero,
        InSummaryTable = true,
    };

    public static readonly Measure LogDimensionlessJerk = new(
        "log_dimensionless_jerk", MeasureUnits.None, "Log dimensionless jerk")
    {
        Meaning = "Smoothness of the speed profile, from how abruptly the acceleration changes. It is negative, and "
            + "nearer zero is smoother. Noise affects it more than the spectral arc length.",
        Source = Sources.Balasubramanian2015,
        Better = Better.NearerZero,
        InSummaryTable = true,
    };

    public static readonly Measure HandPathLength = new("hand_path_length", MeasureUnits.Metres, "Hand path length")
    {
        Meaning = "How far the hand travelled: against the trunk with inertial sensors, and in the room with markers.",
        Source = Sources.Biomech,
        Better = Better.Neither,
        InSummaryTable = true,
    };

    public static readonly Measure PhaseShare = new("phase_share", MeasureUnits.Percent, "Phase share")
    {
        Meaning = "The share of the movement in which mainly the proximal joint moved, mainly the distal one, both in "
            + "the same direction (in phase) or both in opposite directions (anti-phase).",
        Source = Sources.Rozevink2023,
        Better = Better.Neither,
        InSummaryTable = true,
    };

    public static readonly Measure PhaseTransitions = new("phase_transitions", MeasureUnits.Count, "Phase transitions")
    {
        Meaning = "How often the coordination of the two joints changed from one phase to another during the movement.",
        Source = Sources.Rozevink2023,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure RepetitionSd = new("repetition_sd", MeasureUnits.Degrees, "Repetition SD")
    {
        Meaning = "How much the repetitions differ: the standard deviation of the main angle between them, averaged "
            + "over the movement.",
        Source = Sources.Urra,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure MaxAngle = new("max_angle", MeasureUnits.Degrees, "Maximum angle")
    {
        Meaning = "The highest value of the main angle's mean curve.",
        Source = Sources.Urra,
        Better = Better.Neither,
        InSummaryTable = true,
    };

    public static readonly Measure MaxCompensation = new("max_compensation", MeasureUnits.Degrees, "Maximum compensation")
    {
        Meaning = "The highest value of the mean curve of the angle that helps the main one out.",
        Source = Sources.Urra,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure CompensationRange = new("compensation_range", MeasureUnits.Degrees, "Compensation range")
    {
        Meaning = "The range of the compensating angle's mean curve, over the central 90% of the movement.",
        Source = Sources.Urra,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure PeakVelocityPerS = new(
        "peak_velocity_per_s", MeasureUnits.DegreesPerSecond, "Peak velocity")
    {
        Meaning = "The highest velocity of the mean curve in the direction of the movement, over its central 90%, at "
            + "the repetitions' mean duration.",
        Source = Sources.Urra,
        Better = Better.Higher,
        InSummaryTable = true,
    };

    public static readonly Measure MeanVelocityPerS = new(
        "mean_velocity_per_s", MeasureUnits.DegreesPerSecond, "Mean velocity")
    {
        Meaning = "The size of the mean curve's average velocity, at the repetitions' mean duration.",
        Source = Sources.Urra,
        Better = Better.Higher,
        InSummaryTable = true,
    };

    public static readonly Measure VelocityPeaks = new("velocity_peaks", MeasureUnits.Count, "Velocity peaks")
    {
        Meaning = "The number of clear peaks in the mean curve's velocity. A smooth movement has one.",
        Source = Sources.Urra,
        Better = Better.Lower,
        InSummaryTable = true,
    };

    public static readonly Measure RangeOfMotion = new("range_of_motion", MeasureUnits.Degrees, "Range of motion")
    {
        Meaning = "The highest minus the lowest angle from the movement's onset to its offset. More is better in the "
            + "joint that the task trains, and worse in one that compensates.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure PeakAngle = new("peak_angle", MeasureUnits.Degrees, "Peak angle")
    {
        Meaning = "The size of the angle furthest from zero during the movement, after any detrending.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure PeakAngleSigned = new("peak_angle_signed", MeasureUnits.Degrees, "Signed peak angle")
    {
        Meaning = "The angle furthest from zero during the movement, with its sign, after any detrending.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure PeakAngleTime = new("peak_angle_time", MeasureUnits.Seconds, "Time of peak angle")
    {
        Meaning = "The time from the movement's onset to its peak angle.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure StartAngle = new("start_angle", MeasureUnits.Degrees, "Start angle")
    {
        Meaning = "The angle at the movement's onset, before detrending.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure DriftRemoved = new("drift_removed", MeasureUnits.Degrees, "Drift removed")
    {
        Meaning = "The angle at the offset minus that at the onset, which detrending took out as a straight line.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure TargetError = new("target_error", MeasureUnits.Degrees, "Target error")
    {
        Meaning = "The held angle minus the task's target. Where the target is a minimum, going beyond it counts as 0.",
        Source = Sources.Bhagubai2019,
        Better = Better.NearerZero,
    };

    public static readonly Measure AngleAtPlacing = new("angle_at_placing", MeasureUnits.Degrees, "Angle at placing")
    {
        Meaning = "The joint angle at the moment when the object was put down.",
        Source = Sources.Bhagubai2019,
        Better = Better.Neither,
    };

    public static readonly Measure HandPeakSpeed = new("hand_peak_speed", MeasureUnits.MetresPerSecond, "Hand peak speed")
    {
        Meaning = "The hand's highest speed during the movement: against the trunk with inertial sensors, and in the "
            + "room with markers. In a drink it is that of reaching, and always in the room.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };

    public static readonly Measure UndefinedSteps = new("undefined_steps", MeasureUnits.Count, "Undefined steps")
    {
        Meaning = "How many of the coupling angle's 100 steps have no phase, because the two joints hardly moved.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure RepetitionVelocityPeaks = new(
        "repetition_velocity_peaks", MeasureUnits.Count, "Velocity peaks of a repetition")
    {
        Meaning = "The number of clear peaks in one repetition's velocity. It shows hesitations that the mean curve "
            + "hides.",
        Source = Sources.Biomech,
        Better = Better.Lower,
    };

    public static readonly Measure MeanDuration = new("mean_duration", MeasureUnits.Seconds, "Mean duration")
    {
        Meaning = "The mean duration of the repetitions that make up the mean curve.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure AngleRange = new("angle_range", MeasureUnits.Degrees, "Angle range")
    {
        Meaning = "The range of the main angle's mean curve, over the central 90% of the movement.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure PeakVelocity = new(
        "peak_velocity", MeasureUnits.DegreesPerPercent, "Normalised peak velocity")
    {
        Meaning = "The highest velocity of the mean curve in the direction of the movement, over its central 90%. It is "
            + "per percent of the movement, so the pace does not affect it.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure MeanVelocity = new(
        "mean_velocity", MeasureUnits.DegreesPerPercent, "Normalised mean velocity")
    {
        Meaning = "The size of the mean curve's average velocity, per percent of the movement. Its curve is the "
            + "velocity at each point, with its sign.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure PeakAcceleration = new(
        "peak_acceleration", MeasureUnits.DegreesPerPercentSquared, "Normalised peak acceleration")
    {
        Meaning = "The highest acceleration of the mean curve in the direction of the movement, over its central 90%.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure AccelerationPeaks = new("acceleration_peaks", MeasureUnits.Count, "Acceleration peaks")
    {
        Meaning = "The number of clear peaks in the mean curve's acceleration. A smoother movement has fewer.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure IlskArea = new("ilsk_area", MeasureUnits.None, "ILSK area")
    {
        Meaning = "Interlimb similarity of kinematics (ILSK): the area between the two arms' mean curves, scaled to "
            + "their common peak. It is 0 for equal curves.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure IlskCorrelation = new("ilsk_correlation", MeasureUnits.None, "ILSK correlation")
    {
        Meaning = "Interlimb similarity of kinematics (ILSK): the peak cross-correlation of the two arms' mean curves. "
            + "It is 1 for curves of the same shape.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure IlskHausdorff = new("ilsk_hausdorff", MeasureUnits.None, "ILSK Hausdorff distance")
    {
        Meaning = "Interlimb similarity of kinematics (ILSK): the furthest that a point of either arm's mean curve lies "
            + "from the other's curve. It is 0 for equal curves.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure IlskAreaChange = IlskArea.PercentChange();
    public static readonly Measure IlskCorrelationChange = IlskCorrelation.PercentChange();
    public static readonly Measure IlskHausdorffChange = IlskHausdorff.PercentChange();
}
