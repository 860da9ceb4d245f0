using System.Numerics;
using Biomech.Contracts.V1;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;

namespace Biomech.Kinematics.Measures;

/// <summary>Repetitions on 100 points each (Urra).</summary>
internal static class Cycles
{
    public const int Points = 100;

    public static double[] Resample(double[] values, CycleResampling method)
    {
        if (method != CycleResampling.Fourier)
        {
            var spline = CubicSpline.InterpolateNaturalSorted([.. values.Select((_, index) => (double)index)], values);
            return [.. Enumerable.Range(0, Points).Select(point => spline.Interpolate(point * (values.Length - 1.0) / (Points - 1)))];
        }

        var spectrum = Array.ConvertAll(values, value => new Complex(value, 0));
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        var harmonics = Enumerable.Range(1, Math.Min(values.Length, Points) / 2).ToArray();
        double At(int point) => spectrum[0].Real + harmonics.Sum(harmonic => (2 * harmonic == values.Length ? 1 : 2)
            * (spectrum[harmonic] * Complex.FromPolarCoordinates(1, Math.Tau * harmonic * point / Points)).Real);
        return [.. Enumerable.Range(0, Points).Select(point => At(point) / values.Length)];
    }

    /// <summary>The local maxima that stand out from the higher of their two valleys by a share of the curve's range.</summary>
    public static int CountPeaks(double[] curve, double prominenceShare)
    {
        var least = prominenceShare * (curve.Max() - curve.Min());
        double Valley(IEnumerable<double> onwards, double height) =>
            onwards.TakeWhile(value => value <= height).DefaultIfEmpty(height).Min();
        return Enumerable.Range(1, curve.Length - 2).Count(at => curve[at] > curve[at - 1]
            && curve.Skip(at).FirstOrDefault(value => value != curve[at], double.MaxValue) < curve[at]
            && curve[at] - Math.Max(Valley(curve.Take(at).Reverse(), curve[at]), Valley(curve.Skip(at), curve[at])) >= least);
    }
}
