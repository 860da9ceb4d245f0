using System.Numerics;
using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>
/// Weights-adjusted SOBI (Yeredor 2000; Tichavský and Yeredor 2009). What is left of a pair's lagged cross-covariances is explained
/// by leaks between the two sources, by least squares weighted with the inverse of those covariances' own sampling covariance,
/// which follows from autoregressive models of the sources.
/// </summary>
internal static class Wasobi
{
    // The limits here are our own. This many frequencies resolve the sharpest spectra that the models give.
    private const int Frequencies = 2048;
    private const int MostStepsPerWeighting = 30;

    // Between sources of equal spectra the leak is undetermined. A prior that it is small keeps the step bounded.
    private const double LeakPriorWeight = 4;

    // Traces of white noise keep the equations solvable for a pure tone, such as mains.
    private const double WhiteNoiseShare = 1e-6;
    private const double RidgeShare = 1e-9;

    public static Unmixing Fit(Matrix<double>[] covariances, int sampleCount, SourceSeparationSettings settings, Machine machine)
    {
        var (weights, states) = Sobi.Fit(covariances, sampleCount, settings, machine);
        for (var weighting = 0; weighting < settings.Reweightings; weighting++)
        {
            var precisions = PairPrecisions(Autocovariances(Transformed(covariances, weights)), machine);
            var rule = new StoppingRule(settings.Tolerance);
            for (var step = 0; step < Math.Min(MostStepsPerWeighting, settings.MaxIterations); step++)
            {
                machine.Cancellation.ThrowIfCancellationRequested();
                var current = Transformed(covariances, weights);
                var next = Mixing(current, precisions, sampleCount).Solve(weights).NormalizeRows(2);
                var cosines = next.RowProducts(weights);
                var distinct = Sobi.HaveOwnSpectra(Array.ConvertAll(Autocovariances(current), lags => lags[1..]), sampleCount);
                states =
                    [.. states.Select((state, row) => new ComponentState(state.Iterations + 1, Math.Abs(1 - cosines[row]), distinct[row]))];
                weights = next;
                if (rule.IsMet(states))
                {
                    break;
                }
            }
        }

        return new(weights, states);
    }

    private static Matrix<double>[] Transformed(Matrix<double>[] covariances, Matrix<double> weights) =>
        Array.ConvertAll(covariances, covariance => weights.Times(covariance).Times(weights.Transpose()));

    private static double[][] Autocovariances(Matrix<double>[] covariances) =>
        [.. Enumerable.Range(0, covariances[0].RowCount).Select(row => Array.ConvertAll(covariances, covariance => covariance[row, row]))];

    /// <summary>One Gauss step: the identity plus the estimated leak of each source into each other.</summary>
    private static Matrix<double> Mixing(Matrix<double>[] covariances, Matrix<double>[][] precisions, int sampleCount)
    {
        var own = Array.ConvertAll(Autocovariances(covariances), CreateVector.DenseOfArray);
        var mixing = Matrix<double>.Build.DenseIdentity(own.Length);
        var prior = LeakPriorWeight * own.Length / sampleCount;
        for (var first = 0; first < own.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                var cross = CreateVector.DenseOfArray(Array.ConvertAll(covariances, covariance => covariance[first, second]));
                var byFirst = precisions[first][second] * own[first];
                var bySecond = precisions[first][second] * own[second];

                // The normal equations of the two leaks have the matrix [a, b; b, c], and are solved by Cramer's rule.
                var a = (bySecond * own[second]) + prior;
                var b = bySecond * own[first];
                var c = (byFirst * own[first]) + prior;
                var determinant = (a * c) - (b * b);
                var ofSecond = bySecond * cross;
                var ofFirst = byFirst * cross;
                mixing[first, second] = ((c * ofSecond) - (b * ofFirst)) / determinant;
                mixing[second, first] = ((a * ofFirst) - (b * ofSecond)) / determinant;
            }
        }

        return mixing;
    }

    /// <summary>
    /// Cross-covariances at lags s and t covary as the mean over frequency of S₁ S₂ cos(sω) cos(tω), over the sample count.
    /// </summary>
    private static Matrix<double>[][] PairPrecisions(double[][] autocovariances, Machine machine)
    {
        var size = autocovariances[0].Length;
        var angles = Enumerable.Range(0, Frequencies).Select(index => Math.PI * (index + 0.5) / Frequencies).ToArray();
        var cosines = Enumerable.Range(0, (2 * size) - 1).Select(lag => Array.ConvertAll(angles, angle => Math.Cos(lag * angle))).ToArray();
        var spectra = Array.ConvertAll(autocovariances, lags => Spectrum(lags, angles));
        var precisions = new Matrix<double>[spectra.Length][];
        Parallel.For(0, spectra.Length, machine.Parallelism, first =>
        {
            var product = new double[Frequencies];
            precisions[first] = Array.ConvertAll(spectra[..first], second =>
            {
                TensorPrimitives.Multiply<double>(spectra[first], second, product);
                var sums = Array.ConvertAll(cosines, cosine => TensorPrimitives.Dot<double>(product, cosine) / Frequencies);
                var covariance = Matrix<double>.Build.Dense(size, size, (s, t) => (sums[Math.Abs(s - t)] + sums[s + t]) / 2);
                covariance.SetDiagonal(covariance.Diagonal() + (RidgeShare * sums[0]));
                return covariance.Inverse();
            });
        });
        return precisions;
    }

    /// <summary>The spectrum of the autoregressive model that has these autocovariances (Yule-Walker).</summary>
    private static double[] Spectrum(double[] autocovariances, double[] angles)
    {
        var variance = autocovariances[0] * (1 + WhiteNoiseShare);
        var order = autocovariances.Length - 1;
        var lagged = CreateVector.DenseOfArray(autocovariances[1..]);
        var coefficients = Matrix<double>.Build.Dense(order, order, (s, t) => s == t ? variance : autocovariances[Math.Abs(s - t)])
            .Solve(lagged);
        var innovation = variance - (coefficients * lagged);
        return Array.ConvertAll(angles, angle =>
        {
            var delay = Complex.FromPolarCoordinates(1, -angle);
            var predicted = Complex.Zero;
            for (var lag = order - 1; lag >= 0; lag--)
            {
                predicted = (predicted + coefficients[lag]) * delay;
            }

            return innovation / Math.Pow((1 - predicted).Magnitude, 2);
        });
    }
}
