using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using Biomech.SourceSeparation.Separators;
using MathNet.Numerics.Distributions;

namespace Biomech.SourceSeparation.Tests;

/// <summary>Known sources, random mixtures of them, and how well they come back.</summary>
internal static class Mixtures
{
    public static double[][] Draw(int count, int length, Func<double> sample) =>
        [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, length).Select(_ => sample()).ToArray())];

    public static double[][] Peaked(int count, int length, Random random) => Draw(count, length, () => Laplace.Sample(random, 0, 1));

    public static double[][] Gaussian(int count, int length, Random random) => Draw(count, length, () => Normal.Sample(random, 0, 1));

    /// <summary>Gaussian noise through resonators of different pitch, which only second-order methods can separate.</summary>
    public static double[][] Resonant(int count, int length, Random random)
    {
        var sources = Gaussian(count, length, random);
        foreach (var (index, source) in sources.Index())
        {
            var pull = 2 * 0.98 * Math.Cos(0.3 + (0.1 * index));
            for (var sample = 2; sample < length; sample++)
            {
                source[sample] += (pull * source[sample - 1]) - (0.98 * 0.98 * source[sample - 2]);
            }
        }

        return sources;
    }

    public static double[][] Mix(double[][] sources, int channels, Random random, double noise = 0)
    {
        var mixed = Draw(channels, sources[0].Length, () => noise == 0 ? 0 : Normal.Sample(random, 0, noise));
        foreach (var (channel, source) in mixed.SelectMany(channel => sources.Select(source => (channel, source))))
        {
            TensorPrimitives.MultiplyAdd(source, Normal.Sample(random, 0, 1), channel, channel);
        }

        return mixed;
    }

    public static SampleBlocks ToBlocks(double[][] channels)
    {
        var blocks = new SampleBlocks(channels.Length, channels[0].Length);
        foreach (var (row, channel) in channels.Index())
        {
            blocks.Write(row, Array.ConvertAll(channel, value => (float)value));
        }

        blocks.Centre();
        return blocks;
    }

    public static double[][] Rows(SampleBlocks blocks) => [.. Enumerable.Range(0, blocks.Rows).Select(row =>
    {
        var samples = new float[blocks.Length];
        blocks.Read(row, samples);
        return Array.ConvertAll(samples, value => (double)value);
    })];

    public static (SeparatedSources Result, double[][] Signals) Separate(
        double[][] channels, SourceSeparationSettings settings, Machine machine = null)
    {
        using var blocks = ToBlocks(channels);
        return (Separation.RunInPlace(blocks, settings, machine ?? new Machine(2, CancellationToken.None)).Sources, Rows(blocks));
    }

    /// <summary>The |r| between the worst recovered source and its best estimate.</summary>
    public static double WorstMatch(double[][] truth, double[][] estimates) =>
        truth.Min(source => estimates.Max(estimate => Math.Abs(MathNet.Numerics.Statistics.Correlation.Pearson(source, estimate))));
}
