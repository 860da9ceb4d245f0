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
    /// <summary>The symmetrised covariances at lags from 0.</summary>
    public static Matrix<double>[] LaggedCovariances(SampleBlocks data, int lags, Machine machine) =>
        [.. Enumerable.Range(0, lags + 1).Select(lag => LinearPasses.Covariance(data, machine, lag))
            .Select(one => (one + one.Transpose()) / 2)];

    /// <summary>Sweeps of Jacobi rotations (Cardoso and Souloumiac 1996).</summary>
    public static Unmixing Fit(Matrix<double>[] covariances, int sampleCount, SourceSeparationSettings settings, Machine machine)
    {
        var size = covariances[0].RowCount;
        var matrices = covariances.Skip(1).Select(covariance => covariance.ToRowArrays()).ToArray();
        var weights = Matrix<double>.Build.DenseIdentity(size).ToRowArrays();
        var states = new ComponentState[size];
        var rule = new StoppingRule(settings.Tolerance);
        for (var sweep = 1; sweep <= settings.MaxIterations; sweep++)
        {
            var turns = new double[size];
            for (var first = 0; first < size; first++)
            {
                machine.Cancellation.ThrowIfCancellationRequested();
                for (var second = first + 1; second < size; second++)
                {
                    var (sine, cosine) = Math.SinCos(BestAngle(matrices, first, second));
                    Rotate(weights[first], weights[second], sine, cosine);
                    Array.ForEach(matrices, matrix => RotateSymmetric(matrix, first, second, sine, cosine));
                    turns[first] += 1 - cosine;
                    turns[second] += 1 - cosine;
                }
            }

            var distinct =
                HaveOwnSpectra([.. Enumerable.Range(0, size).Select(row => Array.ConvertAll(matrices, one => one[row][row]))], sampleCount);
            states = [.. turns.Select((turn, row) => new ComponentState(sweep, turn, distinct[row]))];
            if (rule.IsMet(states))
            {
                break;
            }
        }

        return new(Matrix<double>.Build.DenseOfRowArrays(weights), states);
    }

    /// <summary>
    /// Whether each source's autocorrelations, from lag 1, differ from every other's by more than chance. The variance of one is
    /// about (1 + 2 Σ r²) / n (Bartlett 1946), and diagonalising spreads equal spectra apart by the root of their number.
    /// </summary>
    public static bool[] HaveOwnSpectra(double[][] autocorrelations, int sampleCount) => Array.ConvertAll(autocorrelations, own =>
    {
        var variance = (1 + (2 * own.Sum(value => value * value))) / sampleCount;
        var limit = 4 * variance * (own.Length + (2 * autocorrelations.Length));
        return autocorrelations.All(other => other == own || own.Zip(other, (one, two) => (one - two) * (one - two)).Sum() > limit);
    });

    private static double BestAngle(double[][][] matrices, int first, int second)
    {
        var (along, across) = (0.0, 0.0);
        foreach (var matrix in matrices)
        {
            var (difference, coupling) = (matrix[first][first] - matrix[second][second], 2 * matrix[first][second]);
            along += (difference * difference) - (coupling * coupling);
            across += 2 * difference * coupling;
        }

        return Math.Atan2(across, along) / 4;
    }

    private static void RotateSymmetric(double[][] matrix, int first, int second, double sine, double cosine)
    {
        Rotate(matrix[first], matrix[second], sine, cosine);
        foreach (var row in matrix)
        {
            (row[first], row[second]) = ((cosine * row[first]) + (sine * row[second]), (cosine * row[second]) - (sine * row[first]));
        }
    }

    private static void Rotate(double[] first, double[] second, double sine, double cosine)
    {
        for (var index = 0; index < first.Length; index++)
        {
            (first[index], second[index]) =
                ((cosine * first[index]) + (sine * second[index]), (cosine * second[index]) - (sine * first[index]));
        }
    }
}
