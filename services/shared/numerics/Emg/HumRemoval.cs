using System.Numerics;
using System.Numerics.Tensors;
using Biomech.Numerics.Filters;

namespace Biomech.Numerics.Emg;

/// <summary>
/// Subtracts sinusoids whose amplitude and phase change slowly. They are fitted mostly where the muscle is quiet and carried across
/// its bursts, so a burst does not set them ringing as it does a notch filter. The time constants are our own.
/// </summary>
public static class HumRemoval
{
    // Whole periods of both 50 and 60 Hz, so that harmonics do not leak into each other.
    private const double BlockS = 0.1;

    // A block's say in the fit falls by 1/e over this many blocks.
    private const double MemoryBlocks = 5;
    private const int ReachBlocks = 40;

    // The second pass weighs the blocks by their power without the hum.
    private const int Passes = 2;
    private const double DriftCutoffHz = 20;

    // Keeps the slope defined where one block has all the weight.
    private const double SlopeRidge = 0.1;

    /// <summary>Missing samples stay so. Without lines the signal itself is returned.</summary>
    public static double[] Subtract(double[] raw, double rateHz, IReadOnlyList<double> linesHz)
    {
        if (linesHz.Count == 0)
        {
            return raw;
        }

        var filter = DriftFilter(rateHz);
        var signal = SectionFilter.Causal(filter, raw);
        var blocks = BlocksOf(raw.Length, rateHz);
        var turns = linesHz.Select(lineHz => Math.Tau * lineHz / rateHz).ToArray();
        var fitted = Array.ConvertAll(turns, _ => new Complex[blocks.Length]);
        var residual = signal;
        for (var pass = 1; pass <= Passes; pass++)
        {
            var weights = Array.ConvertAll(blocks, block => WeightOf(residual.AsSpan(block.Range), blocks[0].Length));
            foreach (var (line, turn) in turns.Index())
            {
                var measured = blocks.Select((block, index) => fitted[line][index] + Amplitude(residual, block, turn));
                fitted[line] = Smooth([.. measured], weights);
            }

            // The last pass works on the raw signal, in which the drift filter has not changed the lines.
            var isLast = pass == Passes;
            residual = [.. isLast ? raw : signal];
            foreach (var (line, turn) in turns.Index())
            {
                var response = isLast ? filter[0].ResponseAt(Complex.FromPolarCoordinates(1, turn)) : Complex.One;
                SubtractLine(residual, blocks, Array.ConvertAll(fitted[line], amplitude => amplitude / response), turn);
            }
        }

        return residual;
    }

    /// <summary>One section that takes offset and drift out of the fit.</summary>
    internal static Biquad[] DriftFilter(double rateHz) => Butterworth.HighPass(2, DriftCutoffHz, rateHz);

    /// <summary>The share of a signal's power that lies within about 5 Hz of a frequency.</summary>
    internal static double ShareOfPower(double[] signal, double rateHz, double lineHz)
    {
        var ofLine = 0.0;
        var total = 0.0;
        foreach (var block in BlocksOf(signal.Length, rateHz))
        {
            var energy = TensorPrimitives.SumOfSquares<double>(signal.AsSpan(block.Range));
            if (double.IsFinite(energy))
            {
                ofLine += block.Length * Math.Pow(Amplitude(signal, block, Math.Tau * lineHz / rateHz).Magnitude, 2) / 2;
                total += energy;
            }
        }

        return ofLine / total;
    }

    private static IndexRun[] BlocksOf(int length, double rateHz) => new IndexRun(0, length).Cut((int)Math.Round(BlockS * rateHz));

    private static double WeightOf(ReadOnlySpan<double> block, int wholeLength)
    {
        var weight = 1 / TensorPrimitives.SumOfSquares(block);
        return block.Length == wholeLength && double.IsFinite(weight) ? weight : 0;
    }

    /// <param name="turn">In radians a sample.</param>
    private static Complex Amplitude(double[] signal, IndexRun block, double turn)
    {
        var step = Complex.FromPolarCoordinates(1, -turn);
        var carrier = Complex.FromPolarCoordinates(1, -turn * block.Start);
        var sum = Complex.Zero;
        foreach (var sample in signal.AsSpan(block.Range))
        {
            sum += sample * carrier;
            carrier *= step;
        }

        return 2 * sum / block.Length;
    }

    /// <summary>A weighted straight line around each block, which follows a frequency that is slightly off without lagging.</summary>
    private static Complex[] Smooth(Complex[] amplitudes, double[] weights)
    {
        var fading = Enumerable.Range(0, ReachBlocks + 1).Select(lag => Math.Exp(-lag / MemoryBlocks)).ToArray();
        var smooth = new Complex[amplitudes.Length];
        for (var centre = 0; centre < smooth.Length; centre++)
        {
            double total = 0, lags = 0, squaredLags = 0;
            Complex sum = 0, laggedSum = 0;
            for (var block = Math.Max(0, centre - ReachBlocks); block < Math.Min(smooth.Length, centre + ReachBlocks + 1); block++)
            {
                var lag = block - centre;
                var weight = weights[block] * fading[Math.Abs(lag)];
                if (weight > 0)
                {
                    total += weight;
                    lags += weight * lag;
                    squaredLags += weight * lag * lag;
                    sum += weight * amplitudes[block];
                    laggedSum += weight * lag * amplitudes[block];
                }
            }

            if (total > 0)
            {
                var meanLag = lags / total;
                var slope = (laggedSum - (meanLag * sum)) / (squaredLags - (meanLag * lags) + (SlopeRidge * total));
                smooth[centre] = (sum / total) - (slope * meanLag);
            }
        }

        return smooth;
    }

    private static void SubtractLine(double[] signal, IndexRun[] blocks, Complex[] amplitudes, double turn)
    {
        var step = Complex.FromPolarCoordinates(1, turn);
        var length = blocks[0].Length;
        foreach (var (index, block) in blocks.Index())
        {
            var before = amplitudes[Math.Max(0, index - 1)];
            var after = amplitudes[Math.Min(blocks.Length - 1, index + 1)];
            var change = (after - before) / (2 * length);
            var amplitude = amplitudes[index] - (change * (length - 1) / 2);
            var carrier = Complex.FromPolarCoordinates(1, turn * block.Start);
            foreach (ref var sample in signal.AsSpan(block.Range))
            {
                sample -= (amplitude * carrier).Real;
                amplitude += change;
                carrier *= step;
            }
        }
    }
}
