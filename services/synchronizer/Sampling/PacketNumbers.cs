namespace Biomech.Synchronizer.Sampling;

/// <summary>Places rows by a counter that may wrap, repeat, run late, be reset or hold an invalid value.</summary>
internal static class PacketNumbers
{
    /// <summary>A counter of this size can go round in one ordinary gap.</summary>
    public const long OneByte = 1L << 8;

    /// <summary>The shortest way from one count to another, forwards positive.</summary>
    /// <param name="modulus">0 for a counter that never wraps.</param>
    public static double Distance(double from, double to, long modulus) =>
        modulus == 0 ? to - from : Math.IEEERemainder(to - from, modulus);

    /// <summary>The size of a counter that the user declared: that of the smallest usual integer which holds its values.</summary>
    public static long ModulusOf(double[] counts) => counts.Where(double.IsFinite).DefaultIfEmpty().Max() switch
    {
        255 => OneByte,
        < 1L << 16 => 1L << 16,
        _ => 1L << 32,
    };

    /// <summary>Whether a counter rises by one with nearly every row, so that it can tell which rows were lost.</summary>
    public static bool CountsRows(double[] counts) =>
        Enumerable.Range(1, Math.Max(0, counts.Length - 1)).Count(row => counts[row] - counts[row - 1] == 1) > 0.6 * counts.Length;

    /// <param name="isResettable">A fall to nearly zero is then a deliberate reset, not a fault.</param>
    /// <param name="differ">
    /// Whether two rows hold different samples. A count that comes again with new samples is no repeat: the counter went round unseen.
    /// </param>
    public static SampleGrid ToGrid(
        double[] counts, long modulus, double firstRowS, double rateHz, bool isResettable, Func<int, int, bool>? differ = null)
    {
        var (places, jumps) = (new int[counts.Length], new List<int>());
        var latest = Math.Clamp(SampleGrid.LongestDelayS * rateHz, 2, modulus == OneByte ? OneByte / 8 : double.MaxValue);
        var (previous, furthest) = (counts[0], 0);
        for (var row = 1; row < counts.Length; row++)
        {
            var step = Distance(previous, counts[row], modulus);
            var stepToNext = row + 1 < counts.Length ? Distance(previous, counts[row + 1], modulus) : double.NaN;
            var isFar = Math.Abs(step) > latest;
            var clashes = !isFar && Clashes(row, places[row - 1] + step);
            var isStray = (isFar && stepToNext is >= 1 and <= 3) || (clashes && stepToNext is 2 or 3);
            if (!double.IsFinite(step) || isStray)
            {
                (step, previous) = (1, double.IsFinite(previous) ? previous + 1 : counts[row]);
            }
            else
            {
                var mayBeReset = isResettable && isFar && counts[row] < previous && counts[row] <= (modulus == OneByte ? 0 : latest);
                if (mayBeReset && modulus != OneByte)
                {
                    step = counts[row] + 1;
                }
                else if (mayBeReset || clashes || step < -latest || step > SampleGrid.LongestPauseS * rateHz)
                {
                    step = furthest + 1 - places[row - 1];
                    jumps.Add(furthest + 1);
                }

                previous = counts[row];
            }

            places[row] = places[row - 1] + (int)step;
            furthest = Math.Max(furthest, places[row]);
        }

        return SampleGrid.Of(places, firstRowS, rateHz, jumps);

        // A late packet's place is free, and a repeated one equals the row that has it.
        bool Clashes(int row, double place) => differ is not null && place <= furthest
            && Array.LastIndexOf(places, (int)place, row - 1, Math.Min(row, (int)OneByte)) is >= 0 and var earlier && differ(earlier, row);
    }
}
