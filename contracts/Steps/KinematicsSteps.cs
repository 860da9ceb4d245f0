namespace Biomech.Contracts.Steps;

internal static class KinematicsSteps
{
    public static IReadOnlyList<StepDefinition> All { get; } = [];
}
