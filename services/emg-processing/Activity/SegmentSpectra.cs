using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>The lowest Fourier coefficients of a signal's segments, each without its mean and under a Hann window.</summary>
internal sealed class SegmentSpectra
{
    private readonly double[][] _cosines;
    private readonly double[][] _sines;

    /// <param name="bins">How many frequencies are wanted, from 0 Hz in steps of one period a segment.</param>
    public SegmentSpectra(int length, int bins)
    {
        // Few bins are needed, and a segment's length is seldom a power of two, so plain sums beat a fast transform.
        var window = Window.HannPeriodic(length);
        double[][] Waves(Func<double, double> wave) => [.. Enumerable.Range(0, bins).Select(bin => Wave(wave, bin))];
        double[] Wave(Func<double, double> wave, int bin) =>
            [.. window.Select((weight, at) => weight * wave(Math.Tau * bin * at / length))];
        Length = length;
        _cosines = Waves(Math.Cos);
        _sines = Waves(Math.Sin);
    }

    public int Length { get; }

    public Complex[] Of(ReadOnlySpan<double> segment, bool rectify)
    {
        var centred = segment.ToArray();
        if (rectify)
        {
            TensorPrimitives.Abs<double>(centred, centred);
        }

        TensorPrimitives.Subtract(centred, TensorPrimitives.Average<double>(centred), centred);
        double Along(double[] wave) => TensorPrimitives.Dot<double>(centred, wave);
        return [.. _cosines.Zip(_sines, (cosine, sine) => new Complex(Along(cosine), -Along(sine)))];
    }
}
