namespace Biomech.Contracts.Steps;

internal static class SourceSeparationSteps
{
    private static readonly string[] SeparatorSettings =
        Keys("method", "contrast", "components", "max_iterations", "tolerance", "seed", "restarts", "retries", "lags", "reweightings");

    /// <summary>Unmixes an array. It reads neither events nor labels, so correcting those does not repeat it.</summary>
    public static StepDefinition Separate { get; } = new(ServiceNames.SourceSeparation, "separate", Version: 1, StepScope.Recording)
    {
        Needs = [EmgArraySteps.Condition],
        Settings = SeparatorSettings,
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Separate];

    private static string[] Keys(params string[] keys) => Array.ConvertAll(keys, key => $"{ServiceNames.SourceSeparation}.{key}");
}
