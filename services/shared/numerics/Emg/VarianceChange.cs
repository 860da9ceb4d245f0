using System.Numerics.Tensors;

namespace Biomech.Numerics.Emg;

internal static class VarianceChange
{
    // Keeps the logarithm finite where a stretch is all zero.
    private const double LeastShareOfEnergy = 1e-12;

    /// <summary>
    /// The most likely first sample of a higher variance, or with <paramref name="rises"/> false of a lower one, in zero-mean Gaussian
    /// noise with one step (Staude and Wolf 1999). Null when the variance nowhere changes that way.
    /// </summary>
    /// <param name="margin">The fewest samples on either side.</param>
    public static int? MostLikely(ReadOnlySpan<double> samples, bool rises, int margin)
    {
        var total = TensorPrimitives.SumOfSquares(samples);
        var least = LeastShareOfEnergy * total;
        var lowestCost = double.PositiveInfinity;
        var energy = 0.0;
        int? best = null;
        for (var count = 1; count <= samples.Length - margin; count++)
        {
            energy += samples[count - 1] * samples[count - 1];
            var before = Math.Max(energy, least) / count;
            var after = Math.Max(total - energy, least) / (samples.Length - count);
            var cost = (count * Math.Log(before)) + ((samples.Length - count) * Math.Log(after));
            if (count >= margin && (after > before) == rises && cost < lowestCost)
            {
                lowestCost = cost;
                best = count;
            }
        }

        return best;
    }
}
