namespace Biomech.Contracts.Steps;

public static class StepCatalog
{
    /// <summary>Every step, each after those that it reads.</summary>
    public static IReadOnlyList<StepDefinition> All { get; } = [.. AnalysisSteps.All, .. StatisticsSteps.All, .. ReportSteps.All];
}

/// <summary>The steps that turn signals into outcomes.</summary>
public static class AnalysisSteps
{
    public static IReadOnlyList<StepDefinition> All { get; } =
    [
        .. SynchronizerSteps.All,
        .. ContractionSteps.All,
        .. KinematicsSteps.All,
        .. ArmUseSteps.All,
        .. EmgProcessingSteps.All,
        .. EmgArraySteps.All,
        .. SourceSeparationSteps.All,
        .. SynergyAnalysisSteps.All,
    ];
}
