using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using Biomech.SourceSeparation.Separators;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Tests;

/// <summary>Each kernel, at each vector width, against the plain formula in double precision. Sizes fit no tile or block.</summary>
public class KernelTests
{
    private const int Channels = 7;
    private const int Length = 4999;

    public static MatrixTheoryData<int, SeparationContrast> WidthsAndContrasts =>
        new([128, 256, 512], [SeparationContrast.Tanh, SeparationContrast.Cubic, SeparationContrast.Gaussian]);

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(WidthsAndContrasts))]
    public void FixedPointPass_WithAGap_MatchesTheFormula(int bits, SeparationContrast contrast)
    {
        using var blocks = Data(out var present, gap: true);
        var (machine, weights) = (MachineOf(bits), SmallMatrices.RandomRotation(Channels, new Random(2)));
        var components = weights * present;
        var (g, slope) = contrast switch
        {
            SeparationContrast.Tanh => (components.Map(Math.Tanh), components.Map(y => 1 / Math.Pow(Math.Cosh(y), 2))),
            SeparationContrast.Cubic => (components.Map(y => y * y * y), components.Map(y => 3 * y * y)),
            _ => (components.Map(y => y * Math.Exp(-y * y / 2)), components.Map(y => (1 - (y * y)) * Math.Exp(-y * y / 2))),
        };
        using var pass = new FixedPointPass(blocks, Channels, Nonlinearity.Of(contrast, machine.Width), machine);

        var (products, slopes) = pass.Run(weights);

        AssertClose((g * present.Transpose() / present.ColumnCount).Enumerate(), products.Enumerate(), 1e-5);
        AssertClose(slope.RowSums() / present.ColumnCount, slopes, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void LikelihoodPass_WithAGap_MatchesTheFormula(int bits)
    {
        using var blocks = Data(out var present, gap: true);
        var weights = SmallMatrices.RandomRotation(Channels, new Random(2));
        var (y, count) = (weights * present, present.ColumnCount);
        var slopes = 1 - y.PointwiseTanh().PointwisePower(2);
        using var pass = new LikelihoodPass(blocks, withDerivatives: true, MachineOf(bits));

        var means = pass.Run(weights);

        AssertClose(y.PointwiseCosh().PointwiseLog().RowSums() / count, means.LogCosh, 1e-6);
        AssertClose(y.PointwisePower(4).RowSums() / count, means.FourthPowers, 1e-5);
        AssertClose(slopes.RowSums() / count, means.Slopes, 1e-5);
        AssertClose((y.PointwiseTanh() * y.Transpose() / count).Enumerate(), means.Scores.Enumerate(), 1e-5);
        AssertClose((slopes * y.PointwisePower(2).Transpose() / count).Enumerate(), means.Curvatures.Enumerate(), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void LinearPasses_LaggedCovarianceAndTransform_MatchTheFormula(int bits)
    {
        using var blocks = Data(out var x, gap: false);
        var weights = SmallMatrices.RandomRotation(Channels, new Random(2)).SubMatrix(0, 3, 0, Channels);

        foreach (var lag in (int[])[0, 1, 200])
        {
            var expected = x.SubMatrix(0, Channels, lag, Length - lag) * x.SubMatrix(0, Channels, 0, Length - lag).Transpose() / Length;
            AssertClose(expected.Enumerate(), LinearPasses.Covariance(blocks, MachineOf(bits), lag).Enumerate(), 1e-12);
        }

        LinearPasses.Transform(weights, blocks, blocks, MachineOf(bits));
        AssertClose((weights * x).ToRowMajorArray(), Mixtures.Rows(blocks).SelectMany(row => row), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void FourthMomentPass_WithAGap_MatchesTheFormula(int bits)
    {
        using var blocks = Data(out var present, gap: true);
        using var pass = new FourthMomentPass(blocks, MachineOf(bits));

        foreach (var (first, second) in new[] { (0, 0), (1, 2), (3, 5) })
        {
            var weighted = present.MapIndexed((_, sample, value) => value * present[first, sample] * present[second, sample]);
            IEnumerable<double> Computed(Matrix<double> moments) => moments.EnumerateIndexed()
                .Where(entry => second <= entry.Item1 && entry.Item1 <= entry.Item2).Select(entry => entry.Item3);
            AssertClose(Computed(weighted * present.Transpose() / present.ColumnCount), Computed(pass.Run(first, second)), 1e-5);
        }
    }

    private static Machine MachineOf(int bits) => new(2, CancellationToken.None) { Width = Enum.Parse<VectorWidth>($"Bits{bits}") };

    private static SampleBlocks Data(out Matrix<double> present, bool gap)
    {
        var channels = Mixtures.Peaked(Channels, Length, new Random(1));
        Array.Fill(channels[3], double.NaN, 500, gap ? 300 : 0);
        var blocks = Mixtures.ToBlocks(channels);
        present = Matrix<double>.Build.DenseOfRowArrays(Mixtures.Rows(blocks).Select(row => Array.FindAll(row, double.IsFinite)));
        Assert.Equal(gap ? Length - 300 : Length, present.ColumnCount);
        return blocks;
    }

    private static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.InRange(expected.Zip(actual, (one, other) => Math.Abs(one - other) / (1 + Math.Abs(one)))
            .Select(e => double.IsNaN(e) ? 1 : e).Max(), 0, tolerance);
    }
}
