using MathNet.Numerics.Distributions;

namespace Biomech.EmgProcessing.Tests.Muscles;

/// <summary>Signals with a known truth, made without any of the product's filters.</summary>
internal static class MadeUpEmg
{
    /// <summary>Noise with a broad peak at 90 Hz, as surface EMG has, whose SD follows the level.</summary>
    public static double[] Muscle(double seconds, double rateHz, int seed, Func<double, double> level)
    {
        var values = new double[(int)(seconds * rateHz)];
        Normal.Samples(new Random(seed), values, 0, 1);
        var radius = Math.Exp(-Math.PI * 120 / rateHz);
        double last = 0, earlier = 0;
        for (var index = 0; index < values.Length; index++)
        {
            var next = values[index] + (2 * radius * Math.Cos(Math.Tau * 90 / rateHz) * last) - (radius * radius * earlier);
            (values[index], earlier, last) = (next - earlier, last, next);
        }

        var sd = Rms(values);
        return [.. values.Select((value, index) => level(index / rateHz) * value / sd)];
    }

    /// <summary>Three harmonics of a mains that is off its frequency, wanders and swells.</summary>
    public static double Hum(double mainsHz, double timeS)
    {
        var phase = (Math.Tau * (mainsHz + 0.04) * timeS) + (0.3 * Math.Sin(0.25 * timeS));
        var size = 1 + (0.1 * Math.Sin(0.3 * timeS));
        return size * (Math.Sin(phase) + (0.4 * Math.Sin((3 * phase) + 1)) + (0.2 * Math.Sin((5 * phase) + 2)));
    }

    /// <summary>P, Q, R, S and T waves of unit power, whose rate and size follow the breath.</summary>
    public static double[] Ecg(int length, double rateHz)
    {
        (double AtS, double SdS, double Height)[] waves =
            [(-0.18, 0.025, 0.12), (-0.025, 0.008, -0.15), (0, 0.009, 1), (0.026, 0.009, -0.3), (0.27, 0.045, 0.25)];
        var values = new double[length];
        for (var beatS = 0.4; beatS < length / rateHz; beatS += 0.83 + (0.05 * Math.Sin(1.5 * beatS)))
        {
            for (var index = Math.Max(0, (int)((beatS - 0.3) * rateHz)); index < Math.Min(length, (beatS + 0.5) * rateHz); index++)
            {
                var size = 1 + (0.1 * Math.Sin(1.5 * beatS));
                values[index] += size * waves.Sum(wave => wave.Height * MuscleBench.Bell((index / rateHz) - beatS, wave.AtS, wave.SdS));
            }
        }

        var rms = Rms(values);
        return Array.ConvertAll(values, value => value / rms);
    }

    public static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
