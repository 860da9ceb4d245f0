using System.Numerics;
using Biomech.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>One-sided power density, from 0 Hz to half the sampling rate.</summary>
internal sealed record PowerSpectrum(double[] Density, double StepHz)
{
    private const int MostSegments = 12;

    /// <summary>A periodogram with a rectangular window, padded with zeros to a power of two.</summary>
    public static PowerSpectrum Periodogram(ReadOnlySpan<double> samples, double rateHz)
    {
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(samples.Length, 256))];
        for (var index = 0; index < samples.Length; index++)
        {
            bins[index] = samples[index];
        }

        Fourier.Forward(bins, FourierOptions.NoScaling);
        var density = new double[(bins.Length / 2) + 1];
        for (var bin = 0; bin < density.Length; bin++)
        {
            density[bin] = (bin == 0 || bin == density.Length - 1 ? 1 : 2) * bins[bin].MagnitudeSquared() / (rateHz * samples.Length);
        }

        return new(density, rateHz / bins.Length);
    }

    /// <summary>Welch's estimate from Hann windows of about a second, spread over the signal. Null when no such stretch is whole.</summary>
    public static PowerSpectrum? Welch(double[] samples, double rateHz)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(rateHz, 256));
        var starts = Stretches.Finite(samples)
            .SelectMany(run =>
                Enumerable.Range(0, (run.End.Value - run.Start.Value) / length).Select(step => run.Start.Value + (step * length)))
            .ToList();
        if (starts.Count == 0)
        {
            return null;
        }

        var window = Window.HannPeriodic(length);
        var (count, windowPower) = (Math.Min(starts.Count, MostSegments), window.Average(weight => weight * weight));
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

    /// <summary>The percentage of the power above 20 Hz that stands out, in a narrow line, from the frequencies around it.</summary>
    public double LinePercent(double lineHz)
    {
        double[] Between(double nearHz, double farHz) =>
            [.. Density.Where((_, bin) => Math.Abs((bin * StepHz) - lineHz) is var apart && apart >= nearHz && apart < farHz)];
        var (line, around, total) = (Between(0, 2), Between(2, 8), Density.Skip((int)(20 / StepHz)).Sum());

        // A short recording's spectrum is ragged, and a line must clearly rise above that.
        return line.Length > 0 && around.Length > 0 && total > 0 && line.Max() > 4 * around.Average()
            ? 100 * Math.Max(0, line.Sum() - (line.Length * around.Average())) / total
            : 0;
    }
}
