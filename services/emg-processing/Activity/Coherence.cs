using System.Numerics;
using MathNet.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>Magnitude-squared coherence from segments that do not overlap (Halliday et al. 1995).</summary>
internal static class Coherence
{
    /// <summary>Our own limit. From fewer segments, unrelated muscles pass 0.35 too often to tell anything.</summary>
    public const int MinSegments = 8;

    private const double SignificanceLevel = 0.05;

    /// <param name="segments">The two muscles' spectra in each.</param>
    public static double At(int bin, IEnumerable<(Complex[] First, Complex[] Second)> segments)
    {
        var cross = Complex.Zero;
        var firstPower = 0.0;
        var secondPower = 0.0;
        foreach (var (first, second) in segments)
        {
            cross += first[bin] * Complex.Conjugate(second[bin]);
            firstPower += first[bin].MagnitudeSquared();
            secondPower += second[bin].MagnitudeSquared();
        }

        return cross.MagnitudeSquared() / (firstPower * secondPower);
    }

    /// <summary>What unrelated signals stay below at 95% of the frequencies.</summary>
    public static double ConfidenceLimit(int segments) => 1 - Math.Pow(SignificanceLevel, 1.0 / (segments - 1));
}
