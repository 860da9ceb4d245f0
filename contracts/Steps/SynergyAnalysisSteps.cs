using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.SynergyAnalysisSettings;

namespace Biomech.Contracts.Steps;

public static class SynergyAnalysisSteps
{
    private static readonly int[] FitSettings =
    [
        MaxRankFieldNumber, RestartsFieldNumber, RankRuleFieldNumber, RankFieldNumber, SeedFieldNumber,
        VafThresholdFieldNumber, LinearityMseFieldNumber, InputFieldNumber, MuscleScalingFieldNumber,
        MusclesFieldNumber, SolverFieldNumber, ToleranceFieldNumber, MaxIterationsFieldNumber,
        FoldsFieldNumber, ShuffleDrawsFieldNumber,
    ];

    /// <summary>Factorises each task's envelopes at every rank, and chooses one.</summary>
    public static StepDefinition Extract { get; } = new(ServiceNames.SynergyAnalysis, "extract", Version: 3, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.Signals.Count(signal => signal.Kind is SignalKind.Emg or SignalKind.Envelope) > 1,
        Needs = [EmgProcessingSteps.Cycles],
        Settings = [.. FitSettings, BootstrapDrawsFieldNumber, MinRepetitionsFieldNumber, StagesFieldNumber],
    };

    /// <summary>Factorises all of an arm's tasks together, which may lie in several recordings.</summary>
    public static StepDefinition Pool { get; } = new(ServiceNames.SynergyAnalysis, "pool", Version: 1, StepScope.Participant)
    {
        AppliesTo = (recording, settings) => settings.SynergyAnalysis.PoolTasks && Extract.AppliesTo(recording, settings),
        Needs = [EmgProcessingSteps.Cycles],
        Reads = Facts.Side | Facts.Labels | Facts.Protocol,
        Settings = [.. FitSettings, PooledTasksFieldNumber, IgnoredLabelsFieldNumber],
    };

    /// <summary>Pairs a participant's arms and conditions, and scores how alike their synergies are.</summary>
    public static StepDefinition Interlimb { get; } = new(ServiceNames.SynergyAnalysis, "interlimb", Version: 3, StepScope.Participant)
    {
        AppliesTo = (_, settings) => settings.SynergyAnalysis.CompareArms,
        Needs = [Extract],
        Uses = [Pool],
        Reads = Facts.Side | Facts.Labels | Facts.Participant | Facts.Protocol,
        Settings =
        [
            SeedFieldNumber, IgnoredLabelsFieldNumber, MatchByFieldNumber, MaxLagPercentFieldNumber,
            ChanceDrawsFieldNumber, ConditionLabelFieldNumber, BaselineConditionFieldNumber,
            MergingCoefficientFieldNumber, MatchConditionsByFieldNumber,
        ],
    };

    /// <summary>Clusters the synergies of different people, and scores how alike people are.</summary>
    public static StepDefinition Cohort { get; } = new(ServiceNames.SynergyAnalysis, "cohort", Version: 2, StepScope.Study)
    {
        MinimumRecordings = 2,
        Needs = [Extract],
        Uses = [Pool],
        Reads = Facts.Side | Facts.Labels | Facts.Participant | Facts.Protocol,
        Settings =
        [
            SeedFieldNumber, IgnoredLabelsFieldNumber, MaxLagPercentFieldNumber, ChanceDrawsFieldNumber,
        ],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Extract, Pool, Interlimb, Cohort];
}
