using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;

namespace Biomech.SourceSeparation.Separators;

/// <summary>
/// JADE (Cardoso and Souloumiac 1993): the rotation of whitened data that makes its fourth-order cumulants, taken as one matrix for
/// each pair of rows, as diagonal as they can be together. It has no random start.
/// </summary>
internal static class Jade
{
    // Memory grows with the fourth power of the components, and a sweep with the fifth.
    private const int MostComponents = 64;

    public static Unmixing Fit(SampleBlocks data, SourceSeparationSettings settings, Machine machine)
    {
        if (data.Rows > MostComponents)
        {
            throw new BadInputException(
                $"JADE is limited to {MostComponents} components, as its time grows with their fifth power, but the array has "
                + $"{data.Rows}. Lower source-separation.components, use fewer channels, or choose another method.");
        }

        var cumulants = Cumulants(data, machine);
        var gaussianLimit = StoppingRule.GaussianLimit(Nonlinearity.Of(SeparationContrast.Cubic, machine.Width), data);
        bool IsNonGaussian(int row) => Math.Abs(ExcessKurtosis(cumulants, row)) > gaussianLimit;
        return cumulants.Run(() => [.. Enumerable.Range(0, data.Rows).Select(IsNonGaussian)], settings, machine);
    }

    private static JointDiagonaliser Cumulants(SampleBlocks data, Machine machine)
    {
        static int Both(bool first, bool second) => first && second ? 1 : 0;

        var cumulants = new JointDiagonaliser(data.Rows, data.Rows * (data.Rows + 1) / 2);
        void SetPairing(int a, int b, int c, int d, double cumulant)
        {
            cumulants[a, b][MatrixOf(c, d)] = cumulants[b, a][MatrixOf(c, d)] = Scale(c, d) * cumulant;
            cumulants[c, d][MatrixOf(a, b)] = cumulants[d, c][MatrixOf(a, b)] = Scale(a, b) * cumulant;
        }

        using var pass = new FourthMomentPass(data, machine);
        foreach (var (i, j) in PairsFrom(0, data.Rows))
        {
            var moments = pass.Run(i, j);
            foreach (var (k, l) in PairsFrom(j, data.Rows))
            {
                // White data have the identity for their covariance.
                var cumulant = moments[k, l] - Both(i == j, k == l) - Both(i == k, j == l) - Both(i == l, j == k);
                SetPairing(i, j, k, l, cumulant);
                SetPairing(i, k, j, l, cumulant);
                SetPairing(i, l, j, k, cumulant);
            }
        }

        return cumulants;
    }

    /// <summary>Two of the cumulant's four indices have been rotated with the matrices, and the weights rotate the other two.</summary>
    private static double ExcessKurtosis(JointDiagonaliser cumulants, int row)
    {
        var weights = cumulants.Weights[row];
        return PairsFrom(0, weights.Length).Sum(pair =>
            Scale(pair.Low, pair.High) * weights[pair.Low] * weights[pair.High] * cumulants[row, row][MatrixOf(pair.Low, pair.High)]);
    }

    private static IEnumerable<(int Low, int High)> PairsFrom(int first, int end) =>
        from low in Enumerable.Range(first, end - first)
        from high in Enumerable.Range(low, end - low)
        select (low, high);

    private static int MatrixOf(int low, int high) => (high * (high + 1) / 2) + low;

    /// <summary>The matrix of two different rows stands for its mirror image too, and so counts twice in a sum of squares.</summary>
    private static double Scale(int low, int high) => low == high ? 1 : Math.Sqrt(2);
}
