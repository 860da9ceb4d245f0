namespace Biomech.Contracts.Steps;

internal static class SourceSeparationSteps
{
    public static IReadOnlyList<StepDefinition> All { get; } = [];
}
