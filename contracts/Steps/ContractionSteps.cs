using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.SynchronizerSettings;

namespace Biomech.Contracts.Steps;

public static class ContractionSteps
{
    /// <summary>Times isometric contractions from force, and checks their effort.</summary>
    public static StepDefinition Time { get; } = new(ServiceNames.Synchronizer, "contractions", Version: 1, StepScope.Recording)
    {
        AppliesTo = (recording, settings) => recording.HasAny(SignalKind.Force) && settings.Synchronizer.Contractions.Tasks.Count > 0,
        Signals = [SignalKind.Force],
        Reads = Facts.Trials | Facts.Mvc,
        Settings = [ContractionsFieldNumber],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Time];
}
