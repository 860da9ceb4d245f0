namespace Biomech.Contracts.Steps;

internal static class SynergyAnalysisSteps
{
    public static IReadOnlyList<StepDefinition> All { get; } = [];
}
