using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Signals that were stamped with dates or times of day count from their first sample, and keep only its time of day.</summary>
internal static class WallClock
{
    public const double SecondsPerDay = 86_400;

    // Three years, which no device has been running for.
    private const double EarliestUnixS = 1e8;

    public static bool IsUnixTime(double timeS) => Math.Abs(timeS) > EarliestUnixS;

    /// <summary>The second of the day at which the signals' clock reads 0. Null when none of them tells.</summary>
    public static double? ZeroOfDayS(IEnumerable<Signal> signals) =>
        signals.FirstOrDefault(signal => signal.HasClockZeroOfDayS)?.ClockZeroOfDayS;

    /// <summary>The time on the first clock at which the other reads 0.</summary>
    /// <param name="stampsApartS">The same for the stamps as the files have them.</param>
    public static double Between(IEnumerable<Signal> first, IEnumerable<Signal> own, double stampsApartS = 0) =>
        Math.IEEERemainder(stampsApartS + (ZeroOfDayS(own) ?? 0) - (ZeroOfDayS(first) ?? 0), SecondsPerDay);
}
