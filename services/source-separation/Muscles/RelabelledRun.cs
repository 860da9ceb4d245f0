using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>What one relabelling of one run gives each muscle.</summary>
/// <param name="Correlations">With every component.</param>
/// <param name="TableRows">The first muscle whose true pattern of tasks it was handed, or -1 for a pattern that the table lacks.</param>
internal sealed record Selection(int[] Chosen, double[][] Correlations, int[] TableRows)
{
    public double ROf(int muscle) => Chosen[muscle] == ComponentChoice.None ? double.NaN : Correlations[muscle][Chosen[muscle]];
}

/// <summary>One run under any relabelling of its tasks.</summary>
internal sealed class RelabelledRun(MuscleIdentification run, IReadOnlyList<ExpectedMuscle> muscles, MuscleMatchingSettings settings)
{
    // Six tasks have only 720 orders, and far fewer patterns, so most draws have been seen before.
    private const int MostRemembered = 50_000;

    private readonly Dictionary<string, Selection> _selections = [];
    private readonly Dictionary<string, (double[] R, double[] Score)> _patterns = [];
    private readonly double[][] _levels =
        [.. muscles.Select(muscle => run.EnvelopeSums.Tasks.Select(task => muscle.LevelIn(task, settings)).ToArray())];

    public IReadOnlyList<string> Tasks => run.EnvelopeSums.Tasks;

    /// <summary>The whole selection, when each task is taken for the one at its place in the order.</summary>
    public Selection Select(int[] order) => Remembered(_selections, KeyOf(order), () =>
    {
        var levels = Array.ConvertAll(_levels, own => Array.ConvertAll(order, task => own[task]));
        var patterns = Array.ConvertAll(levels, Score);
        var chosen = ComponentChoice.Choose(Array.ConvertAll(patterns, pattern => pattern.Score), settings.Assignment);
        var rows = Array.ConvertAll(levels, pattern => Array.FindIndex(_levels, row => row.SequenceEqual(pattern)));
        return new Selection(chosen, Array.ConvertAll(patterns, pattern => pattern.R), rows);
    });

    private static string KeyOf(int[] values) => new(Array.ConvertAll(values, value => (char)value));

    private static T Remembered<T>(Dictionary<string, T> memory, string key, Func<T> compute)
    {
        if (!memory.TryGetValue(key, out var value))
        {
            value = compute();
            if (memory.Count < MostRemembered)
            {
                memory[key] = value;
            }
        }

        return value;
    }

    private static Activation ActivationAt(double level) => level switch
    {
        0 => Activation.Silent,
        < 1 => Activation.Partial,
        _ => Activation.Full,
    };

    private (double[] R, double[] Score) Score(double[] levels) =>
        Remembered(_patterns, KeyOf(Array.ConvertAll(levels, level => (int)ActivationAt(level))), () =>
        {
            var correlations = run.EnvelopeSums.Correlations(levels);
            return (correlations, run.TimingSums?.Correlations(Array.ConvertAll(levels, Math.Ceiling)) ?? correlations);
        });
}
