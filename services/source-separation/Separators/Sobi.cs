using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>
/// Second-order blind identification (Belouchrani et al. 1997): the rotation that makes lagged covariances as diagonal as they
/// can be together. It separates sources whose spectra differ, Gaussian or not.
/// </summary>
internal static class Sobi
{
    // Our own margin over the squared distance that chance gives between equal spectra.
    private const double ChanceMargin = 4;

    /// <summary>The symmetrised covariances at lags from 0.</summary>
    public static Matrix<double>[] LaggedCovariances(SampleBlocks data, int lags, Machine machine) =>
    [
        .. Enumerable.Range(0, lags + 1)
            .Select(lag => LinearPasses.Covariance(data, machine, lag))
            .Select(covariance => (covariance + covariance.Transpose()) / 2),
    ];

    public static Unmixing Fit(Matrix<double>[] covariances, int sampleCount, SourceSeparationSettings settings, Machine machine)
    {
        var size = covariances[0].RowCount;
        var lagged = new JointDiagonaliser(size, covariances.Length - 1);
        for (var lag = 1; lag < covariances.Length; lag++)
        {
            foreach (var (row, column, covariance) in covariances[lag].EnumerateIndexed())
            {
                lagged[row, column][lag - 1] = covariance;
            }
        }

        double[][] Autocorrelations() => [.. Enumerable.Range(0, size).Select(row => lagged[row, row].ToArray())];
        return lagged.Run(() => HaveOwnSpectra(Autocorrelations(), sampleCount), settings, machine);
    }

    /// <summary>
    /// Whether each source's autocorrelations, from lag 1, differ from every other's by more than chance. The variance of one is
    /// about (1 + 2 Σ r²) / n (Bartlett 1946), and diagonalising spreads equal spectra apart by the root of their number.
    /// </summary>
    public static bool[] HaveOwnSpectra(double[][] autocorrelations, int sampleCount) => Array.ConvertAll(autocorrelations, own =>
    {
        var variance = (1 + (2 * own.Sum(value => value * value))) / sampleCount;
        var limit = ChanceMargin * variance * (own.Length + (2 * autocorrelations.Length));
        return autocorrelations.All(other => other == own || SquaredDistance(own, other) > limit);
    });

    private static double SquaredDistance(double[] first, double[] second) => first.Zip(second, (x, y) => (x - y) * (x - y)).Sum();
}
