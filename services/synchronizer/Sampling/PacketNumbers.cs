namespace Biomech.Synchronizer.Sampling;

/// <summary>Places rows by a counter that may wrap, repeat, run late, be reset or hold an invalid value.</summary>
internal static class PacketNumbers
{
    /// <summary>The shortest way from one count to another, forwards positive.</summary>
    /// <param name="modulus">0 for a counter that never wraps.</param>
    public static double Distance(double from, double to, long modulus) =>
        modulus == 0 ? to - from : Math.IEEERemainder(to - from, modulus);

    /// <summary>The size of a counter that the user declared: that of the smallest usual integer which holds its values.</summary>
    public static long ModulusOf(double[] counts) => counts.Where(double.IsFinite).DefaultIfEmpty().Max() switch
    {
        255 => 1L << 8,
        < 1L << 16 => 1L << 16,
        _ => 1L << 32,
    };

    /// <summary>Whether a counter rises by one with nearly every row, so that it can tell which rows were lost.</summary>
    public static bool CountsRows(double[] counts) =>
        Enumerable.Range(1, Math.Max(0, counts.Length - 1)).Count(row => counts[row] - counts[row - 1] == 1) > 0.6 * counts.Length;

    /// <param name="isResettable">A fall to nearly zero is then a deliberate reset, not a fault.</param>
    public static SampleGrid ToGrid(double[] counts, long modulus, double firstRowS, double rateHz, bool isResettable)
    {
        var places = new int[counts.Length];
        var jumps = new List<int>();
        var latest = Math.Max(2, SampleGrid.LongestDelayS * rateHz);
        var previous = counts[0];
        for (var row = 1; row < counts.Length; row++)
        {
            var step = Distance(previous, counts[row], modulus);
            var isStray = Math.Abs(step) > latest && row + 1 < counts.Length
                && Distance(previous, counts[row + 1], modulus) is >= 1 and <= 3;
            if (!double.IsFinite(step) || isStray)
            {
                places[row] = places[row - 1] + 1;
                previous = double.IsFinite(previous) ? previous + 1 : counts[row];
                continue;
            }

            if (isResettable && counts[row] < previous && counts[row] <= latest && Math.Abs(step) > latest)
            {
                step = counts[row] + 1;
            }
            else if (step < -latest || step > SampleGrid.LongestPauseS * rateHz)
            {
                step = 1;
                jumps.Add(places[row - 1] + 1);
            }

            places[row] = places[row - 1] + (int)step;
            previous = counts[row];
        }

        return SampleGrid.Of(places, firstRowS, rateHz, jumps);
    }
}
