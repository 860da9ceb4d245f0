using System.Numerics.Tensors;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>An electrode's raw health, and its level and shape once it is conditioned.</summary>
internal sealed record Electrode(ElectrodeHealth Health, double Rms, double ExcessKurtosis, ElectrodeNoise Noise);

/// <summary>Removes each channel's mean and the amplifier's gain, and filters it.</summary>
internal sealed record ElectrodeConditioning(ArrayFilter Filter, double Gain)
{
    public Electrode[] ApplyInPlace(List<double[]> channels, double rateHz, int threads)
    {
        var health = new ElectrodeHealth[channels.Count];
        Parallel.For(0, channels.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
        {
            health[index] = ElectrodeHealth.Of(channels[index]);
            RemoveOffsetAndGain(channels[index], health[index].Mean);
        });
        ChannelBankFilter.ZeroPhaseInPlace(Filter.Sections, channels, threads);
        Electrode Measured(ElectrodeHealth state, double[] samples) =>
            new(state, Rms(samples), Kurtosis.Excess(samples), ElectrodeNoise.Of(samples, rateHz));
        return [.. health.Zip(channels, Measured)];
    }

    public void RemoveOffsetAndGain(double[] samples, double mean)
    {
        TensorPrimitives.Subtract(samples, mean, samples);
        TensorPrimitives.Multiply(samples, 1 / Gain, samples);
    }

    /// <summary>Of the samples that are there.</summary>
    private static double Rms(double[] samples)
    {
        var squares = TensorPrimitives.SumOfSquares<double>(samples);
        if (!double.IsFinite(squares))
        {
            samples = Array.FindAll(samples, double.IsFinite);
            squares = TensorPrimitives.SumOfSquares<double>(samples);
        }

        return Math.Sqrt(squares / samples.Length);
    }
}
