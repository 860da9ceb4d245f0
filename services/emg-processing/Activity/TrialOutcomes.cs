using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>Takes the measures that the settings ask for, in each trial.</summary>
internal sealed class TrialOutcomes
{
    private readonly EmgProcessingSettings _settings;
    private readonly IReadOnlyList<EmgChannel> _channels;
    private readonly List<(int First, int Second, string Name)> _pairs;

    public TrialOutcomes(EmgProcessingSettings settings, IReadOnlyList<EmgChannel> channels)
    {
        (_settings, _channels) = (settings, channels);
        var rows = Enumerable.Range(0, channels.Count).OrderBy(row => channels[row].Muscle, StringComparer.Ordinal).ToList();
        _pairs =
        [
            .. from first in rows
               from second in rows
               let name = $"{channels[first].Muscle}/{channels[second].Muscle}"
               where settings.Pairs.Count > 0 ? settings.Pairs.Contains(name) : rows.IndexOf(first) < rows.IndexOf(second)
               select (first, second, name),
        ];
        Output.Warnings.Add(settings.Pairs.Except(_pairs.Select(pair => pair.Name)).Select(name =>
            $"emg-processing.pairs has '{name}', which is not two of this recording's muscles with a slash between them."));
    }

    public StepOutput Output { get; } = new();

    public bool NeedsRawEmg => Wants(EmgMeasure.Recruitment) || Wants(EmgMeasure.MedianFrequency) || Wants(EmgMeasure.Onset);

    /// <param name="windows">One for each channel.</param>
    public void AddFromEnvelopes(Trial trial, IReadOnlyList<TrialWindow> windows, double rateHz)
    {
        if (Wants(EmgMeasure.Duration) && trial.Origin != TrialOrigin.WholeRecording)
        {
            Output.AddOutcome(trial.KeyOf("repetition_duration", "movement", "s"), trial.OffsetS - trial.OnsetS, trial.Flags);
        }

        foreach (var (channel, window) in _channels.Zip(windows).Where(_ => Wants(EmgMeasure.MeanActivity)))
        {
            Output.AddOutcome(trial.KeyOf("mean_activity", channel.Muscle, channel.Unit), window.Measure(Enumerable.Average), window.Flags);
            Output.AddOutcome(trial.KeyOf("peak_activity", channel.Muscle, channel.Unit), window.Measure(Enumerable.Max), window.Flags);
            Output.Describe("Mean activity is the mean of the envelope from the movement's onset to its offset (Getrouw).");
        }

        foreach (var (first, second, name) in _pairs)
        {
            var (x, y) = (windows[first].Values, windows[second].Values);
            var flags = windows[first].Flags.Concat(windows[second].Flags);
            if (Wants(EmgMeasure.Coactivation))
            {
                var eitherSign = _settings.CoactivationPeak == CoactivationPeak.Largest;
                var (peak, lag) = Coactivation.CrossCorrelation(x, y, (int)Math.Min(x.Length, _settings.MaxLagS * rateHz), eitherSign);
                Output.AddOutcome(trial.KeyOf("coactivation_peak", name, ""), peak, flags);
                Output.AddOutcome(trial.KeyOf("coactivation_lag", name, "s"), lag / rateHz, flags);
                Output.Describe(
                    $"Coactivation is the {(eitherSign ? "largest absolute" : "highest")} normalised cross-correlation of two envelopes "
                        + "without their means; at a positive lag the second muscle comes later (Getrouw).");
            }

            if (Wants(EmgMeasure.Cocontraction) && _channels[first].Unit == _channels[second].Unit)
            {
                var percent = x.Length == y.Length ? Coactivation.CocontractionPercent(x, y) : double.NaN;
                Output.AddOutcome(trial.KeyOf("cocontraction_index", name, "%"), percent, flags);
                Output.Describe("The co-contraction index is twice the area under the lower of two envelopes over the area under both "
                    + "(Falconer and Winter 1985).");
            }
        }
    }

    public void AddFromFiltered(IEnumerable<Trial> trials, Signal signal, EmgChannel channel, double[] filtered, string band)
    {
        var bursts = Wants(EmgMeasure.Onset) ? Bursts.Find(filtered, signal.RateHz, _settings.Onset) : null;
        foreach (var trial in trials)
        {
            var window = TrialWindow.Of(trial, signal, signal, filtered, channel.Flags);
            if (Wants(EmgMeasure.Recruitment))
            {
                Output.AddOutcome(
                    trial.KeyOf("peak_emg", signal.Name, signal.Unit),
                    window.Measure(values => values.Max(Math.Abs)),
                    window.Flags);
            }

            if (Wants(EmgMeasure.MedianFrequency))
            {
                var medianHz = window.Measure(values => PowerSpectrum.Periodogram(values, signal.RateHz).MedianHz());
                Output.AddOutcome(trial.KeyOf("median_frequency", signal.Name, "Hz"), medianHz, window.Flags);
                Output.Describe($"Median frequency was taken from each repetition's periodogram, in the band {band}.");
            }

            if (bursts is not null)
            {
                AddTiming(trial, signal, window, bursts);
            }
        }
    }

    private void AddTiming(Trial trial, Signal signal, TrialWindow window, List<IndexRun> bursts)
    {
        var (search, start, end) = (
            signal.IndexAt(trial.OnsetS - _settings.Onset.LeadS),
            signal.IndexAt(trial.OnsetS),
            signal.IndexAt(trial.OffsetS));
        var during = bursts.FindAll(burst => burst.End > start && burst.Start < end);
        string[] reason =
            window.Values.Length == 0 ? []
            : during.Count == 0 ? ["never_active"]
            : during[0].Start <= search ? ["already_active"]
            : [];
        var onsetS = window.Measure(_ => reason.Length == 0 ? signal.TimeOf(during[0].Start) - trial.OnsetS : double.NaN);
        var active = during.Sum(burst => Math.Min(burst.End, end) - Math.Max(burst.Start, start));
        Output.AddOutcome(trial.KeyOf("activation_onset", signal.Name, "s"), onsetS, [.. window.Flags, .. reason]);
        Output.AddOutcome(
            trial.KeyOf("active_share", signal.Name, "%"),
            window.Measure(values => 100.0 * active / values.Length),
            window.Flags);
        Output.Describe(
            $"A muscle counted as active while its rectified EMG, smoothed over 25 ms, stayed {_settings.Onset.ThresholdSd} standard "
            + $"deviations above its resting mean for {1000 * _settings.Onset.MinDurationS:0} ms or more (after Hodges and Bui 1996).");
    }

    private bool Wants(EmgMeasure measure) => _settings.Measures.Count == 0 || _settings.Measures.Contains(measure);
}
