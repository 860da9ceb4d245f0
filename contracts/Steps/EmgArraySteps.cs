using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.EmgProcessingSettings;

namespace Biomech.Contracts.Steps;

public static class EmgArraySteps
{
    /// <summary>Checks and filters the electrodes of a monopolar grid or ring.</summary>
    public static StepDefinition Condition { get; } = new(ServiceNames.EmgProcessing, "array", Version: 2, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.HasAny(SignalKind.EmgArray),
        Signals = [SignalKind.EmgArray],
        Settings = [ArrayFieldNumber],
    };

    /// <summary>Maps each trial's amplitude over a grid whose layout is given.</summary>
    public static StepDefinition Maps { get; } = new(ServiceNames.EmgProcessing, "maps", Version: 1, StepScope.Recording)
    {
        AppliesTo = (_, settings) => settings.EmgProcessing.Grid.Rows.Count > 0,
        Needs = [Condition],
        Reads = Facts.Trials,
        Settings = [GridFieldNumber],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Condition, Maps];
}
