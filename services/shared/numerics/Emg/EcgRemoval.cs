using System.Numerics.Tensors;
using Biomech.Numerics.Filters;
using MathNet.Numerics;

namespace Biomech.Numerics.Emg;

/// <summary>
/// Subtracts the mean QRS complex from each beat, fitted in size and timing. The slower P and T waves are left to the high-pass.
/// The limits are our own.
/// </summary>
public static class EcgRemoval
{
    private const double ReachS = 0.1;
    private const double TaperedShare = 0.4;
    private const double MuscleBandLowHz = 60;

    // The complex changes with posture, so it is averaged over about this many neighbours.
    private const int BeatsInTemplate = 40;

    // In a burst the fit is mostly noise, which these keep small.
    private const double MaxSizeChange = 0.4;
    private const double MaxShiftS = 0.004;

    /// <summary>Without beats the signal itself is returned.</summary>
    public static double[] Subtract(double[] raw, double rateHz, IReadOnlyList<int> beats)
    {
        if (beats.Count == 0)
        {
            return raw;
        }

        var reach = (int)(ReachS * rateHz);
        var band = Heartbeat.InHeartBand(raw, rateHz);
        var muscle = SectionFilter.ZeroPhase(Butterworth.HighPass(2, MuscleBandLowHz, rateHz), raw);
        var spans = beats.Where(beat => beat >= reach && beat + reach < raw.Length)
            .Select(beat => (beat - reach)..(beat + reach + 1))
            .Where(span => double.IsFinite(TensorPrimitives.Sum<double>(raw.AsSpan(span))))
            .ToArray();
        var cleaned = raw.ToArray();
        var groups = (int)Math.Ceiling(spans.Length / (double)BeatsInTemplate);
        for (var group = 0; group < groups; group++)
        {
            var neighbours = spans[Thumbnails.Stretch(spans.Length, group, groups)];
            var weights = Array.ConvertAll(neighbours, span => 1 / TensorPrimitives.SumOfSquares<double>(muscle.AsSpan(span)));
            var template = Tapered(WeightedMean(raw, neighbours, weights));
            var slope = SlopeOf(template);
            var inBand = WeightedMean(band, neighbours, weights);
            var slopeInBand = SlopeOf(inBand);
            foreach (var span in neighbours)
            {
                var size = Math.Clamp(Projection(band.AsSpan(span), inBand), 1 - MaxSizeChange, 1 + MaxSizeChange);
                var shift = Math.Clamp(Projection(band.AsSpan(span), slopeInBand), -MaxShiftS * rateHz, MaxShiftS * rateHz);
                var beat = cleaned.AsSpan(span);
                TensorPrimitives.MultiplyAdd(template, -size, beat, beat);
                TensorPrimitives.MultiplyAdd(slope, -shift, beat, beat);
            }
        }

        return cleaned;
    }

    private static double Projection(ReadOnlySpan<double> values, double[] onto) =>
        TensorPrimitives.Dot(values, onto) / TensorPrimitives.SumOfSquares<double>(onto);

    private static double[] WeightedMean(double[] signal, Range[] spans, double[] weights)
    {
        var total = weights.Sum();
        var mean = new double[spans[0].End.Value - spans[0].Start.Value];
        foreach (var (span, weight) in spans.Zip(weights))
        {
            TensorPrimitives.MultiplyAdd(signal.AsSpan(span), weight / total, mean, mean);
        }

        return mean;
    }

    /// <summary>Brought to zero at both ends, so that subtracting it leaves no step.</summary>
    private static double[] Tapered(double[] complex)
    {
        var edge = Math.Max(1, (int)(TaperedShare * complex.Length / 4));
        var first = complex[..edge].Average();
        var last = complex[^edge..].Average();
        var taper = Window.Tukey(complex.Length, TaperedShare);
        return [.. complex.Select((value, at) => taper[at] * (value - double.Lerp(first, last, at / (complex.Length - 1.0))))];
    }

    private static double[] SlopeOf(double[] values) =>
        [.. values.Select((_, at) => (values[Math.Min(at + 1, values.Length - 1)] - values[Math.Max(at - 1, 0)]) / 2)];
}
