using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Pearson's r of x[i] with y[i + lag] at many lags at once, each over the samples that both have.</summary>
internal static class SlidingCorrelation
{
    /// <summary>One r for each lag from the first to the last. It is 0 where the overlap is too short or constant.</summary>
    public static double[] Of(double[] x, double[] y, int fromLag, int toLag, int minOverlap)
    {
        // Long enough that no lag wraps round.
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)(x.Length + y.Length + 2 + Math.Max(0, toLag - y.Length)));
        var ofX = Spectra.Of(x, size);
        var ofY = Spectra.Of(y, size);
        var count = Correlate(ofX.Presence, ofY.Presence);
        var sumX = Correlate(ofX.Values, ofY.Presence);
        var sumY = Correlate(ofX.Presence, ofY.Values);
        var sumXx = Correlate(ofX.Squares, ofY.Presence);
        var sumYy = Correlate(ofX.Presence, ofY.Squares);
        var sumXy = Correlate(ofX.Values, ofY.Values);

        var r = new double[Math.Max(0, toLag - fromLag + 1)];
        for (var lag = fromLag; lag <= toLag; lag++)
        {
            var at = ((lag % size) + size) % size;
            var squaresX = sumXx[at] - (sumX[at] * sumX[at] / count[at]);
            var squaresY = sumYy[at] - (sumY[at] * sumY[at] / count[at]);
            var products = sumXy[at] - (sumX[at] * sumY[at] / count[at]);

            // The transforms leave the count a little off its whole number.
            var overlapsEnough = count[at] > minOverlap - 0.5;
            if (overlapsEnough && squaresX * squaresY > 0)
            {
                r[lag - fromLag] = products / Math.Sqrt(squaresX * squaresY);
            }
        }

        return r;
    }

    private static double[] Correlate(Complex[] x, Complex[] y)
    {
        var product = x.Zip(y, (left, right) => Complex.Conjugate(left) * right).ToArray();
        Fourier.Inverse(product, FourierOptions.Matlab);
        return Array.ConvertAll(product, value => value.Real);
    }

    /// <summary>The spectra of a centred signal to the powers 0, 1 and 2, with missing samples as zeros.</summary>
    private sealed record Spectra(Complex[] Presence, Complex[] Values, Complex[] Squares)
    {
        public static Spectra Of(double[] values, int size)
        {
            var mean = values.Where(double.IsFinite).DefaultIfEmpty().Average();
            Complex[] OfPower(int power)
            {
                var spectrum = new Complex[size];
                for (var index = 0; index < values.Length; index++)
                {
                    if (double.IsFinite(values[index]))
                    {
                        spectrum[index] = Math.Pow(values[index] - mean, power);
                    }
                }

                Fourier.Forward(spectrum, FourierOptions.Matlab);
                return spectrum;
            }

            return new(OfPower(0), OfPower(1), OfPower(2));
        }
    }
}
