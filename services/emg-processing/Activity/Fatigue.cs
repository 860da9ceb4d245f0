using System.Numerics.Tensors;
using Biomech.EmgProcessing.Envelopes;
using MathNet.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>The slopes of straight lines through a contraction's consecutive epochs (Merletti et al. 1990).</summary>
/// <param name="RmsPercentPerS">In percent of the epochs' mean RMS.</param>
internal sealed record Fatigue(double MedianHzPerS, double MeanHzPerS, double RmsPercentPerS)
{
    /// <summary>Our own limit: a line through fewer is mostly noise.</summary>
    public const int MinEpochs = 6;

    /// <summary>Of a contraction in which samples are missing.</summary>
    public static Fatigue Unknown { get; } = new(double.NaN, double.NaN, double.NaN);

    public static double Rms(ReadOnlySpan<double> samples) => Math.Sqrt(TensorPrimitives.SumOfSquares(samples) / samples.Length);

    /// <summary>What is left after the last whole epoch is not used.</summary>
    public static Fatigue Of(double[] filtered, double rateHz, double epochS)
    {
        var length = Math.Max(1, (int)Math.Round(epochS * rateHz));
        var epochs = filtered.Chunk(length).Where(epoch => epoch.Length == length).ToList();
        if (epochs.Count < 2)
        {
            return Unknown;
        }

        double[] timesS = [.. epochs.Select((_, index) => index * length / rateHz)];
        double Slope(IEnumerable<double> values) => Fit.Line(timesS, [.. values]).B;

        var spectra = epochs.ConvertAll(epoch => PowerSpectrum.Periodogram(epoch, rateHz));
        var amplitudes = epochs.ConvertAll(epoch => Rms(epoch));
        return new(
            Slope(spectra.Select(spectrum => spectrum.MedianHz())),
            Slope(spectra.Select(spectrum => spectrum.MeanHz())),
            100 * Slope(amplitudes) / amplitudes.Average());
    }
}
