namespace Biomech.Contracts.Steps;

internal static class ContractionSteps
{
    public static IReadOnlyList<StepDefinition> All { get; } = [];
}
