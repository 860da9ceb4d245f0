using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.SynchronizerSettings;

namespace Biomech.Contracts.Steps;

public static class SynchronizerSteps
{
    /// <summary>Puts every signal on the first clock, judges whether its samples are real, and finds the trials.</summary>
    public static StepDefinition Timeline { get; } = new(ServiceNames.Synchronizer, "timeline", Version: 3, StepScope.Recording)
    {
        Signals = Enum.GetValues<SignalKind>(),
        Reads = Facts.Events,
        Settings =
        [
            MaxBridgedGapSFieldNumber, MaxBridgedEmgGapSFieldNumber, ClocksFieldNumber, TaskFieldNumber,
            TrialsBetweenResetsFieldNumber, TasksFieldNumber, DailyWearFieldNumber,
        ],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Timeline];
}
