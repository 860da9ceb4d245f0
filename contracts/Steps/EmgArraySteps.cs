using Biomech.Contracts.V1;

namespace Biomech.Contracts.Steps;

internal static class EmgArraySteps
{
    /// <summary>Checks and filters the electrodes of a monopolar grid or ring.</summary>
    public static StepDefinition Condition { get; } = new(ServiceNames.EmgProcessing, "array", Version: 1, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.HasAny(SignalKind.EmgArray),
        Signals = [SignalKind.EmgArray],
        Settings = ["array"],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Condition];
}
