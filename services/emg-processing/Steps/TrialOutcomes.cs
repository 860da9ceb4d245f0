using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Records the measures that the settings ask for, in each trial.</summary>
internal sealed class TrialOutcomes(
    EmgProcessingSettings settings, IReadOnlyList<EmgChannel> channels, IReadOnlyList<MusclePair> pairs, StepOutput output)
{
    public bool NeedsRawEmg => Wants(EmgMeasure.Recruitment) || Wants(EmgMeasure.MedianFrequency) || Wants(EmgMeasure.Onset);

    /// <param name="windows">One for each channel.</param>
    public void AddFromEnvelopes(Trial trial, IReadOnlyList<TrialWindow> windows, double rateHz)
    {
        if (Wants(EmgMeasure.Duration) && trial.Origin != TrialOrigin.WholeRecording)
        {
            var durationS = trial.OffsetS - trial.OnsetS;
            output.AddOutcome(EmgMeasures.RepetitionDuration, trial.PlaceOf(Targets.Movement), durationS, trial.Flags);
        }

        if (Wants(EmgMeasure.MeanActivity))
        {
            foreach (var (channel, window) in channels.Zip(windows))
            {
                AddActivity(trial.PlaceOf(channel.Muscle), window, channel.Unit);
            }
        }

        foreach (var pair in pairs)
        {
            if (Wants(EmgMeasure.Coactivation))
            {
                AddCoactivation(trial.PlaceOf(pair.Name), windows[pair.First], windows[pair.Second], rateHz);
            }

            if (Wants(EmgMeasure.Cocontraction) && channels[pair.First].Unit == channels[pair.Second].Unit)
            {
                AddCocontraction(trial.PlaceOf(pair.Name), windows[pair.First], windows[pair.Second]);
            }
        }
    }

    public void AddFromFiltered(IEnumerable<Trial> trials, Signal signal, EmgChannel channel, double[] filtered, string band)
    {
        var bursts = Wants(EmgMeasure.Onset) ? Bursts.Find(filtered, signal.RateHz, settings.Onset) : null;
        foreach (var trial in trials)
        {
            var place = trial.PlaceOf(signal.Name);
            var window = TrialWindow.Of(trial, signal, signal, filtered, channel.Flags);
            if (Wants(EmgMeasure.Recruitment))
            {
                var peak = window.Summarise(values => values.Max(Math.Abs));
                output.AddOutcome(EmgMeasures.PeakEmg.In(signal.Unit), place, peak, window.Flags);
            }

            if (Wants(EmgMeasure.MedianFrequency))
            {
                var medianHz = window.Summarise(values => PowerSpectrum.Periodogram(values, signal.RateHz).MedianHz());
                output.AddOutcome(EmgMeasures.MedianFrequency, place, medianHz, window.Flags);
                output.Describe($"Median frequency was taken from each repetition's periodogram, in the band {band}.");
            }

            if (bursts is not null)
            {
                AddTiming(trial, signal, window, bursts);
            }
        }
    }

    private void AddActivity(OutcomeKey place, TrialWindow window, string unit)
    {
        output.AddOutcome(EmgMeasures.MeanActivity.In(unit), place, window.Mean, window.Flags);
        output.AddOutcome(EmgMeasures.PeakActivity.In(unit), place, window.Peak, window.Flags);
        output.Describe("Mean activity is the mean of the envelope from the movement's onset to its offset (Getrouw).");
    }

    private void AddCoactivation(OutcomeKey place, TrialWindow first, TrialWindow second, double rateHz)
    {
        var eitherSign = settings.CoactivationPeak == CoactivationPeak.Largest;
        var maxLag = (int)Math.Min(first.Values.Length, settings.MaxLagS * rateHz);
        var (peak, lag) = Coactivation.CrossCorrelation(first.Values, second.Values, maxLag, eitherSign);
        var flags = first.Flags.Concat(second.Flags);
        output.AddOutcome(EmgMeasures.CoactivationPeak, place, peak, flags);
        output.AddOutcome(EmgMeasures.CoactivationLag, place, lag / rateHz, flags);

        var whichPeak = eitherSign ? "largest absolute" : "highest";
        output.Describe($"Coactivation is the {whichPeak} normalised cross-correlation of two envelopes without their means; "
            + "at a positive lag the second muscle comes later (Getrouw).");
    }

    private void AddCocontraction(OutcomeKey place, TrialWindow first, TrialWindow second)
    {
        var percent = Coactivation.CocontractionPercent(first.Values, second.Values);
        output.AddOutcome(EmgMeasures.CocontractionIndex, place, percent, first.Flags.Concat(second.Flags));
        output.Describe("The co-contraction index is twice the area under the lower of two envelopes over the area under both "
            + "(Falconer and Winter 1985).");
    }

    private void AddTiming(Trial trial, Signal signal, TrialWindow window, List<IndexRun> bursts)
    {
        var timing = window.IsComplete ? MuscleTiming.Of(trial, signal, bursts, settings.Onset.LeadS) : MuscleTiming.Unknown;
        var onsetFlags = window.Flags.ToList();
        if (timing.WhyNoOnset is { } reason)
        {
            onsetFlags.Add(reason);
        }

        var place = trial.PlaceOf(signal.Name);
        output.AddOutcome(EmgMeasures.ActivationOnset, place, timing.OnsetS, onsetFlags);
        output.AddOutcome(EmgMeasures.ActiveShare, place, timing.ActivePercent, window.Flags);
        output.Describe(
            $"A muscle counted as active while its rectified EMG, smoothed over 25 ms, stayed {settings.Onset.ThresholdSd} standard "
            + $"deviations above its resting mean for {1000 * settings.Onset.MinDurationS:0} ms or more (after Hodges and Bui 1996).");
    }

    private bool Wants(EmgMeasure measure) => settings.Measures.Count == 0 || settings.Measures.Contains(measure);
}
