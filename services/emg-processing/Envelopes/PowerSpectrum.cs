using System.Numerics;
using Biomech.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>One-sided power density, from 0 Hz to half the sampling rate.</summary>
internal sealed record PowerSpectrum(double[] Density, double StepHz)
{
    // The limits here are our own. A dozen segments show a line clearly, and more would only cost time.
    private const int MostSegments = 12;
    private const int MinTransformLength = 256;

    // A line is set against the frequencies around it. Below the last limit, movement artefact outweighs the EMG.
    private const double LineHalfWidthHz = 2;
    private const double SurroundHalfWidthHz = 8;
    private const double LowestEmgHz = 20;

    // A short recording's spectrum is ragged, and a line must clearly rise above that.
    private const double MinLineOverSurround = 4;

    /// <summary>A periodogram with a rectangular window, padded with zeros to a power of two.</summary>
    public static PowerSpectrum Periodogram(ReadOnlySpan<double> samples, double rateHz)
    {
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(samples.Length, MinTransformLength))];
        for (var index = 0; index < samples.Length; index++)
        {
            bins[index] = samples[index];
        }

        Fourier.Forward(bins, FourierOptions.NoScaling);
        var density = new double[(bins.Length / 2) + 1];
        for (var bin = 0; bin < density.Length; bin++)
        {
            // Every bin but 0 Hz and the Nyquist frequency also stands for its mirror image.
            var sides = bin == 0 || bin == density.Length - 1 ? 1 : 2;
            density[bin] = sides * bins[bin].MagnitudeSquared() / (rateHz * samples.Length);
        }

        return new(density, rateHz / bins.Length);
    }

    /// <summary>Welch's estimate from Hann windows of about a second, spread over the signal. Null when no such stretch is whole.</summary>
    public static PowerSpectrum? Welch(double[] samples, double rateHz)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(rateHz, MinTransformLength));
        var starts = new List<int>();
        foreach (var stretch in Stretches.Finite(samples))
        {
            for (var start = stretch.Start.Value; start + length <= stretch.End.Value; start += length)
            {
                starts.Add(start);
            }
        }

        if (starts.Count == 0)
        {
            return null;
        }

        var window = Window.HannPeriodic(length);
        var windowPower = window.Average(weight => weight * weight);
        var count = Math.Min(starts.Count, MostSegments);
        var density = new double[(length / 2) + 1];
        for (var index = 0; index < count; index++)
        {
            var segment = samples.AsSpan(starts[index * starts.Count / count], length).ToArray();
            var mean = segment.Average();
            var part = Periodogram([.. segment.Select((sample, at) => (sample - mean) * window[at])], rateHz).Density;
            for (var bin = 0; bin < density.Length; bin++)
            {
                density[bin] += part[bin] / (count * windowPower);
            }
        }

        return new(density, rateHz / length);
    }

    /// <summary>Where the cumulative power reaches half of the total. NaN without power.</summary>
    public double MedianHz()
    {
        var remaining = Density.Sum() / 2;
        for (var bin = 0; bin < Density.Length && remaining > 0; bin++)
        {
            if (Density[bin] >= remaining)
            {
                return Math.Max(0, bin - 0.5 + (remaining / Density[bin])) * StepHz;
            }

            remaining -= Density[bin];
        }

        return double.NaN;
    }

    /// <summary>The centre of gravity of the power. NaN without any.</summary>
    public double MeanHz() => StepHz * Density.Select((power, bin) => power * bin).Sum() / Density.Sum();

    /// <summary>The percentage of the power above 20 Hz that stands out, in a narrow line, from the frequencies around it.</summary>
    public double LinePercent(double lineHz)
    {
        double DistanceHz(int bin) => Math.Abs((bin * StepHz) - lineHz);
        var first = Math.Clamp((int)((lineHz - SurroundHalfWidthHz) / StepHz), 0, Density.Length);
        var nearby = new IndexRun(first, Math.Min(Density.Length, first + (int)(2 * SurroundHalfWidthHz / StepHz) + 2)).Indices;
        double[] Between(double nearHz, double farHz) =>
            [.. nearby.Where(bin => DistanceHz(bin) >= nearHz && DistanceHz(bin) < farHz).Select(bin => Density[bin])];

        var line = Between(0, LineHalfWidthHz);
        var surround = Between(LineHalfWidthHz, SurroundHalfWidthHz);
        var total = Density.Skip((int)(LowestEmgHz / StepHz)).Sum();
        var standsOut = line.Length > 0 && surround.Length > 0 && total > 0 && line.Max() > MinLineOverSurround * surround.Average();
        if (!standsOut)
        {
            return 0;
        }

        var excess = line.Sum() - (line.Length * surround.Average());
        return 100 * Math.Max(0, excess) / total;
    }
}
