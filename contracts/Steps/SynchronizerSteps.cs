using Biomech.Contracts.V1;

namespace Biomech.Contracts.Steps;

internal static class SynchronizerSteps
{
    /// <summary>Puts every signal on the first clock and finds the trials.</summary>
    public static StepDefinition Timeline { get; } = new(ServiceNames.Synchronizer, "timeline", Version: 2, StepScope.Recording)
    {
        Signals = Enum.GetValues<SignalKind>(),
        Reads = Facts.Events,
        Settings = ["max_bridged_gap_s", "max_bridged_emg_gap_s", "clocks", "task", "trials_between_resets", "tasks"],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Timeline];
}
