using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Numerics;
using Biomech.Numerics.Emg;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Finds each muscle's bursts, lists them all, and records their timing in each trial.</summary>
internal sealed class BurstOutcomes(OnsetSettings settings, IReadOnlyList<Trial> trials, StepOutput output)
{
    public Table Table { get; } =
        new Table("bursts", "muscle", "onset_s", "offset_s", "rms", "unit", "task", "repetition", "labels", "flags");

    public ActivityDetails Details { get; } = new();

    private string Method => settings.Method == OnsetMethod.Threshold
        ? $"A muscle counted as active while its rectified EMG, smoothed over 25 ms, stayed {settings.ThresholdSd} standard "
            + $"deviations above its resting mean for {1000 * settings.MinDurationS:0} ms or more (after Hodges and Bui 1996)."
        : $"Bursts were found where the amplitude over 50 ms, without hum and ECG, lay {settings.ThresholdSd} standard deviations above "
            + $"the local resting level for {1000 * settings.MinDurationS:0} ms or more (after Hodges and Bui 1996). "
            + "Each onset and offset was put at the most likely change of variance (Staude and Wolf 1999).";

    /// <param name="cleaned">Null for a channel without a signal.</param>
    public void Add(Signal signal, EmgChannel channel, CleanedEmg? cleaned, double[] filtered)
    {
        var bursts = cleaned is null ? [] : Find(signal, cleaned, filtered);
        foreach (var trial in trials)
        {
            var window = TrialWindow.Of(trial, signal, signal, filtered, channel.Flags);
            var timing = window.IsComplete ? MuscleTiming.Of(trial, signal, filtered, bursts, settings.LeadS) : MuscleTiming.Unknown;
            IEnumerable<string> FlagsWith(Flag? reason) => reason is null ? window.Flags : window.Flags.Append(reason);

            var place = trial.PlaceOf(signal.Name);
            output.AddOutcome(EmgMeasures.ActivationOnset, place, timing.OnsetS, FlagsWith(timing.WhyNoOnset));
            output.AddOutcome(EmgMeasures.ActivationOffset, place, timing.OffsetS, FlagsWith(timing.WhyNoOffset));
            output.AddOutcome(EmgMeasures.ActiveShare, place, timing.ActivePercent, window.Flags);
            output.AddOutcome(EmgMeasures.BurstCount, place, timing.BurstCount, window.Flags);
        }

        List(signal, channel, filtered, bursts);
        output.Describe(Method);
    }

    private List<IndexRun> Find(Signal signal, CleanedEmg cleaned, double[] filtered)
    {
        if (settings.Method == OnsetMethod.Threshold)
        {
            return ThresholdBursts.Find(filtered, signal.RateHz, settings);
        }

        var detector = new BurstDetector(
            cleaned.ForBursts, signal.RateHz, cleaned.Found.Beats, settings.ThresholdSd, settings.MinDurationS);
        var movements = trials.Select(trial => new IndexRun(signal.IndexAt(trial.OnsetS - settings.LeadS), signal.IndexAt(trial.OffsetS)));
        return BurstsOverTone.Find(detector, [.. movements.OrderBy(movement => movement.Start)], signal.RateHz);
    }

    /// <summary>Each burst with the trial that it overlaps most.</summary>
    private void List(Signal signal, EmgChannel channel, double[] filtered, List<IndexRun> bursts)
    {
        var found = new MuscleBursts { Muscle = signal.Name };
        foreach (var burst in bursts)
        {
            var onsetS = signal.TimeOf(burst.Start);
            var offsetS = signal.TimeOf(burst.End);
            double OverlapS(Trial trial) => Math.Min(offsetS, trial.OffsetS) - Math.Max(onsetS, trial.OnsetS);
            var own = trials.Where(trial => OverlapS(trial) > 0).MaxBy(OverlapS);
            var flags = channel.Flags.Union(signal.FlagsWithin(onsetS, offsetS)).Order(StringComparer.Ordinal);
            Table.Add(signal.Name, onsetS, offsetS, Fatigue.Rms(filtered.AsSpan(burst.Range)), signal.Unit,
                own?.Task, own?.Repetition, own?.Labels.InWords(), string.Join(';', flags));
            found.OnsetsS.Add(onsetS);
            found.OffsetsS.Add(offsetS);
        }

        Details.Bursts.Add(found);
    }
}
