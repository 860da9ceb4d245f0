using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>What an electrode's raw samples say about it.</summary>
/// <param name="Fingerprint">Equal for channels with the same samples.</param>
internal sealed record ElectrodeHealth(double Mean, bool IsFlat, double MissingPercent, double ClippedPercent, ulong Fingerprint)
{
    // An extreme that recurs less often than this is chance, however short the recording.
    private const int FewestClippedSamples = 5;

    // Our own limit for how much more often than its neighbouring level an extreme must occur.
    private const int MinPileUpRatio = 2;

    // The multiplier of Fibonacci hashing, 2⁶⁴ over the golden ratio, and a rotation that brings high bits down again.
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;
    private const int HashRotation = 23;

    public static ElectrodeHealth Of(double[] samples)
    {
        var hasGaps = !double.IsFinite(TensorPrimitives.Sum<double>(samples));
        var present = hasGaps ? Array.FindAll(samples, double.IsFinite) : samples;
        if (present.Length == 0)
        {
            return new(Mean: 0, IsFlat: false, MissingPercent: 100, ClippedPercent: 0, Fingerprint: 0);
        }

        var lowest = TensorPrimitives.Min<double>(present);
        var highest = TensorPrimitives.Max<double>(present);
        var isFlat = lowest == highest;
        var clipped = isFlat ? 0 : PiledUpAt(lowest, present) + PiledUpAt(highest, present);
        return new(
            TensorPrimitives.Average<double>(present),
            isFlat,
            MissingPercent: 100.0 * (samples.Length - present.Length) / samples.Length,
            ClippedPercent: 100.0 * clipped / present.Length,
            FingerprintOf(samples));
    }

    /// <summary>A coarsely quantised signal repeats its extreme too, but less often than the level next to it.</summary>
    private static int PiledUpAt(double extreme, double[] samples)
    {
        var count = Occurrences(samples, extreme);
        if (count < FewestClippedSamples)
        {
            return 0;
        }

        var neighbour = samples.Where(sample => sample != extreme).MinBy(sample => Math.Abs(sample - extreme));
        return count > MinPileUpRatio * Occurrences(samples, neighbour) ? count : 0;
    }

    // Comparing bits is vectorised, which comparing doubles is not.
    private static int Occurrences(ReadOnlySpan<double> samples, double value) =>
        MemoryMarshal.Cast<double, long>(samples).Count(BitConverter.DoubleToInt64Bits(value));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong FingerprintOf(ReadOnlySpan<double> samples)
    {
        var hash = 0UL;
        foreach (var bits in MemoryMarshal.Cast<double, ulong>(samples))
        {
            hash = (ulong.RotateLeft(hash, HashRotation) ^ bits) * HashMultiplier;
        }

        return hash;
    }
}
