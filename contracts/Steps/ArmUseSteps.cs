using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.KinematicsSettings;

namespace Biomech.Contracts.Steps;

/// <summary>What one sensor on an arm can tell.</summary>
public static class ArmUseSteps
{
    /// <summary>Reduces a wrist's acceleration to activity counts, GMAC and wear, second by second.</summary>
    public static StepDefinition Wrist { get; } = new(ServiceNames.Kinematics, "wrist", Version: 1, StepScope.Recording)
    {
        AppliesTo = (_, settings) => settings.Kinematics.ArmUse.Enabled,
        Signals = [SignalKind.Acc],
        Reads = Facts.Side | Facts.Trials,
        Settings = [ArmUseFieldNumber],
    };

    /// <summary>Lines up the wrists of each visit, and measures their use by day and overall.</summary>
    public static StepDefinition ArmUse { get; } = new(ServiceNames.Kinematics, "arm-use", Version: 1, StepScope.Participant)
    {
        Needs = [Wrist],
        Reads = Facts.Side | Facts.Labels | Facts.Participant,
        Settings = [ArmUseFieldNumber],
    };

    /// <summary>Measures each trial by the angular speed of a recording's only inertial sensor.</summary>
    public static StepDefinition SingleImu { get; } = new(ServiceNames.Kinematics, "single-imu", Version: 1, StepScope.Recording)
    {
        AppliesTo = (recording, _) => HasSingleImu(recording),
        Needs = [KinematicsSteps.Angles],
        Signals = [SignalKind.Acc, SignalKind.Gyr, SignalKind.Orientation],
        Reads = Facts.Trials,
        Settings = [AngleCutoffHzFieldNumber, SensorsFieldNumber],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Wrist, ArmUse, SingleImu];

    private static bool HasSingleImu(Recording recording)
    {
        var sensors = recording.Signals.Where(signal => signal.Kind is SignalKind.Gyr or SignalKind.Orientation);
        return sensors.DistinctBy(signal => signal.Name).Count() == 1 && !recording.HasAny(SignalKind.Marker, SignalKind.Angle);
    }
}
