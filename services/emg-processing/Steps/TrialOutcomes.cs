using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Envelopes;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Records the measures that the settings ask for, in each trial.</summary>
internal sealed class TrialOutcomes(
    EmgProcessingSettings settings, IReadOnlyList<EmgChannel> channels, IReadOnlyList<MusclePair> pairs, StepOutput output)
{
    private static readonly EmgMeasure[] OfEnvelopes =
        [EmgMeasure.MeanActivity, EmgMeasure.Coactivation, EmgMeasure.Cocontraction, EmgMeasure.Duration];

    public bool NeedsRawEmg => settings.Measures.Count == 0 || settings.Measures.Except(OfEnvelopes).Any();

    public bool Wants(EmgMeasure measure) => settings.Measures.Count == 0 || settings.Measures.Contains(measure);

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
        foreach (var trial in trials)
        {
            var place = trial.PlaceOf(signal.Name);
            var window = TrialWindow.Of(trial, signal, signal, filtered, channel.Flags);
            var forSpectrum = signal.IsTooSlowForSpectrum ? window with { Flags = [.. window.Flags, SignalFlags.LowRate] } : window;
            if (Wants(EmgMeasure.Recruitment))
            {
                var peak = window.Summarise(values => values.Max(Math.Abs));
                output.AddOutcome(EmgMeasures.PeakEmg.In(signal.Unit), place, peak, window.Flags);
            }

            if (Wants(EmgMeasure.Amplitude))
            {
                AddAmplitude(place, window, signal);
            }

            if (Wants(EmgMeasure.MedianFrequency) || Wants(EmgMeasure.MeanFrequency))
            {
                AddFrequencies(place, forSpectrum, signal.RateHz, band);
            }

            // A recording without events is no single contraction, unless the study asks for this measure by name.
            var isContraction = trial.Origin != TrialOrigin.WholeRecording || settings.Measures.Count > 0;
            if (Wants(EmgMeasure.Fatigue) && isContraction && trial.OffsetS - trial.OnsetS >= Fatigue.MinEpochs * settings.FatigueEpochS)
            {
                AddFatigue(place, forSpectrum, signal.RateHz);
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

    private void AddAmplitude(OutcomeKey place, TrialWindow window, Signal signal)
    {
        var rms = window.Summarise(values => Fatigue.Rms(values));
        var integral = window.Summarise(values => values.Sum(Math.Abs) / signal.RateHz);
        output.AddOutcome(EmgMeasures.RmsAmplitude.In(signal.Unit), place, rms, window.Flags);
        output.AddOutcome(EmgMeasures.IntegratedEmg.In(signal.Unit), place, integral, window.Flags);
        output.Describe("RMS amplitude and integrated EMG were taken from the filtered EMG of each repetition, without normalising.");
    }

    private void AddFrequencies(OutcomeKey place, TrialWindow window, double rateHz, string band)
    {
        var spectrum = window.IsComplete ? PowerSpectrum.Periodogram(window.Values, rateHz) : null;
        if (Wants(EmgMeasure.MedianFrequency))
        {
            output.AddOutcome(EmgMeasures.MedianFrequency, place, spectrum?.MedianHz() ?? double.NaN, window.Flags);
            output.Describe($"Median frequency was taken from each repetition's periodogram, in the band {band}.");
        }

        if (Wants(EmgMeasure.MeanFrequency))
        {
            output.AddOutcome(EmgMeasures.MeanFrequency, place, spectrum?.MeanHz() ?? double.NaN, window.Flags);
            output.Describe($"Mean frequency was taken from each repetition's periodogram, in the band {band}.");
        }
    }

    private void AddFatigue(OutcomeKey place, TrialWindow window, double rateHz)
    {
        var fatigue = Fatigue.Of(window.Values, rateHz, settings.FatigueEpochS);
        output.AddOutcome(EmgMeasures.FatigueMedianFrequency, place, fatigue.MedianHzPerS, window.Flags);
        output.AddOutcome(EmgMeasures.FatigueMeanFrequency, place, fatigue.MeanHzPerS, window.Flags);
        output.AddOutcome(EmgMeasures.FatigueRms, place, fatigue.RmsPercentPerS, window.Flags);
        output.Describe($"Fatigue slopes are those of straight lines through a contraction's epochs of {settings.FatigueEpochS} s "
            + "(Merletti et al. 1990).");
    }
}
