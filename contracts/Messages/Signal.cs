using Biomech.Contracts.Vocabulary;

namespace Biomech.Contracts.V1;

public sealed partial class Signal
{
    /// <summary>Half of this rate covers the band in which surface EMG has most of its power, with 2% for a slow clock.</summary>
    private const double SlowestEmgRateForSpectrumHz = 490;

    /// <summary>Whether raw EMG was sampled too slowly for its frequencies to be measured.</summary>
    public bool IsTooSlowForSpectrum => Kind == SignalKind.Emg && RateHz < SlowestEmgRateForSpectrumHz;

    /// <summary>The time just after the last sample of a regular signal.</summary>
    public double EndS => StartS + (Samples.Length / RateHz);

    public double TimeOf(int index) => StartS + (index / RateHz);

    /// <summary>The first sample at or after a time, kept within 0 to the signal's length.</summary>
    public int IndexAt(double timeS)
    {
        // A time that is a sample's own, but for rounding, must not slip to the next sample.
        const double toleranceSamples = 1e-4;
        return (int)Math.Clamp(Math.Ceiling(((timeS - StartS) * RateHz) - toleranceSamples), 0, Samples.Length);
    }

    /// <summary>The flags that an outcome inherits when it is measured on this stretch of the signal.</summary>
    public IEnumerable<string> FlagsWithin(double startS, double endS) => Gaps
        .Where(gap => gap.StartS < endS && gap.EndS > startS)
        .Select(gap => gap.Flag.Name)
        .Concat(Doubts.Where(doubt => doubt.Overlaps(startS, endS)).Select(doubt => doubt.Flag))
        .Concat(Flags)
        .Distinct();
}

public sealed partial class SignalDoubt
{
    public bool Overlaps(double startS, double endS) => StartS < endS && EndS > startS;
}

public sealed partial class Gap
{
    /// <summary>What a value carries when it is measured across this gap.</summary>
    public Flag Flag => Bridged ? SignalFlags.BridgedGap : SignalFlags.MissingSamples;
}
