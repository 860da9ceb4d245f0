using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Contractions;

/// <summary>Marks where each contraction began and ended (Pitman 2015). Marks that the user gave are kept.</summary>
internal static class ContractionTimer
{
    public const string MissingFlag = "missing_contraction";
    public const string UnreleasedFlag = "contraction_not_released";

    private const double ShortestDetectedS = 1;

    /// <summary>Several bursts count as one contraction, from the first onset to the last offset.</summary>
    /// <param name="latestS">Where the same task is cued again.</param>
    public static void Mark(Trial cue, TaskEffort effort, double latestS, ContractionSettings settings)
    {
        var window = effort.Between(cue.StartS, Math.Min(cue.EndS + settings.LateReleaseS, latestS));
        var bursts = SchmittTrigger.Bursts(window, settings.OnsetPercent, settings.OffsetPercent);
        var first = effort.Gauge.IndexAt(cue.StartS);
        var isMarked = cue.MarksS.ContainsKey("onset") && cue.MarksS.ContainsKey("offset");
        if (isMarked || bursts.Count == 0)
        {
            cue.Flags.Add(isMarked ? [] : [MissingFlag]);
            return;
        }

        cue.MarksS.TryAdd("onset", effort.Gauge.TimeOf(first + bursts[0].Onset));
        if (cue.MarksS.TryAdd("offset", effort.Gauge.TimeOf(first + bursts[^1].Offset)) && !bursts[^1].IsReleased)
        {
            cue.Flags.Add(UnreleasedFlag);
        }

        cue.Flags.Add(cue.OffsetS > cue.OnsetS ? [] : [MissingFlag]);
    }

    /// <summary>Contractions of a recording without cues. Of two that overlap, the weaker is taken for off-axis force.</summary>
    public static List<Trial> Detect(IEnumerable<TaskEffort> efforts, ContractionSettings settings)
    {
        var candidates =
            from effort in efforts
            from burst in SchmittTrigger.Bursts(effort.Percent, settings.OnsetPercent, settings.OffsetPercent)
            where burst.Offset - burst.Onset >= ShortestDetectedS * effort.Gauge.RateHz
            orderby effort.Percent[burst.Onset..burst.Offset].Where(double.IsFinite).Sum() / effort.Gauge.RateHz descending
            select new Trial
            {
                Task = effort.Task,
                StartS = effort.Gauge.TimeOf(burst.Onset),
                EndS = effort.Gauge.TimeOf(burst.Offset),
                Origin = TrialOrigin.Detected,
                Flags = { burst.IsReleased ? [] : new[] { UnreleasedFlag } },
            };
        var trials = new List<Trial>();
        foreach (var candidate in candidates)
        {
            if (!trials.Exists(trial => trial.StartS < candidate.EndS && candidate.StartS < trial.EndS))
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
}
