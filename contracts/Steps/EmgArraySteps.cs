namespace Biomech.Contracts.Steps;

internal static class EmgArraySteps
{
    public static IReadOnlyList<StepDefinition> All { get; } = [];
}
