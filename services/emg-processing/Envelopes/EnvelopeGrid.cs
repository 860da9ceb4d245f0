using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>The regular times at which all of a recording's envelopes are kept.</summary>
internal sealed record EnvelopeGrid(double StartS, double RateHz, int Length)
{
    // Our own choices. An envelope that is smoothed this much or more loses nothing at the usual rate.
    private const double UsualRateHz = 200;
    private const double MaxUsualCutoffHz = 10;
    private const double MinUsualMovingMeanS = 0.05;
    private const double SamplesPerCutoffPeriod = 50;

    // The last sample must not be lost to rounding.
    private const double ToleranceSamples = 1e-6;

    public static EnvelopeGrid Spanning(IReadOnlyList<Signal> signals, EnvelopeSettings settings)
    {
        var startS = signals.Min(signal => signal.StartS);
        var lastS = signals.Max(signal => signal.TimeOf(signal.Samples.Length - 1));
        var rateHz = signals.Max(signal => RateOf(signal, settings));
        return new(startS, rateHz, (int)(((lastS - startS) * rateHz) + ToleranceSamples) + 1);
    }

    /// <param name="values">At the signal's own times.</param>
    public double[] Resample(Signal signal, double[] values) =>
        Resampling.Along(values, (StartS - signal.StartS) * signal.RateHz, signal.RateHz / RateHz, Length);

    private static double RateOf(Signal signal, EnvelopeSettings settings)
    {
        if (signal.Kind == SignalKind.Envelope)
        {
            return signal.RateHz;
        }

        var wantedHz = settings switch
        {
            { HasRateHz: true } => settings.RateHz,
            { LowPassHz: > MaxUsualCutoffHz } => SamplesPerCutoffPeriod * settings.LowPassHz,
            { LowPassHz: > 0 } or { MovingMeanS: >= MinUsualMovingMeanS } => UsualRateHz,
            _ => signal.RateHz,
        };
        return Math.Min(wantedHz, signal.RateHz);
    }
}
