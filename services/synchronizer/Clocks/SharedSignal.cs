using System.Numerics;
using Biomech.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Finds the shift between two records of one quantity, sampled at one rate, by cross-correlation.</summary>
internal static class SharedSignal
{
    private const double LeastCorrelation = 0.6;

    /// <summary>
    /// Pairs of fractional indices at which the two show the same moment: one for each quarter of the overlap that has a clear
    /// match, else one for the whole. None when the best match is weak or has a rival, as a periodic signal's does.
    /// </summary>
    /// <param name="maxDrift">As a fraction.</param>
    public static List<(double Own, double First)> Match(double[] own, double[] first, double maxDrift)
    {
        var shortest = Math.Min(own.Length, first.Length) / 2;
        if (Peak(own, first, shortest - own.Length, first.Length - shortest, shortest) is not { } whole)
        {
            return [];
        }

        var lag = (int)Math.Round(whole);
        var overlap = new IndexRun(Math.Max(0, -lag), Math.Min(own.Length, first.Length - lag));
        var (length, reach) = (overlap.Length / 4, 3 + (int)(overlap.Length * maxDrift));
        var pairs = new List<(double, double)>();
        for (var part = 0; part < 4 && length > 100; part++)
        {
            var start = overlap.Start + (part * length);
            var piece = own[start..(start + length)];
            if (Peak(piece, first, start + lag - reach, start + lag + reach, length / 2) is { } found)
            {
                pairs.Add((start + CentreOfChange(piece), found + CentreOfChange(piece)));
            }
        }

        return pairs.Count > 1 ? pairs : [(overlap.Start, overlap.Start + whole)];
    }

    /// <summary>The place for which a piece's lag holds: steep parts decide it.</summary>
    private static double CentreOfChange(double[] values)
    {
        var weights = values.Zip(values.Skip(1), (before, after) => double.IsFinite(after - before) ? Math.Pow(after - before, 2) : 0)
            .ToArray();
        return weights.Select((weight, index) => weight * (index + 0.5)).Sum() / weights.Sum();
    }

    /// <summary>The lag at which own[i] best matches first[i + lag], by Pearson's r over the samples that both have.</summary>
    private static double? Peak(double[] own, double[] first, int fromLag, int toLag, int leastOverlap)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)(own.Length + first.Length + 2 + Math.Max(0, toLag - first.Length)));
        var (x, y) = (PowerSpectra(own, size), PowerSpectra(first, size));
        var (count, sumX, sumY) = (Correlate(x[0], y[0]), Correlate(x[1], y[0]), Correlate(x[0], y[1]));
        var (sumXx, sumYy, sumXy) = (Correlate(x[2], y[0]), Correlate(x[0], y[2]), Correlate(x[1], y[1]));
        var r = Enumerable.Range(fromLag, Math.Max(0, toLag - fromLag + 1)).Select(lag => ((lag % size) + size) % size).Select(at =>
        {
            var spread = (sumXx[at] - (sumX[at] * sumX[at] / count[at])) * (sumYy[at] - (sumY[at] * sumY[at] / count[at]));
            return count[at] > leastOverlap - 0.5 && spread > 0 ? (sumXy[at] - (sumX[at] * sumY[at] / count[at])) / Math.Sqrt(spread) : 0;
        }).ToArray();
        var best = r.Length < 3 ? 0 : Array.IndexOf(r, r.Max());
        if (best == 0 || best == r.Length - 1 || r[best] < LeastCorrelation)
        {
            return null;
        }

        var rivalLevel = r[best] - Math.Max(0.01, 0.25 * (1 - r[best]));
        return new IndexRun(0, r.Length).Where(at => r[at] > rivalLevel).Count > 1
            ? null
            : fromLag + best + (0.5 * (r[best - 1] - r[best + 1]) / (r[best - 1] - (2 * r[best]) + r[best + 1]));
    }

    /// <summary>The spectra of the centred signal to the powers 0, 1 and 2, with missing samples as zeros.</summary>
    private static Complex[][] PowerSpectra(double[] values, int size)
    {
        var mean = values.Where(double.IsFinite).DefaultIfEmpty().Average();
        return [.. Enumerable.Range(0, 3).Select(power =>
        {
            var spectrum = new Complex[size];
            for (var index = 0; index < values.Length; index++)
            {
                spectrum[index] = double.IsFinite(values[index]) ? Math.Pow(values[index] - mean, power) : 0;
            }

            Fourier.Forward(spectrum, FourierOptions.Matlab);
            return spectrum;
        })];
    }

    private static double[] Correlate(Complex[] x, Complex[] y)
    {
        var product = x.Zip(y, (left, right) => Complex.Conjugate(left) * right).ToArray();
        Fourier.Inverse(product, FourierOptions.Matlab);
        return [.. product.Select(value => value.Real)];
    }
}
