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
    // As in MATLAB's estimate of a transfer function.
    private const int Segments = 8;

    // Our own limit, which leaves 16 frequency bins.
    private const int FewestSamples = 16 * (Segments + 1);

    // The pass band's level is taken a little below the highest bin, so that one noisy bin does not move the corners.
    private const double PassBandQuantile = 0.9;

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

        var points = TransferFunction(input, output, rateHz, attenuation);
        if (points.Count == 0)
        {
            throw new BadInputException($"{place}: the sweep or the response is constant; check which columns hold them.");
        }

        var halfPowerDb = 10 * Math.Log10(2);
        var cornerDb = points.Select(point => point.GainDb).Quantile(PassBandQuantile) - halfPowerDb;
        var first = points.FindIndex(point => point.GainDb >= cornerDb);
        var last = points.FindLastIndex(point => point.GainDb >= cornerDb);
        var lowCornerHz = first > 0 ? Crossing(points[first - 1], points[first], cornerDb) : double.NaN;
        var highCornerHz = last < points.Count - 1 ? Crossing(points[last + 1], points[last], cornerDb) : double.NaN;
        var middleHz = Math.Sqrt(points[first].FrequencyHz * points[last].FrequencyHz);
        var meanGainDb = points[first..(last + 1)].Average(point => point.GainDb);
        return new(Unwrapped(points, middleHz), lowCornerHz, highCornerHz, meanGainDb);
    }

    /// <summary>At each frequency that the sweep reached.</summary>
    private static List<ResponsePoint> TransferFunction(double[] input, double[] output, double rateHz, double attenuation)
    {
        var hop = input.Length / (Segments + 1);
        var window = Window.Hamming(2 * hop);
        var power = new double[hop];
        var cross = new Complex[hop];
        for (var start = 0; start < Segments * hop; start += hop)
        {
            var ofInput = Spectrum(input, start, window);
            var ofOutput = Spectrum(output, start, window);
            for (var bin = 1; bin < hop; bin++)
            {
                power[bin] += ofInput[bin].MagnitudeSquared();
                cross[bin] += ofOutput[bin] * Complex.Conjugate(ofInput[bin]);
            }
        }

        var floor = SmallestPowerShare * power.Average();
        var points =
            from bin in Enumerable.Range(1, hop - 1)
            where power[bin] > floor && cross[bin] != 0
            let gain = cross[bin].Magnitude / power[bin] / attenuation
            select new ResponsePoint(bin * rateHz / window.Length, 20 * Math.Log10(gain), double.RadiansToDegrees(cross[bin].Phase));
        return [.. points];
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
