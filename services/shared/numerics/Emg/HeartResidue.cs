using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Biomech.Numerics.Emg;

/// <summary>What is left of the heart once its QRS complexes are subtracted, which must not pass for bursts. The limits are ours.</summary>
internal sealed class HeartResidue(double[] cleaned, double rateHz, IReadOnlyList<int> beats)
{
    /// <summary>How long the signal is turned down around each beat.</summary>
    public const double DampedS = 0.2;

    private const double SmoothingS = 0.02;
    private const double TypicalQuantile = 0.6;

    // With the smoothing that finds them, a P wave and an ectopic beat last less than this.
    private const double PWaveS = 0.15;
    private const double EctopicBeatS = 0.3;
    private const double LongestPrIntervalS = 0.25;

    private readonly int[] _beats = [.. beats];
    private readonly double[] _heartBand = beats.Count > 0 ? Heartbeat.InHeartBand(cleaned, rateHz) : [];

    public bool HasBeatIn(IndexRun samples)
    {
        var found = Array.BinarySearch(_beats, samples.Start);
        var next = found >= 0 ? found : ~found;
        return next < _beats.Length && _beats[next] < samples.End;
    }

    /// <summary>Whether a rise is a P wave, by its timing, or an ectopic beat, which no template fits, by its slowness.</summary>
    /// <param name="musclePower">The rise's mean square above the heart's band.</param>
    public bool Explains(IndexRun rise, double musclePower)
    {
        if (_beats.Length == 0 || rise.Length >= EctopicBeatS * rateHz)
        {
            return false;
        }

        var isPWave = rise.Length < PWaveS * rateHz && HasBeatIn(new IndexRun(rise.End, rise.Start + (int)(LongestPrIntervalS * rateHz)));
        return isPWave || TensorPrimitives.SumOfSquares<double>(_heartBand.AsSpan(rise.Range)) / rise.Length > musclePower;
    }

    /// <summary>Turns the signal down around each beat, by as much as most beats still rise above their surroundings.</summary>
    public void DampInPlace(double[] filtered)
    {
        var reach = (int)Math.Round(DampedS * rateHz / 2);
        var inside = Array.FindAll(_beats, beat => beat >= reach && beat + reach < filtered.Length);
        if (inside.Length == 0)
        {
            return;
        }

        var power = MovingMean.CentredSquare(filtered, (int)Math.Round(SmoothingS * rateHz / 2));
        var typical = Enumerable.Range(-reach, (2 * reach) + 1)
            .Select(lag => inside.Select(beat => power[beat + lag]).Where(double.IsFinite).Quantile(TypicalQuantile))
            .ToArray();
        var between = Math.Min(typical[0], typical[^1]);
        var gains = Array.ConvertAll(typical, level => level > between && between > 0 ? Math.Sqrt(between / level) : 1);
        foreach (var beat in inside)
        {
            var around = filtered.AsSpan(beat - reach, gains.Length);
            TensorPrimitives.Multiply(around, gains, around);
        }
    }
}
