namespace Biomech.Synchronizer.Sampling;

/// <summary>Places rows by a counter that may wrap, repeat, run late, be reset or hold an invalid value.</summary>
internal static class PacketNumbers
{
    /// <summary>A counter of this size can go round in one ordinary gap.</summary>
    public const long OneByte = 1L << 8;

    private const long TwoBytes = 1L << 16;
    private const long FourBytes = 1L << 32;

    // The limits below are our own. A counter that rises by one in fewer of the rows counts something else.
    private const double MinCountedShare = 0.6;

    // A one-byte counter that steps back by more than an eighth of its circle has gone round.
    private const long MaxOneByteDelay = OneByte / 8;

    // A count is a stray one when the next row goes on within this many packets of the last.
    private const int MaxStepAroundStray = 3;

    /// <summary>The shortest way from one count to another, forwards positive.</summary>
    /// <param name="modulus">0 for a counter that never wraps.</param>
    public static double Distance(double from, double to, long modulus) =>
        modulus == 0 ? to - from : Math.IEEERemainder(to - from, modulus);

    /// <summary>The size of a counter that the user declared: that of the smallest usual integer which holds its values.</summary>
    public static long ModulusOf(double[] counts) => counts.Where(double.IsFinite).DefaultIfEmpty().Max() switch
    {
        OneByte - 1 => OneByte,
        < TwoBytes => TwoBytes,
        _ => FourBytes,
    };

    /// <summary>Whether a counter rises by one with nearly every row, so that it can tell which rows were lost.</summary>
    public static bool CountsRows(double[] counts)
    {
        var singleSteps = counts.Zip(counts.Skip(1), (before, after) => after - before).Count(step => step == 1);
        return singleSteps > MinCountedShare * counts.Length;
    }

    /// <param name="isResettable">A fall to nearly zero is then a deliberate reset, not a fault.</param>
    /// <param name="differ">
    /// Whether two rows hold different samples. A count that comes again with new samples is no repeat: the counter went round unseen.
    /// </param>
    public static SampleGrid ToGrid(
        double[] counts, long modulus, double firstRowS, double rateHz, bool isResettable, Func<int, int, bool>? differ = null)
    {
        var places = new int[counts.Length];
        var jumps = new List<int>();
        var isOneByte = modulus == OneByte;
        var maxDelay = Math.Max(2, SampleGrid.LongestDelayS * rateHz);
        if (isOneByte)
        {
            maxDelay = Math.Min(maxDelay, MaxOneByteDelay);
        }

        var maxCountAfterReset = isOneByte ? 0 : maxDelay;
        var previous = counts[0];
        var furthest = 0;
        for (var row = 1; row < counts.Length; row++)
        {
            var step = Distance(previous, counts[row], modulus);
            var stepToNext = row + 1 < counts.Length ? Distance(previous, counts[row + 1], modulus) : double.NaN;
            var isFar = Math.Abs(step) > maxDelay;
            var clashes = !isFar && Clashes(row, places[row - 1] + step);
            var isStray = (isFar && stepToNext is >= 1 and <= MaxStepAroundStray) || (clashes && stepToNext is 2 or MaxStepAroundStray);
            if (!double.IsFinite(step) || isStray)
            {
                step = 1;
                previous = double.IsFinite(previous) ? previous + 1 : counts[row];
            }
            else
            {
                var mayBeReset = isResettable && isFar && counts[row] < previous && counts[row] <= maxCountAfterReset;
                if (mayBeReset && !isOneByte)
                {
                    step = counts[row] + 1;
                }
                else if (mayBeReset || clashes || step < -maxDelay || step > SampleGrid.LongestPauseS * rateHz)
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
        bool Clashes(int row, double place)
        {
            if (differ is null || !(place <= furthest))
            {
                return false;
            }

            var holder = Array.LastIndexOf(places, (int)place, row - 1, Math.Min(row, (int)OneByte));
            return holder >= 0 && differ(holder, row);
        }
    }
}
