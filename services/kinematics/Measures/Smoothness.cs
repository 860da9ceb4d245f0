using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;

namespace Biomech.Kinematics.Measures;

/// <summary>
/// Measures of a speed profile's smoothness (Balasubramanian et al. 2015). Nearer zero is smoother; NaN without movement.
/// </summary>
internal sealed record Smoothness(double SpectralArcLength, double LogJerk)
{
    /// <summary>Smoothness describes one movement. By our own judgement, a longer trial holds many.</summary>
    public const double MaxDurationS = 30;

    // The paper's recommended settings for the spectral arc length.
    private const int PaddingFactor = 16;
    private const double CutoffHz = 10;
    private const double AmplitudeThreshold = 0.05;

    /// <summary>Of the part in which the speed shows movement. Rest before and after would count against it.</summary>
    public static Smoothness OfMovingPart(double[] speed, double rateHz)
    {
        if (MovementMoments.FasterThanRest(speed, TensorPrimitives.Max<double>(speed)) is not { } moving)
        {
            return new(double.NaN, double.NaN);
        }

        var movingSpeed = speed[moving.Range];
        return new(Sparc(movingSpeed, rateHz), LogDimensionlessJerk(movingSpeed, rateHz));
    }

    /// <summary>Spectral arc length.</summary>
    public static double Sparc(double[] speed, double rateHz)
    {
        var magnitudes = MagnitudesUpToCutoff(speed, rateHz);
        var peak = magnitudes.Max();
        bool IsAboveThreshold(double magnitude) => magnitude / peak >= AmplitudeThreshold;
        var first = Array.FindIndex(magnitudes, IsAboveThreshold);
        var last = Array.FindLastIndex(magnitudes, IsAboveThreshold);
        if (last <= first)
        {
            return double.NaN;
        }

        var frequencyStep = 1.0 / (last - first);
        var arcLength = 0.0;
        for (var bin = first; bin < last; bin++)
        {
            arcLength += double.Hypot(frequencyStep, (magnitudes[bin + 1] - magnitudes[bin]) / peak);
        }

        return -arcLength;
    }

    public static double LogDimensionlessJerk(double[] speed, double rateHz)
    {
        var squaredJerk = 0.0;
        for (var index = 1; index < speed.Length - 1; index++)
        {
            var jerk = (speed[index - 1] - (2 * speed[index]) + speed[index + 1]) * rateHz * rateHz;
            squaredJerk += Math.Pow(jerk, 2);
        }

        var durationS = speed.Length / rateHz;
        var scale = Math.Pow(durationS, 3) / Math.Pow(speed.Max(Math.Abs), 2);
        return -Math.Log(scale * squaredJerk / rateHz);
    }

    private static double[] MagnitudesUpToCutoff(double[] speed, double rateHz)
    {
        var spectrum = new Complex[PaddingFactor * BitOperations.RoundUpToPowerOf2((uint)speed.Length)];
        for (var index = 0; index < speed.Length; index++)
        {
            spectrum[index] = speed[index];
        }

        Fourier.Forward(spectrum, FourierOptions.Matlab);
        const double nyquistShare = 0.5;
        var lastBin = (int)(Math.Min(CutoffHz / rateHz, nyquistShare) * spectrum.Length);
        return [.. spectrum.Take(lastBin + 1).Select(bin => bin.Magnitude)];
    }
}
