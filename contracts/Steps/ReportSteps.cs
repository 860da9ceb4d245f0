namespace Biomech.Contracts.Steps;

public static class ReportSteps
{
    private const Facts Description = Facts.Identity | Facts.Side | Facts.Labels | Facts.Participant | Facts.Protocol | Facts.Provenance;

    public static StepDefinition RecordingPage { get; } = new(ServiceNames.Report, "recording", Version: 6, StepScope.Recording)
    {
        Uses = [.. AnalysisSteps.All.Where(step => step.Scope == StepScope.Recording)],
        Reads = Description,
    };

    public static StepDefinition ParticipantPage { get; } = new(ServiceNames.Report, "participant", Version: 6, StepScope.Participant)
    {
        Uses = [.. AnalysisSteps.All.Where(step => step.Scope != StepScope.Study)],
        Reads = Description,
    };

    public static StepDefinition StudyPage { get; } = new(ServiceNames.Report, "study", Version: 6, StepScope.Study)
    {
        Uses = [.. AnalysisSteps.All, .. StatisticsSteps.All, RecordingPage, ParticipantPage],
        Reads = Description,
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [RecordingPage, ParticipantPage, StudyPage];
}
