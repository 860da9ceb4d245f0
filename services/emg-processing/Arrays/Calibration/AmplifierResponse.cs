using System.Numerics;
using Biomech.Contracts;
using Biomech.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Arrays.Calibration;

internal sealed record ResponsePoint(double FrequencyHz, double GainDb, double PhaseDeg)
{
    public double DelayS => Math.Abs(PhaseDeg) / (360 * FrequencyHz);
}

/// <summary>An amplifier channel's response to a sweep. A corner that the sweep did not reach is NaN.</summary>
internal sealed record AmplifierResponse(IReadOnlyList<ResponsePoint> Points, double LowCornerHz, double HighCornerHz, double MeanGainDb)
{
    private const int Segments = 8;
    private const int FewestSamples = 144;

    // Where the sweep put less power than this share of its typical level, the ratio of spectra is mostly leakage and noise.
    private const double SmallestPowerShare = 1e-3;

    public double MeanGain => Math.Pow(10, MeanGainDb / 20);

    /// <summary>H = Pyx / Pxx from Welch spectra of eight Hamming segments that overlap by half.</summary>
    /// <param name="attenuation">The ratio of the attenuator between the recorded input and the amplifier, which is divided out.</param>
    public static AmplifierResponse Estimate(double[] input, double[] output, double rateHz, double attenuation, string place)
    {
        if (input.Length != output.Length || input.Length < FewestSamples || !input.Concat(output).All(double.IsFinite))
        {
            throw new BadInputException(
                $"{place}: the sweep and the response must be equally long, without gaps, and of {FewestSamples} samples at least.");
        }

        var hop = input.Length / (Segments + 1);
        var window = Window.Hamming(2 * hop);
        var (power, cross) = (new double[hop], new Complex[hop]);
        for (var start = 0; start < Segments * hop; start += hop)
        {
            var (x, y) = (Spectrum(input, start, window), Spectrum(output, start, window));
            for (var bin = 1; bin < hop; bin++)
            {
                power[bin] += x[bin].MagnitudeSquared();
                cross[bin] += y[bin] * Complex.Conjugate(x[bin]);
            }
        }

        var floor = SmallestPowerShare * power.Average();
        var points = Enumerable.Range(1, hop - 1).Where(bin => power[bin] > floor && cross[bin] != 0).Select(bin => new ResponsePoint(
            bin * rateHz / window.Length,
            20 * Math.Log10(cross[bin].Magnitude / power[bin] / attenuation),
            double.RadiansToDegrees(cross[bin].Phase))).ToList();
        if (points.Count == 0)
        {
            throw new BadInputException($"{place}: the sweep or the response is constant; check which columns hold them.");
        }

        // The pass band's level is taken a little below the highest bin, so that one noisy bin does not move the corners.
        var cornerDb = points.Select(point => point.GainDb).Quantile(0.9) - (10 * Math.Log10(2));
        var (first, last) = (points.FindIndex(point => point.GainDb >= cornerDb), points.FindLastIndex(point => point.GainDb >= cornerDb));
        return new(
            Unwrapped(points, anchorHz: Math.Sqrt(points[first].FrequencyHz * points[last].FrequencyHz)),
            first > 0 ? Crossing(points[first - 1], points[first], cornerDb) : double.NaN,
            last < points.Count - 1 ? Crossing(points[last + 1], points[last], cornerDb) : double.NaN,
            points[first..(last + 1)].Average(point => point.GainDb));
    }

    /// <summary>
    /// A lag beyond half a turn would pass for a lead, and give too short a delay. The turns are counted from the middle of the pass
    /// band, where the phase of a band-pass is near zero.
    /// </summary>
    private static List<ResponsePoint> Unwrapped(List<ResponsePoint> points, double anchorHz)
    {
        var phasesDeg = Differences.UnwrapDegrees([.. points.Select(point => point.PhaseDeg)]);
        var anchor = points.Index().MinBy(point => Math.Abs(point.Item.FrequencyHz - anchorHz)).Index;
        var turnsDeg = phasesDeg[anchor] - points[anchor].PhaseDeg;
        return [.. points.Zip(phasesDeg, (point, phaseDeg) => point with { PhaseDeg = phaseDeg - turnsDeg })];
    }

    private static double Crossing(ResponsePoint below, ResponsePoint above, double gainDb) =>
        double.Lerp(below.FrequencyHz, above.FrequencyHz, (gainDb - below.GainDb) / (above.GainDb - below.GainDb));

    private static Complex[] Spectrum(double[] signal, int start, double[] window)
    {
        var segment = signal[start..(start + window.Length)];
        var mean = segment.Average();
        var spectrum = segment.Select((value, index) => new Complex((value - mean) * window[index], 0)).ToArray();
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        return spectrum;
    }
}
