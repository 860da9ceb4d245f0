namespace Biomech.Contracts.Steps;

public static class StatisticsSteps
{
    /// <summary>Joins every step's outcomes and curves with the study's design.</summary>
    public static StepDefinition Outcomes { get; } = new(ServiceNames.Statistics, "outcomes", Version: 2, StepScope.Study)
    {
        Uses = AnalysisSteps.All,
        Reads = Facts.Side | Facts.Labels | Facts.Participant,
        Settings = [],
    };

    /// <summary>Describes and tests the outcomes table.</summary>
    public static StepDefinition Tests { get; } = new(ServiceNames.Statistics, "tests", Version: 4, StepScope.Study)
    {
        Needs = [Outcomes],
        Reads = Facts.Participant | Facts.Labels | Facts.Protocol | Facts.SettingDifferences,
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Outcomes, Tests];
}
