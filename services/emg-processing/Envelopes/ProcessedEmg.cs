using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>One muscle's EMG at each stage from raw to envelope, at its own rate.</summary>
/// <param name="LowPassed">The envelope before its moving mean.</param>
internal sealed record ProcessedEmg(
    Signal Signal, double[] Raw, double[] Filtered, double[] LowPassed, double[] Envelope, BlockPower Power)
{
    // For figures only: about one movement, and an outline as wide as a page.
    private const double DrawnS = 4;
    private const int OutlineStretches = 400;

    public static ProcessedEmg Of(Signal signal, double[] raw, double[] cleaned, EmgFilter filter, EnvelopeSettings settings)
    {
        var filtered = filter.Apply(cleaned);
        var (lowPassed, envelope) = filter.Envelope(filtered, settings);
        return new(signal, raw, filtered, lowPassed, envelope, new BlockPower(filtered, signal.RateHz));
    }

    public Thumbnail DrawOutline() => new(Signal.Name, Signal, Thumbnails.Outline<double>(Filtered, OutlineStretches));

    /// <summary>The stages around the muscle's strongest activity, and the spectrum before and after filtering.</summary>
    public EmgStages DrawStages(bool hasMovingMean)
    {
        var length = Math.Min(Raw.Length, (int)(DrawnS * Signal.RateHz));
        var first = Math.Clamp(Power.StrongestStart - (length / 2), 0, Raw.Length - length);
        Thumbnail Drawn(float[] points) =>
            new() { StartS = Signal.TimeOf(first), EndS = Signal.TimeOf(first + length), Values = { points } };

        var rawSpectrum = PowerSpectrum.Welch(Raw, Signal.RateHz);
        var filteredSpectrum = PowerSpectrum.Welch(Filtered, Signal.RateHz);
        return new EmgStages
        {
            Muscle = Signal.Name,
            Raw = Drawn(Thumbnails.Outline<double>(Raw.AsSpan(first, length))),
            Filtered = Drawn(Thumbnails.Outline<double>(Filtered.AsSpan(first, length))),
            LowPassed = hasMovingMean ? Drawn(Thumbnails.Means(LowPassed.AsSpan(first, length))) : null,
            Envelope = Drawn(Thumbnails.Means(Envelope.AsSpan(first, length))),
            RawSpectrum = { rawSpectrum?.Density.Select(power => (float)power) ?? [] },
            FilteredSpectrum = { filteredSpectrum?.Density.Select(power => (float)power) ?? [] },
            SpectrumStepHz = rawSpectrum?.StepHz ?? 0,
        };
    }
}
