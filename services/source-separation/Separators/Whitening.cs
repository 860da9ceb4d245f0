using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>The principal components of centred channels, scaled to unit variance.</summary>
/// <param name="Forward">Components by channels.</param>
/// <param name="Backward">Channels by components.</param>
/// <param name="DependentRows">The channels that take part in a linear dependency.</param>
internal sealed record Whitening(Matrix<double> Forward, Matrix<double> Backward, int Rank, double TotalVariance, int[] DependentRows)
{
    // A direction a millionth as large as the largest is little more than the rounding of single-precision samples.
    private const double SmallestVarianceRatio = 1e-12;

    // Our own limit: a channel that loads less than this on a lost direction has no part in the dependency.
    private const double MinDependentLoading = 1e-3;

    /// <param name="components">The most to keep, or 0 for as many as the rank.</param>
    public static Whitening Fit(SampleBlocks data, int components, Machine machine)
    {
        var covariance = LinearPasses.Covariance(data, machine);
        var decomposition = covariance.Evd(Symmetricity.Symmetric);
        var size = data.Rows;
        var vectors = decomposition.EigenVectors;
        var variances = decomposition.EigenValues.Select(value => value.Real).Reverse().ToArray();
        var rank = variances.Count(variance => variance > SmallestVarianceRatio * variances[0]);
        var kept = components == 0 ? rank : Math.Min(components, rank);

        // An eigenvector's sign is arbitrary. Fixing it lets a seed mean the same start on every processor.
        var signs = vectors.EnumerateColumns().Select(vector => Math.Sign(vector[vector.AbsoluteMaximumIndex()])).ToArray();
        double Loading(int channel, int component) => signs[size - 1 - component] * vectors[channel, size - 1 - component];

        bool IsDependent(int channel) =>
            Enumerable.Range(rank, size - rank).Any(lost => Math.Abs(Loading(channel, lost)) > MinDependentLoading);

        var sds = Array.ConvertAll(variances[..kept], Math.Sqrt);
        var forward = Matrix<double>.Build.Dense(kept, size, (component, channel) => Loading(channel, component) / sds[component]);
        var backward = Matrix<double>.Build.Dense(size, kept, (channel, component) => Loading(channel, component) * sds[component]);
        return new(forward, backward, rank, covariance.Trace(), [.. Enumerable.Range(0, size).Where(IsDependent)]);
    }
}
