using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.KinematicsSettings;

namespace Biomech.Contracts.Steps;

public static class KinematicsSteps
{
    /// <summary>Turns sensors, orientations, markers or ready-made angles into the series of joint angles.</summary>
    public static StepDefinition Angles { get; } = new(ServiceNames.Kinematics, "angles", Version: 4, StepScope.Recording)
    {
        AppliesTo = (recording, settings) => !settings.Synchronizer.DailyWear && !IsBlockRecording(recording)
            && recording.HasAny(SignalKind.Gyr, SignalKind.Orientation, SignalKind.Marker, SignalKind.Angle),
        Signals = [SignalKind.Acc, SignalKind.Gyr, SignalKind.Mag, SignalKind.Orientation, SignalKind.Marker, SignalKind.Angle],
        Reads = Facts.Side | Facts.Trials,
        References = [RecordingReference.Calibration],
        Settings =
        [
            OrientationFieldNumber, UseMagnetometerFieldNumber, JointConstraintsFieldNumber,
            RemoveGyroscopeBiasFieldNumber, MadgwickFieldNumber, SensorsFieldNumber, CalibrationFieldNumber,
            ShoulderFormFieldNumber, ShoulderFormsFieldNumber, CardanAsPrintedFieldNumber,
            IntegratedPronationFieldNumber, StartPronationDegFieldNumber, LengthsFieldNumber,
            MarkersFieldNumber, DrinkingTaskFieldNumber,
        ],
    };

    /// <summary>Finds the drinks of the drinking task and their phases, and measures them.</summary>
    public static StepDefinition Drinks { get; } = new(ServiceNames.Kinematics, "drinks", Version: 1, StepScope.Recording)
    {
        AppliesTo = (_, settings) => settings.Kinematics.DrinkingTask != "",
        Needs = [SynchronizerSteps.Timeline, Angles],
        Reads = Facts.Trials,
        Settings = [DrinkingTaskFieldNumber, DrinkingFieldNumber, ReachFieldNumber],
    };

    /// <summary>Sums up a participant's drinks for each arm and visit, however many recordings they are spread over.</summary>
    public static StepDefinition DrinkSummary { get; } = new(ServiceNames.Kinematics, "drink-summary", Version: 1, StepScope.Participant)
    {
        Needs = [Drinks],
        Reads = Facts.Side | Facts.Labels | Facts.Participant,
        Settings = [DrinkingFieldNumber],
    };

    /// <summary>Measures each trial's angles.</summary>
    public static StepDefinition Measures { get; } = new(ServiceNames.Kinematics, "measures", Version: 4, StepScope.Recording)
    {
        Needs = [Angles],
        Uses = [Drinks],
        Signals = [SignalKind.Force],
        Reads = Facts.Trials,
        Settings =
        [
            AngleCutoffHzFieldNumber, DetrendFieldNumber, ToleranceDegFieldNumber, CouplingFieldNumber,
            MeanCurvesFieldNumber, TasksFieldNumber, ReachFieldNumber, DrinkingTaskFieldNumber,
        ],
    };

    /// <summary>Compares the mean curves of a participant's two arms.</summary>
    public static StepDefinition Similarity { get; } = new(ServiceNames.Kinematics, "similarity", Version: 3, StepScope.Participant)
    {
        AppliesTo = (recording, settings) => settings.Kinematics.MeanCurves.Enabled && recording.Side != Side.Unspecified,
        MinimumRecordings = 2,
        Needs = [Measures],
        Reads = Facts.Side | Facts.Labels,
        Settings = [MeanCurvesFieldNumber],
    };

    /// <summary>Finds the fewest calibration movements that serve the whole group.</summary>
    public static StepDefinition CalibrationSet { get; } = new(ServiceNames.Kinematics, "calibration-set", Version: 2, StepScope.Study)
    {
        AppliesTo = (_, settings) => settings.Kinematics.Calibration.Method == SegmentCalibrationMethod.Getrouw,
        MinimumRecordings = 2,
        Needs = [Angles],
        Settings = [CalibrationFieldNumber],
    };

    /// <summary>Finds the gains and offsets of sensors that were turned and stood in a block.</summary>
    public static StepDefinition Sensors { get; } = new(ServiceNames.Kinematics, "sensors", Version: 1, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.HasAny(SignalKind.Gyr, SignalKind.Acc) && IsBlockRecording(recording),
        Signals = [SignalKind.Acc, SignalKind.Gyr],
        Reads = Facts.Trials,
        Settings = [],
    };

    public static IReadOnlyList<StepDefinition> All { get; } =
        [Angles, Drinks, DrinkSummary, Measures, Similarity, CalibrationSet, Sensors];

    private static bool IsBlockRecording(Recording recording) =>
        recording.Events.Count > 0 && recording.Events.All(row => row.TrialType is "block-turn" or "block-pose");
}
