using Biomech.Numerics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>
/// One day, or several as an average day: each second of the clock is averaged over the days on which it is known. A recording from noon
/// to noon thereby makes one whole day, and a morning too many does not tip the result.
/// </summary>
internal sealed class WearPeriod
{
    // Our own limit: sensors are seldom handed back at the very minute at which they were handed out.
    private const int ShortestWholeDayS = 23 * Clock.Hour;

    private readonly int[] _daysKnown = new int[Clock.Day];

    /// <param name="run">Whole days.</param>
    /// <param name="counts">Whether values are taken from a second.</param>
    /// <param name="isKnown">Whether it counts, or else is taken to hold no use.</param>
    public WearPeriod(IndexRun run, Func<int, bool> counts, Func<int, bool> isKnown, Func<int, bool> isRecorded)
    {
        Run = run;
        Seconds = [.. run.Indices.Where(counts)];
        var isEverRecorded = new bool[Clock.Day];
        foreach (var second in run.Indices)
        {
            _daysKnown[second % Clock.Day] += isKnown(second) ? 1 : 0;
            isEverRecorded[second % Clock.Day] |= isRecorded(second);
        }

        IsPartial = isEverRecorded.AsSpan().Count(true) < ShortestWholeDayS;
    }

    public IndexRun Run { get; }

    /// <summary>Those that count.</summary>
    public int[] Seconds { get; }

    /// <summary>Whether some hours of the clock were never recorded.</summary>
    public bool IsPartial { get; }

    /// <param name="shareOf">How much of a second is of the kind that is sought, from 0 to 1.</param>
    public double SecondsADay(Func<int, double> shareOf) => Seconds.Sum(second => shareOf(second) / _daysKnown[second % Clock.Day]);

    /// <summary>NaN when no second counts.</summary>
    public double HoursADay(Func<int, bool> holds) =>
        Seconds.Length == 0 ? double.NaN : SecondsADay(second => holds(second) ? 1 : 0) / Clock.Hour;
}
