using Biomech.Contracts;
using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Muscles;

internal enum Activation
{
    Silent,
    Partial,
    Full,
}

/// <summary>Reads the activation table of the settings. Task names match in any case.</summary>
internal static class ActivationTable
{
    public static StringComparer TaskNames => StringComparer.OrdinalIgnoreCase;

    public static Activation ActivationIn(this ExpectedMuscle muscle, string task)
    {
        if (muscle.Full.Contains(task, TaskNames))
        {
            return Activation.Full;
        }

        return muscle.Partial.Contains(task, TaskNames) ? Activation.Partial : Activation.Silent;
    }

    /// <summary>The expected level, with 1 for fully active.</summary>
    public static double LevelIn(this ExpectedMuscle muscle, string task, MuscleMatchingSettings settings) =>
        muscle.ActivationIn(task) switch
        {
            Activation.Full => 1,
            Activation.Partial => settings.PartialRatio,
            _ => 0,
        };

    public static IEnumerable<string> TasksOf(ExpectedMuscle muscle) => muscle.Full.Concat(muscle.Partial);

    public static void Check(IReadOnlyList<ExpectedMuscle> muscles)
    {
        foreach (var (index, muscle) in muscles.Index())
        {
            var fault = muscle switch
            {
                { Name: "" } => $"entry {index + 1} has no name",
                _ when muscles.Take(index).Any(earlier => earlier.Name == muscle.Name) => $"{muscle.Name} is listed twice",
                _ when !TasksOf(muscle).Any() => $"{muscle.Name} has no task under 'full' or 'partial'",
                _ when muscle.Full.Intersect(muscle.Partial, TaskNames).FirstOrDefault() is { } task =>
                    $"{muscle.Name} has {task} as both full and partial",
                _ => null,
            };
            if (fault is not null)
            {
                throw new BadInputException($"In source-separation.muscles, {fault}; correct the activation table.");
            }
        }
    }
}
