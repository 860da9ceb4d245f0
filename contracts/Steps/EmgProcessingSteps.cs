namespace Biomech.Contracts.Steps;

internal static class EmgProcessingSteps
{
    public static IReadOnlyList<StepDefinition> All { get; } = [];
}
