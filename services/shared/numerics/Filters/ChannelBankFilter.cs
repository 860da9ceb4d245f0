using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biomech.Numerics.Filters;

/// <summary>
/// Filters many channels at once. A recursive filter cannot be vectorised along time, so each lane of a vector carries a channel.
/// The numbers are those of <see cref="SectionFilter.ZeroPhase"/>, but for rounding.
/// </summary>
public static class ChannelBankFilter
{
    private const int SectionsPerSweep = 4;
    private static readonly Biquad PassThrough = new(1, 0, 0, 0, 0);

    public static void ZeroPhaseInPlace(Biquad[] sections, IReadOnlyList<double[]> channels, int threads = 1)
    {
        var banks = channels.Where(channel => channel.Length > 0).GroupBy(channel => channel.Length)
            .SelectMany(equallyLong => equallyLong.Chunk(Vector<double>.Count));
        Parallel.ForEach([.. banks], new ParallelOptions { MaxDegreeOfParallelism = threads }, bank =>
        {
            var whole = bank.ToLookup(channel => double.IsFinite(TensorPrimitives.Sum<double>(channel)));
            foreach (var gapped in whole[false])
            {
                SectionFilter.ZeroPhase(sections, gapped).CopyTo(gapped, 0);
            }

            if (whole.Contains(true))
            {
                FilterBank(sections, [.. whole[true]]);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FilterBank(Biquad[] sections, double[][] bank)
    {
        var length = bank[0].Length;
        var pad = Math.Min(SectionFilter.PadLength(sections), length - 1);
        var buffer = ArrayPool<Vector<double>>.Shared.Rent(length + (2 * pad));
        var padded = buffer.AsSpan(0, length + (2 * pad));
        var body = padded.Slice(pad, length);
        Interleave(bank, body);
        for (var step = 1; step <= pad; step++)
        {
            padded[pad - step] = (2 * body[0]) - body[step];
            padded[^(pad - step + 1)] = (2 * body[^1]) - body[^(step + 1)];
        }

        Run(sections, padded, first: 0, direction: 1);
        Run(sections, padded, first: padded.Length - 1, direction: -1);
        Separate(body, bank);
        ArrayPool<Vector<double>>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(double[][] bank, Span<Vector<double>> vectors)
    {
        var values = MemoryMarshal.Cast<Vector<double>, double>(vectors);
        for (var lane = 0; lane < Vector<double>.Count; lane += 2)
        {
            // Spare lanes repeat the last channel, so that they hold ordinary numbers.
            var even = bank[Math.Min(lane, bank.Length - 1)];
            var odd = bank[Math.Min(lane + 1, bank.Length - 1)];
            for (var sample = 0; sample < even.Length; sample++)
            {
                values[(sample * Vector<double>.Count) + lane] = even[sample];
                values[(sample * Vector<double>.Count) + lane + 1] = odd[sample];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Separate(Span<Vector<double>> vectors, double[][] bank)
    {
        var values = MemoryMarshal.Cast<Vector<double>, double>(vectors);
        for (var lane = 0; lane < bank.Length; lane++)
        {
            var channel = bank[lane];
            for (var sample = 0; sample < channel.Length; sample++)
            {
                channel[sample] = values[(sample * Vector<double>.Count) + lane];
            }
        }
    }

    // Four sections share a sweep, so that each one's wait for its previous output is spent on the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(Biquad[] sections, Span<Vector<double>> values, int first, int direction)
    {
        var level = values[first];
        for (var next = 0; next < sections.Length; next += SectionsPerSweep)
        {
            var stage1 = new Stage(SectionAt(sections, next), ref level);
            var stage2 = new Stage(SectionAt(sections, next + 1), ref level);
            var stage3 = new Stage(SectionAt(sections, next + 2), ref level);
            var stage4 = new Stage(SectionAt(sections, next + 3), ref level);
            for (var index = first; (uint)index < (uint)values.Length; index += direction)
            {
                values[index] = stage4.Next(stage3.Next(stage2.Next(stage1.Next(values[index]))));
            }
        }
    }

    private static Biquad SectionAt(Biquad[] sections, int index) => index < sections.Length ? sections[index] : PassThrough;

    private struct Stage
    {
        private readonly Vector<double> _b0, _b1, _b2, _minusA1, _minusA2;
        private Vector<double> _state1, _state2;

        /// <summary>Starts in the steady state of <paramref name="level"/>, which becomes this section's steady output.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Stage(Biquad section, ref Vector<double> level)
        {
            _b0 = new(section.B0);
            _b1 = new(section.B1);
            _b2 = new(section.B2);
            _minusA1 = new(-section.A1);
            _minusA2 = new(-section.A2);
            var settled = level * ((section.B0 + section.B1 + section.B2) / (1 + section.A1 + section.A2));
            _state1 = settled - (_b0 * level);
            _state2 = (_b2 * level) + (_minusA2 * settled);
            level = settled;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Next(Vector<double> input)
        {
            var output = Vector.MultiplyAddEstimate(_b0, input, _state1);
            _state1 = Vector.MultiplyAddEstimate(_minusA1, output, Vector.MultiplyAddEstimate(_b1, input, _state2));
            _state2 = Vector.MultiplyAddEstimate(_minusA2, output, _b2 * input);
            return output;
        }
    }
}
