using static Biomech.Contracts.V1.SourceSeparationSettings;

namespace Biomech.Contracts.Steps;

public static class SourceSeparationSteps
{
    private static readonly int[] SeparatorSettings =
    [
        MethodFieldNumber, ContrastFieldNumber, ComponentsFieldNumber, MaxIterationsFieldNumber,
        ToleranceFieldNumber, SeedFieldNumber, RestartsFieldNumber, RetriesFieldNumber, LagsFieldNumber,
        ReweightingsFieldNumber,
    ];

    /// <summary>Unmixes an array. It reads neither events nor labels, so correcting those does not repeat it.</summary>
    public static StepDefinition Separate { get; } = new(ServiceNames.SourceSeparation, "separate", Version: 1, StepScope.Recording)
    {
        Needs = [EmgArraySteps.Condition],
        Settings = SeparatorSettings,
    };

    /// <summary>Finds the component most consistent with each muscle of the activation table, and scores it on its own run.</summary>
    public static StepDefinition Identify { get; } = new(ServiceNames.SourceSeparation, "identify", Version: 1, StepScope.Recording)
    {
        AppliesTo = (_, settings) => settings.SourceSeparation.Muscles.Count > 0,
        Needs = [Separate],
        Uses = [ContractionSteps.Time],
        Reads = Facts.Trials | Facts.Protocol,
        Settings = [MusclesFieldNumber, MatchingFieldNumber],
    };

    /// <summary>Repeats separation and identification with other separators or fewer electrodes.</summary>
    public static StepDefinition Compare { get; } = new(ServiceNames.SourceSeparation, "compare", Version: 1, StepScope.Recording)
    {
        AppliesTo = (_, settings) => settings.SourceSeparation is { Muscles.Count: > 0, Variants.Count: > 0 },
        Needs = [EmgArraySteps.Condition],
        Uses = [ContractionSteps.Time],
        Reads = Facts.Trials | Facts.Protocol,
        Settings = [.. SeparatorSettings, MusclesFieldNumber, MatchingFieldNumber, VariantsFieldNumber],
    };

    /// <summary>Scores each run's choice on the participant's other runs, and against chance.</summary>
    public static StepDefinition Validate { get; } = new(ServiceNames.SourceSeparation, "validate", Version: 3, StepScope.Participant)
    {
        Needs = [EmgArraySteps.Condition, Separate, Identify],
        Uses = [ContractionSteps.Time],
        Reads = Facts.Trials | Facts.Protocol | Facts.Side | Facts.Labels,
        Settings =
        [
            MusclesFieldNumber, MatchingFieldNumber, SeedFieldNumber, NullDrawsFieldNumber,
            SessionLabelsFieldNumber,
        ],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Separate, Identify, Compare, Validate];
}
