using System.Numerics;
using Biomech.Contracts.V1;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;

namespace Biomech.Kinematics.Measures;

/// <summary>Repetitions on 100 points each (Urra).</summary>
internal static class Cycles
{
    public const int Points = 100;

    public static double[] Resample(double[] values, CycleResampling method) =>
        method == CycleResampling.Fourier ? ByFourierSeries(values) : BySpline(values);

    /// <summary>A summary, such as the mean, of the cycles' values at each point.</summary>
    public static double[] AtEachPoint(IReadOnlyList<double[]> cycles, Func<IEnumerable<double>, double> summary) =>
        [.. Enumerable.Range(0, Points).Select(point => summary(cycles.Select(cycle => cycle[point])))];

    /// <summary>The local maxima that stand out from the higher of their two valleys by a share of the curve's range.</summary>
    public static int CountPeaks(double[] curve, double prominenceShare)
    {
        var minProminence = prominenceShare * (curve.Max() - curve.Min());
        return Enumerable.Range(1, curve.Length - 2)
            .Count(point => IsLocalMaximum(curve, point) && Prominence(curve, point) >= minProminence);
    }

    /// <summary>A flat top counts once, at its first point.</summary>
    private static bool IsLocalMaximum(double[] curve, int point)
    {
        var height = curve[point];
        var nextLevel = curve.Skip(point).FirstOrDefault(value => value != height, double.MaxValue);
        return curve[point - 1] < height && nextLevel < height;
    }

    private static double Prominence(double[] curve, int peak)
    {
        var height = curve[peak];
        double Valley(IEnumerable<double> onwards) => onwards.TakeWhile(value => value <= height).DefaultIfEmpty(height).Min();
        var valleyBefore = Valley(curve.Take(peak).Reverse());
        var valleyAfter = Valley(curve.Skip(peak));
        return height - Math.Max(valleyBefore, valleyAfter);
    }

    private static double[] BySpline(double[] values)
    {
        var positions = values.Select((_, index) => (double)index).ToArray();
        var spline = CubicSpline.InterpolateNaturalSorted(positions, values);
        var lastPosition = values.Length - 1.0;
        return [.. Enumerable.Range(0, Points).Select(point => spline.Interpolate(point * lastPosition / (Points - 1)))];
    }

    private static double[] ByFourierSeries(double[] values)
    {
        var spectrum = Array.ConvertAll(values, value => new Complex(value, 0));
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        var harmonics = Math.Min(values.Length, Points) / 2;
        var resampled = new double[Points];
        for (var point = 0; point < Points; point++)
        {
            var sum = 0.0;
            for (var harmonic = 1; harmonic <= harmonics; harmonic++)
            {
                // Every harmonic but the Nyquist frequency also stands for its mirror image.
                var weight = 2 * harmonic == values.Length ? 1 : 2;
                var phase = Complex.FromPolarCoordinates(1, Math.Tau * harmonic * point / Points);
                sum += weight * (spectrum[harmonic] * phase).Real;
            }

            resampled[point] = (spectrum[0].Real + sum) / values.Length;
        }

        return resampled;
    }
}
