namespace Biomech.Synchronizer;

internal static class Magnitude
{
    /// <summary>The Euclidean length of each sample of a signal given as <c>[channel][sample]</c>.</summary>
    public static double[] Of(IReadOnlyList<double[]> channels)
    {
        var squares = new double[channels[0].Length];
        foreach (var channel in channels)
        {
            for (var index = 0; index < squares.Length; index++)
            {
                squares[index] += channel[index] * channel[index];
            }
        }

        return Array.ConvertAll(squares, Math.Sqrt);
    }
}
