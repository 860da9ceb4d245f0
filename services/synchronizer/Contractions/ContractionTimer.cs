using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Synchronizer.Contractions;

/// <summary>Marks where each contraction began and ended (Pitman 2015). Marks that the user gave are kept.</summary>
internal static class ContractionTimer
{
    // Our own limit: without a cue, anything shorter is taken for a knock on the gauge.
    private const double MinDetectedS = 1;

    /// <summary>Several bursts count as one contraction, from the first onset to the last offset.</summary>
    /// <param name="latestS">Where the same task is cued again.</param>
    public static void Mark(Trial cue, TaskEffort effort, double latestS, ContractionSettings settings)
    {
        if (cue.HasMarkedBounds)
        {
            return;
        }

        var window = effort.Between(cue.StartS, Math.Min(cue.EndS + settings.LateReleaseS, latestS));
        var bursts = SchmittTrigger.Bursts(window, settings.OnsetPercent, settings.OffsetPercent);
        if (bursts.Count == 0)
        {
            cue.Flags.Add(ContractionFlags.MissingContraction);
            return;
        }

        var first = effort.Gauge.IndexAt(cue.StartS);
        cue.MarksS.TryAdd(TrialMarks.Onset, effort.Gauge.TimeOf(first + bursts[0].Onset));
        var isOffsetDetected = cue.MarksS.TryAdd(TrialMarks.Offset, effort.Gauge.TimeOf(first + bursts[^1].Offset));
        if (isOffsetDetected && !bursts[^1].IsReleased)
        {
            cue.Flags.Add(ContractionFlags.ContractionNotReleased);
        }

        if (cue.OffsetS <= cue.OnsetS)
        {
            cue.Flags.Add(ContractionFlags.MissingContraction);
        }
    }

    /// <summary>Contractions of a recording without cues. Of two that overlap, the weaker is taken for off-axis force.</summary>
    public static List<Trial> Detect(IEnumerable<TaskEffort> efforts, ContractionSettings settings)
    {
        var strongestFirst =
            from effort in efforts
            from burst in SchmittTrigger.Bursts(effort.Percent, settings.OnsetPercent, settings.OffsetPercent)
            where burst.Offset - burst.Onset >= MinDetectedS * effort.Gauge.RateHz
            let impulse = effort.Percent[burst.Onset..burst.Offset].Where(double.IsFinite).Sum() / effort.Gauge.RateHz
            orderby impulse descending
            select TrialOf(effort, burst);
        var trials = new List<Trial>();
        foreach (var candidate in strongestFirst)
        {
            if (!trials.Exists(trial => Overlap(trial, candidate)))
            {
                trials.Add(candidate);
            }
        }

        foreach (var trial in trials)
        {
            trial.Repetition = trials.Count(other => other.Task == trial.Task && other.StartS <= trial.StartS);
        }

        return [.. trials.OrderBy(trial => trial.StartS)];
    }

    public static bool Overlap(Trial first, Trial second) => first.StartS < second.EndS && second.StartS < first.EndS;

    private static Trial TrialOf(TaskEffort effort, Burst burst)
    {
        var trial = new Trial
        {
            Task = effort.Task,
            StartS = effort.Gauge.TimeOf(burst.Onset),
            EndS = effort.Gauge.TimeOf(burst.Offset),
            Origin = TrialOrigin.Detected,
        };
        if (!burst.IsReleased)
        {
            trial.Flags.Add(ContractionFlags.ContractionNotReleased);
        }

        return trial;
    }
}
