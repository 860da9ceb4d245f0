using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Biomech.Kinematics.Measures;

/// <summary>
/// Measures of a speed profile's smoothness (Balasubramanian et al. 2015). Nearer zero is smoother; NaN without movement.
/// </summary>
internal static class Smoothness
{
    private const int Padding = 16;
    private const double CutoffHz = 10;
    private const double AmplitudeThreshold = 0.05;

    /// <summary>Spectral arc length.</summary>
    public static double Sparc(double[] speed, double rateHz)
    {
        var spectrum = new Complex[Padding * BitOperations.RoundUpToPowerOf2((uint)speed.Length)];
        speed.Select(value => new Complex(value, 0)).ToArray().CopyTo(spectrum, 0);
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        var magnitudes = spectrum.Take(1 + (int)(Math.Min(CutoffHz / rateHz, 0.5) * spectrum.Length)).Select(bin => bin.Magnitude)
            .ToArray();
        var peak = magnitudes.Max();
        bool Counts(double magnitude) => magnitude / peak >= AmplitudeThreshold;
        var (first, last) = (Array.FindIndex(magnitudes, Counts), Array.FindLastIndex(magnitudes, Counts));
        return last <= first
            ? double.NaN
            : -Enumerable.Range(first, last - first).Sum(
                bin => double.Hypot(1.0 / (last - first), (magnitudes[bin + 1] - magnitudes[bin]) / peak));
    }

    public static double LogDimensionlessJerk(double[] speed, double rateHz)
    {
        var squaredJerk = Enumerable.Range(1, Math.Max(0, speed.Length - 2))
            .Sum(at => Math.Pow((speed[at - 1] - (2 * speed[at]) + speed[at + 1]) * rateHz * rateHz, 2));
        return -Math.Log(Math.Pow(speed.Length / rateHz, 3) / Math.Pow(speed.Max(Math.Abs), 2) * squaredJerk / rateHz);
    }
}
