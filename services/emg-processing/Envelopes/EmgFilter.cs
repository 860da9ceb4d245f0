using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>The filters between a muscle's raw EMG and its envelope, for one sampling rate.</summary>
internal sealed class EmgFilter
{
    private readonly double _rateHz;
    private readonly bool _isCausal;
    private readonly List<Biquad> _sections = [];

    /// <exception cref="BadInputException">The edges leave no band.</exception>
    public EmgFilter(EmgFilterSettings settings, double notchHz, double rateHz)
    {
        _rateHz = rateHz;
        _isCausal = settings.Causal;
        var lowHz = settings.HighPassHz;
        var highHz = settings.LowPassHz;
        if (lowHz >= rateHz / 2)
        {
            throw new BadInputException(
                $"emg-processing.filter.high_pass_hz is {lowHz} Hz, but EMG sampled at {rateHz:0.##} Hz holds nothing above its Nyquist "
                + $"frequency of {rateHz / 2:0.##} Hz. Lower it, correct rate_hz, or give processed signals the kind `envelope`.");
        }

        if (highHz > 0 && highHz <= lowHz)
        {
            throw new BadInputException($"emg-processing.filter.low_pass_hz ({highHz} Hz) must be above high_pass_hz ({lowHz} Hz).");
        }

        var hasUpperEdge = Fits(highHz, "filter.low_pass_hz");
        AddBand(settings, hasUpperEdge);
        if (UsesNotch(settings))
        {
            AddNotch(settings, notchHz);
        }

        var upperEdgeHz = hasUpperEdge ? highHz : rateHz / 2;
        Band = $"{lowHz}-{upperEdgeHz:0.#} Hz";
    }

    /// <summary>The frequencies that pass, in words.</summary>
    public string Band { get; }

    /// <summary>The filters that are applied, in words.</summary>
    public List<string> Applied { get; } = [];

    /// <summary>The edges that the sampling rate does not allow.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Whether hum is removed by a notch, which a study that describes one expects, rather than subtracted.</summary>
    public static bool UsesNotch(EmgFilterSettings settings)
    {
        var usual = new EmgFilterSettings();
        var describesNotch = settings.HasNotchHz || settings.NotchWidthHz != usual.NotchWidthHz || settings.NotchOrder != usual.NotchOrder;
        return settings.Hum == HumMethod.Notch || (settings.Hum != HumMethod.Subtract && describesNotch);
    }

    /// <summary>The EMG without its mean, filtered.</summary>
    public double[] Apply(double[] raw)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var sample in raw)
        {
            if (double.IsFinite(sample))
            {
                sum += sample;
                count++;
            }
        }

        var mean = sum / count;
        return Run([.. _sections], Array.ConvertAll(raw, sample => sample - mean));
    }

    /// <summary>The filtered EMG rectified and low-passed, and that again after the moving mean.</summary>
    public (double[] LowPassed, double[] Envelope) Envelope(double[] filtered, EnvelopeSettings settings)
    {
        var sections = Fits(settings.LowPassHz, "envelope.low_pass_hz")
            ? Butterworth.LowPass(settings.LowPassOrder, settings.LowPassHz, _rateHz)
            : [];
        var lowPassed = Run(sections, Array.ConvertAll(filtered, Math.Abs));
        foreach (ref var value in lowPassed.AsSpan())
        {
            // A low-pass undershoots after a burst.
            value = Math.Max(value, 0);
        }

        return (lowPassed, MovingMean.Centred(lowPassed, (int)(settings.MovingMeanS * _rateHz / 2)));
    }

    private double[] Run(Biquad[] sections, double[] values)
    {
        if (sections.Length == 0)
        {
            return values;
        }

        return _isCausal ? SectionFilter.Causal(sections, values) : SectionFilter.ZeroPhase(sections, values);
    }

    private void AddBand(EmgFilterSettings settings, bool hasUpperEdge)
    {
        var lowHz = settings.HighPassHz;
        var highHz = settings.LowPassHz;
        if (lowHz > 0 && hasUpperEdge && settings.HighPassOrder == settings.LowPassOrder)
        {
            var order = settings.HighPassOrder;
            Add(Butterworth.BandPass(order, lowHz, highHz, _rateHz), $"{lowHz}-{highHz} Hz band-pass", order);
            return;
        }

        if (lowHz > 0)
        {
            Add(Butterworth.HighPass(settings.HighPassOrder, lowHz, _rateHz), $"{lowHz} Hz high-pass", settings.HighPassOrder);
        }

        if (hasUpperEdge)
        {
            Add(Butterworth.LowPass(settings.LowPassOrder, highHz, _rateHz), $"{highHz} Hz low-pass", settings.LowPassOrder);
        }
    }

    private void AddNotch(EmgFilterSettings settings, double notchHz)
    {
        var halfWidthHz = Math.Min(settings.NotchWidthHz, notchHz) / 2;
        if (Fits(notchHz + halfWidthHz, "filter.notch_hz"))
        {
            var notch = Butterworth.BandStop(settings.NotchOrder, notchHz - halfWidthHz, notchHz + halfWidthHz, _rateHz);
            Add(notch, $"{notchHz} Hz notch", settings.NotchOrder);
        }
    }

    private void Add(Biquad[] sections, string name, int order)
    {
        _sections.AddRange(sections);
        Applied.Add($"a {name} of order {order}");
    }

    private bool Fits(double edgeHz, string setting)
    {
        if (edgeHz >= _rateHz / 2)
        {
            Warnings.Add($"emg-processing.{setting} ({edgeHz} Hz) is not below the Nyquist frequency of {_rateHz / 2:0.##} Hz, "
                + "so that filter was left out.");
        }

        return edgeHz > 0 && edgeHz < _rateHz / 2;
    }
}
