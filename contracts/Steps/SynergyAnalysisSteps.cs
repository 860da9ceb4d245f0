using Biomech.Contracts.V1;

namespace Biomech.Contracts.Steps;

internal static class SynergyAnalysisSteps
{
    /// <summary>Factorises each task's envelopes at every rank, and chooses one.</summary>
    public static StepDefinition Extract { get; } = new(ServiceNames.SynergyAnalysis, "extract", Version: 2, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.Signals.Count(signal => signal.Kind is SignalKind.Emg or SignalKind.Envelope) > 1,
        Needs = [EmgProcessingSteps.Cycles],
        Settings =
        [
            "max_rank", "restarts", "rank_rule", "rank", "seed", "vaf_threshold", "linearity_mse", "input", "muscle_scaling", "muscles",
            "solver", "tolerance", "max_iterations", "folds", "bootstrap_draws", "min_repetitions", "stages",
        ],
    };

    /// <summary>Pairs a participant's arms and conditions, and scores how alike their synergies are.</summary>
    public static StepDefinition Interlimb { get; } = new(ServiceNames.SynergyAnalysis, "interlimb", Version: 2, StepScope.Participant)
    {
        AppliesTo = (_, settings) => settings.SynergyAnalysis.CompareArms,
        Needs = [Extract],
        Reads = Facts.Side | Facts.Labels | Facts.Participant | Facts.Protocol,
        Settings =
        [
            "seed", "ignored_labels", "match_by", "max_lag_percent", "chance_draws", "condition_label", "baseline_condition",
            "merging_coefficient", "match_conditions_by",
        ],
    };

    /// <summary>Clusters the synergies of different people, and scores how alike people are.</summary>
    public static StepDefinition Cohort { get; } = new(ServiceNames.SynergyAnalysis, "cohort", Version: 2, StepScope.Study)
    {
        MinimumRecordings = 2,
        Needs = [Extract],
        Reads = Facts.Side | Facts.Labels | Facts.Participant | Facts.Protocol,
        Settings = ["seed", "ignored_labels", "max_lag_percent", "chance_draws"],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Extract, Interlimb, Cohort];
}
