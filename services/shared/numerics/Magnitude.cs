using System.Numerics.Tensors;

namespace Biomech.Numerics;

public static class Magnitude
{
    /// <summary>The Euclidean length of each sample of a signal given as <c>[channel][sample]</c>.</summary>
    public static double[] Of(IReadOnlyList<double[]> channels)
    {
        var lengths = new double[channels[0].Length];
        foreach (var channel in channels)
        {
            TensorPrimitives.MultiplyAdd<double>(channel, channel, lengths, lengths);
        }

        TensorPrimitives.Sqrt<double>(lengths, lengths);
        return lengths;
    }
}
