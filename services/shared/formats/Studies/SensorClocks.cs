using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>Lines up the files of sensors that claim to share a clock, as long as the claim is credible.</summary>
internal sealed class SensorClocks
{
    // Sensors are started and stopped together, so a clock that has both ends further apart than this was not shared.
    private const double LongestDelayS = 2;

    private readonly Dictionary<(string Clock, bool IsTimeOfDay), SharedClock> _firstByClock = [];

    /// <summary>The second of the day at which a clock reads 0, once one of its files has told.</summary>
    public double? ZeroOfDayS(string clock) => _firstByClock.GetValueOrDefault((clock, IsTimeOfDay: true))?.StartS;

    /// <summary>How long after the first such file this one starts, with a warning if that is not known.</summary>
    public (double OffsetS, string? Doubt) Place(string clock, SharedClock? own)
    {
        if (own is null || _firstByClock.TryAdd((clock, own.IsTimeOfDay), own))
        {
            return (0, null);
        }

        var first = _firstByClock[(clock, own.IsTimeOfDay)];
        var startS = Math.IEEERemainder(own.StartS - first.StartS, own.PeriodS);
        var endS = Math.IEEERemainder(own.EndS - first.EndS, own.PeriodS);
        var overlaps = startS < first.EndS - first.StartS && -startS < own.EndS - own.StartS;
        if (Math.Min(Math.Abs(startS), Math.Abs(endS)) <= LongestDelayS || (own.IsTimeOfDay && overlaps))
        {
            return (Math.Round(startS, 6), null);
        }

        return (0, $"Its sensor's clock is {startS:0.###} s from the first sensor's, too far for sensors that ran together, so their " +
            "first rows are taken as simultaneous. If they were not, give the file a 'clock' of its own.");
    }
}
