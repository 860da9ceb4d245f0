using System.Numerics;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using Google.Protobuf.Collections;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Gathers the muscles' spectra one at a time, and then records each pair's coherence over all of a task's repetitions.</summary>
internal sealed class CoherenceOutcomes
{
    // A frequency that is a band's edge, but for rounding, belongs to the band.
    private const double ToleranceBins = 1e-6;

    private readonly CoherenceSettings _settings;
    private readonly List<Band> _bands;
    private readonly List<Segment> _segments;
    private readonly Dictionary<int, Muscle> _muscles = [];
    private readonly Dictionary<double, SegmentSpectra> _spectraByRate = [];

    public CoherenceOutcomes(CoherenceSettings settings, IEnumerable<Trial> trials)
    {
        _settings = settings;
        _bands =
        [
            BandOf(EmgMeasures.CoherenceAlpha, "alpha_hz", settings.AlphaHz, [8, 12]),
            BandOf(EmgMeasures.CoherenceBeta, "beta_hz", settings.BetaHz, [15, 30]),
            BandOf(EmgMeasures.CoherenceGamma, "gamma_hz", settings.GammaHz, [31, 45]),
        ];
        _segments =
        [
            .. from trial in trials
               let count = (int)(((trial.OffsetS - trial.OnsetS) / settings.SegmentS) + ToleranceBins)
               from index in Enumerable.Range(0, Math.Max(0, count))
               select new Segment(trial, trial.OnsetS + (index * settings.SegmentS)),
        ];
    }

    /// <param name="row">The muscle's place among the channels.</param>
    public void Add(int row, Signal signal, EmgChannel channel, double[] filtered)
    {
        if (_segments.Count < Coherence.MinSegments)
        {
            return;
        }

        if (!_spectraByRate.TryGetValue(signal.RateHz, out var spectra))
        {
            var length = Math.Max(2, (int)Math.Round(_settings.SegmentS * signal.RateHz));
            spectra = new SegmentSpectra(length, _bands.Max(band => band.LastBin) + 1);
            _spectraByRate[signal.RateHz] = spectra;
        }

        Complex[]? SpectrumOf(Segment segment)
        {
            var first = signal.IndexAt(segment.StartS);
            if (segment.StartS < signal.TimeOf(-1) || first + spectra.Length > filtered.Length)
            {
                return null;
            }

            var spectrum = spectra.Of(filtered.AsSpan(first, spectra.Length), _settings.Rectify);
            return Complex.IsFinite(spectrum[0]) ? spectrum : null;
        }

        _muscles[row] = new Muscle(signal, channel, _segments.ConvertAll(SpectrumOf));
    }

    public void AddTo(StepOutput output, IEnumerable<MusclePair> pairs)
    {
        var measured = pairs.Where(pair => _muscles.ContainsKey(pair.First) && _muscles.ContainsKey(pair.Second)).ToList();
        foreach (var task in _segments.Index().GroupBy(segment => segment.Item.Trial.Labels.AfterTask(segment.Item.Trial.Task)))
        {
            foreach (var pair in measured)
            {
                AddPair(output, pair, [.. task.Select(segment => segment.Index)]);
            }
        }
    }

    private Band BandOf(Measure measure, string setting, RepeatedField<double> givenHz, double[] usualHz)
    {
        if ((givenHz.Count > 0 ? [.. givenHz] : usualHz) is [var lowHz, var highHz])
        {
            var firstBin = (int)Math.Ceiling((lowHz * _settings.SegmentS) - ToleranceBins);
            var lastBin = (int)((highHz * _settings.SegmentS) + ToleranceBins);
            if (lastBin >= firstBin)
            {
                return new Band(measure, lowHz, highHz, firstBin, lastBin);
            }
        }

        throw new BadInputException($"emg-processing.coherence.{setting} must be a lower and a higher frequency, with a multiple of "
            + $"{1 / _settings.SegmentS:0.##} Hz between them. Correct it, or lengthen segment_s.");
    }

    private void AddPair(StepOutput output, MusclePair pair, List<int> ofTask)
    {
        var first = _muscles[pair.First];
        var second = _muscles[pair.Second];
        var whole = ofTask.FindAll(segment => first.Spectra[segment] is not null && second.Spectra[segment] is not null);
        if (whole.Count < Coherence.MinSegments)
        {
            return;
        }

        var spectra = whole.ConvertAll(segment => (first.Spectra[segment]!, second.Spectra[segment]!));
        var trials = whole.Select(segment => _segments[segment].Trial).Distinct<Trial>(ReferenceEqualityComparer.Instance).ToList();
        var flags = trials.SelectMany(trial => trial.Flags.Concat(first.FlagsIn(trial)).Concat(second.FlagsIn(trial))).Distinct().ToList();
        var place = trials[0].PlaceOfSet(pair.Name);
        var nyquistHz = Math.Min(first.Signal.RateHz, second.Signal.RateHz) / 2;
        foreach (var band in _bands.Where(band => band.HighHz < nyquistHz))
        {
            var mean = Enumerable.Range(band.FirstBin, band.LastBin - band.FirstBin + 1).Average(bin => Coherence.At(bin, spectra));
            output.AddOutcome(band.Measure, place, mean, flags);
        }

        output.AddOutcome(EmgMeasures.CoherenceLimit, place, Coherence.ConfidenceLimit(whole.Count), flags);
        output.Describe($"Coherence of the {(_settings.Rectify ? "rectified" : "unrectified")} EMG was taken from Hann windows of "
            + $"{_settings.SegmentS} s without overlap, over all of a task's repetitions, and averaged within "
            + $"{string.Join(", ", _bands.Select(band => $"{band.LowHz}-{band.HighHz} Hz"))} (Halliday et al. 1995).");
    }

    private sealed record Band(Measure Measure, double LowHz, double HighHz, int FirstBin, int LastBin);

    private sealed record Segment(Trial Trial, double StartS);

    /// <param name="Spectra">For each segment; null where samples are missing.</param>
    private sealed record Muscle(Signal Signal, EmgChannel Channel, List<Complex[]?> Spectra)
    {
        public IEnumerable<string> FlagsIn(Trial trial) => Channel.Flags.Concat(Signal.FlagsWithin(trial.OnsetS, trial.OffsetS));
    }
}
