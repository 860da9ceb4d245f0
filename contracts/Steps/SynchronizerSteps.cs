using Biomech.Contracts.V1;

namespace Biomech.Contracts.Steps;

internal static class SynchronizerSteps
{
    /// <summary>Puts every signal on the first clock and finds the trials.</summary>
    public static StepDefinition Timeline { get; } = new(ServiceNames.Synchronizer, "timeline", Version: 1, StepScope.Recording)
    {
        Signals = Enum.GetValues<SignalKind>(),
        Reads = Facts.Events,
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Timeline];
}
