using Biomech.Contracts.V1;
using Biomech.Synchronizer.Clocks;

namespace Biomech.Synchronizer.Trials;

/// <summary>Finds what the events count from, when it is plainly not the signals' own zero.</summary>
internal static class EventClock
{
    /// <summary>What to add to every onset and mark, and what they count from. Null when they stand as they are.</summary>
    /// <param name="zeroOfDayS">The second of the day at which the signals' clock reads 0, if known.</param>
    public static (double ShiftS, string Origin)? Find(IReadOnlyList<Event> events, SignalSpan span, double? zeroOfDayS)
    {
        bool Reaches(Event entry, double shiftS) =>
            entry.OnsetS + shiftS < span.EndS && entry.OnsetS + entry.DurationS + shiftS >= span.StartS;
        bool BeginsInside(Event entry) => entry.OnsetS >= span.StartS && entry.OnsetS < span.EndS;
        if (events.Count == 0 || events.Any(BeginsInside))
        {
            return null;
        }

        if (zeroOfDayS is { } zeroS)
        {
            var shiftS = Math.IEEERemainder(events[0].OnsetS - zeroS, WallClock.SecondsPerDay) - events[0].OnsetS;
            if (events.Any(entry => Reaches(entry, shiftS)) && !events.Any(entry => Reaches(entry, 0)))
            {
                return (shiftS, "the clock of the time stamps");
            }
        }

        var fitFromFirstSample = events.All(entry => entry.OnsetS >= 0 && Reaches(entry, span.StartS));
        return fitFromFirstSample && !events.Any(entry => Reaches(entry, 0)) ? (span.StartS, "the first sample") : null;
    }
}
