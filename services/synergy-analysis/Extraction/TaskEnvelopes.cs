using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>One task's envelopes, ready to be factorised.</summary>
/// <param name="Muscles">In alphabetical order, so that the order of a file's columns cannot change a random start.</param>
/// <param name="Cycles">Each repetition as <c>[muscle][point]</c>, scaled so that no value is above 1.</param>
/// <param name="Shown">The rows in the order in which the user has the muscles.</param>
internal sealed record TaskEnvelopes(TaskCycles Origin, string[] Muscles, List<double[][]> Cycles, int[] Shown, List<string> Flags)
{
    /// <summary>Null, with a warning, when fewer than two muscles are left.</summary>
    /// <param name="values">A row for each of the signal's channels.</param>
    public static TaskEnvelopes? Of(
        TaskCycles task,
        Signal signal,
        double[][] values,
        IEnumerable<EmgChannel> channels,
        SynergyAnalysisSettings settings,
        StepOutput output)
    {
        var (channelOf, flags) = (channels.ToDictionary(channel => channel.Muscle), signal.Flags.ToList());
        var wanted = (settings.Muscles.Count > 0 ? settings.Muscles.Distinct() : channels.Select(channel => channel.Muscle)).ToList();
        var rows = signal.Channels.Zip(values).Where(row => wanted.Contains(row.First) && row.Second.Max() > Math.Max(0, row.Second.Min()))
            .OrderBy(row => row.First, StringComparer.Ordinal).Select(row => (Muscle: row.First, Values: row.Second)).ToList();
        string[] muscles = [.. rows.Select(row => row.Muscle)];
        if (wanted.Except(muscles).ToList() is { Count: > 0 } lacking)
        {
            flags.Add("muscle_left_out");
            Warn(output, $"Synergies were extracted without {string.Join(", ", lacking)}: flat, or not among the recording's muscles.");
        }

        if (rows.Count < 2)
        {
            Warn(output, $"{task.Task} has fewer than two muscles with any activity, so it has no synergies.");
            return null;
        }

        if (rows.Where(row => row.Values.Min() < -0.01 * row.Values.Max()).Select(row => row.Muscle).ToList() is { Count: > 0 } negative)
        {
            flags.Add("negative_envelope");
            Warn(
                output,
                $"Negative values of {string.Join(", ", negative)} were set to 0 for the synergies. Raw EMG needs the kind `emg`.");
        }

        flags.AddRange(muscles.SelectMany(muscle => channelOf[muscle].Flags));
        var scaled = rows.ConvertAll(row =>
            Scaled(row.Values, channelOf[row.Muscle].IsProcessed ? MuscleScaling.None : settings.MuscleScaling));
        var peak = scaled.Max(Enumerable.Max);
        var cycles = Matrices.Split(
            [.. scaled.Select(row => Array.ConvertAll(row, value => Math.Max(0, value / peak)))],
            task.Repetitions.Count);
        if (cycles.RemoveAll(cycle => Matrices.SumOfSquares(cycle) == 0) > 0)
        {
            Warn(output, $"Repetitions of {task.Task} in which every envelope is zero were left out of its synergies.");
        }

        int[] shown = [.. wanted.Select(muscle => Array.IndexOf(muscles, muscle)).Where(row => row >= 0)];
        return new(task, muscles, cycles, shown, flags);
    }

    private static double[] Scaled(double[] values, MuscleScaling scaling)
    {
        var unit = scaling switch { MuscleScaling.Peak => values.Max(), MuscleScaling.UnitVariance => values.StandardDeviation(), _ => 1 };
        return Array.ConvertAll(values, value => value / unit);
    }

    private static void Warn(StepOutput output, string warning) => output.Warnings.Add(output.Warnings.Contains(warning) ? [] : [warning]);
}
