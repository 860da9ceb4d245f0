using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.EmgProcessingSettings;

namespace Biomech.Contracts.Steps;

public static class EmgArraySteps
{
    /// <summary>Checks and filters the electrodes of a monopolar grid or ring.</summary>
    public static StepDefinition Condition { get; } = new(ServiceNames.EmgProcessing, "array", Version: 1, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.HasAny(SignalKind.EmgArray),
        Signals = [SignalKind.EmgArray],
        Settings = [ArrayFieldNumber],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Condition];
}
