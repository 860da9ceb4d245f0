using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>One task's envelopes, ready to be factorised.</summary>
/// <param name="Muscles">In alphabetical order, so that the order of a file's columns cannot change a random start.</param>
/// <param name="Cycles">Each repetition as <c>[muscle][point]</c>, scaled so that no value is above 1.</param>
/// <param name="Shown">The rows in the order in which the user has the muscles.</param>
internal sealed record TaskEnvelopes(TaskCycles Origin, string[] Muscles, List<double[][]> Cycles, int[] Shown, List<string> Flags)
{
    // Our own limit: a filter's undershoot stays within this share of an envelope's peak.
    private const double MaxUndershootShare = 0.01;

    /// <summary>Turns a curve over the points of a cycle into the one that is reported.</summary>
    public Func<double[], double[]> Condense { get; init; } = curve => curve;

    /// <summary>The envelopes are null, and a warning says so, when fewer than two muscles are left.</summary>
    /// <param name="values">A row for each of the signal's channels.</param>
    public static (TaskEnvelopes? Envelopes, List<string> Warnings) Of(
        TaskCycles task, Signal signal, double[][] values, IEnumerable<EmgChannel> channels, SynergyAnalysisSettings settings)
    {
        var warnings = new List<string>();
        var flags = signal.Flags.ToList();
        var channelOf = channels.ToDictionary(channel => channel.Muscle);
        var wanted = (settings.Muscles.Count > 0 ? settings.Muscles.Distinct() : channels.Select(channel => channel.Muscle)).ToList();
        var rows = signal.Channels
            .Zip(values, (muscle, envelope) => (Muscle: muscle, Values: envelope))
            .Where(row => wanted.Contains(row.Muscle) && HasActivity(row.Values))
            .OrderBy(row => row.Muscle, StringComparer.Ordinal)
            .ToList();
        string[] muscles = [.. rows.Select(row => row.Muscle)];
        var lacking = wanted.Except(muscles).ToList();
        if (lacking.Count > 0)
        {
            flags.Add(SynergyFlags.MuscleLeftOut);
            warnings.Add($"Synergies were extracted without {string.Join(", ", lacking)}: flat, or not among the recording's muscles.");
        }

        if (rows.Count < Synergies.MinMuscles)
        {
            warnings.Add($"{task.Task} has fewer than two muscles with any activity, so it has no synergies.");
            return (null, warnings);
        }

        var negative = rows.Where(row => row.Values.Min() < -MaxUndershootShare * row.Values.Max()).Select(row => row.Muscle).ToList();
        if (negative.Count > 0)
        {
            flags.Add(SynergyFlags.NegativeEnvelope);
            warnings.Add(
                $"Negative values of {string.Join(", ", negative)} were set to 0 for the synergies. Raw EMG needs the kind `emg`.");
        }

        flags.AddRange(muscles.SelectMany(muscle => channelOf[muscle].Flags));
        var scaled = rows.ConvertAll(row => channelOf[row.Muscle].IsProcessed ? row.Values : Scaled(row.Values, settings.MuscleScaling));
        var cycles = Matrices.Split(FromZeroToOne(scaled), task.Repetitions.Count);
        var silentCycles = cycles.RemoveAll(cycle => Matrices.SumOfSquares(cycle) == 0);
        if (silentCycles > 0)
        {
            warnings.Add($"Repetitions of {task.Task} in which every envelope is zero were left out of its synergies.");
        }

        int[] shown = [.. wanted.Select(muscle => Array.IndexOf(muscles, muscle)).Where(row => row >= 0)];
        return (new(task, muscles, cycles, shown, flags), warnings);
    }

    private static bool HasActivity(double[] envelope) => envelope.Max() > Math.Max(0, envelope.Min());

    private static double[] Scaled(double[] values, MuscleScaling scaling)
    {
        var unit = scaling switch
        {
            MuscleScaling.Peak => values.Max(),
            MuscleScaling.UnitVariance => values.StandardDeviation(),
            _ => 1,
        };
        return Array.ConvertAll(values, value => value / unit);
    }

    /// <summary>All muscles over their common peak, with nothing below 0.</summary>
    private static double[][] FromZeroToOne(List<double[]> envelopes)
    {
        var peak = envelopes.Max(Enumerable.Max);
        return [.. envelopes.Select(envelope => Array.ConvertAll(envelope, value => Math.Max(0, value / peak)))];
    }
}
