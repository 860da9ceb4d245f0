using System.Globalization;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Text;

namespace Biomech.Formats.Studies;

/// <summary>Finds events in a column of labels, a status channel or a trigger line.</summary>
internal static class SignalEvents
{
    // These limits are our own. No trial is as short as a trigger, and a measured voltage has more levels than any code book.
    private const double LongestTriggerS = 0.25;
    private const int MostCodes = 256;
    private const int MostFractionalCodes = 16;
    private const int MostEvents = 100_000;

    // Shares of a voltage's range. The gap between them keeps a noisy edge from counting twice.
    private const double RisingLevel = 0.6;
    private const double FallingLevel = 0.4;

    // BioSemi keeps the amplifier's own state above the 16 trigger lines.
    private const int BioSemiTriggerBits = 0xFFFF;

    /// <summary>Each stretch of one label, on the recording's clock. A short one is a trigger, and lasts until the next.</summary>
    public static List<Event> In(FileChannel channel, string format, SettledTiming settled, Func<string, BadInputException> error)
    {
        var rateHz = settled.Timing.RateHz ?? throw error("the sampling rate is not in the file; add 'rate_hz' to the file's entry.");
        var all = LabelsOf(channel, format);
        var labels = settled.KeptRows is { } kept ? Array.ConvertAll(kept, row => all[row]) : all;
        var timesS = TimesOf(settled.Timing, rateHz, labels.Length);
        var events = new List<Event>();
        var previous = "";
        foreach (var row in Enumerable.Range(0, labels.Length).Where(row => double.IsFinite(timesS[row])))
        {
            if (labels[row] != "" && labels[row] != previous)
            {
                events.Add(new Event { OnsetS = timesS[row], TrialType = labels[row] });
            }

            if (labels[row] != "")
            {
                events[^1].DurationS = Math.Round(timesS[row] + (1 / rateHz) - events[^1].OnsetS, 9);
            }

            previous = labels[row];
        }

        if (events.Count > MostEvents)
        {
            throw error($"'{channel.Name}' changes {events.Count} times, so it holds no labels or triggers; choose another column.");
        }

        foreach (var trigger in events.Where(entry => entry.DurationS <= Math.Max(LongestTriggerS, 1.5 / rateHz)))
        {
            trigger.DurationS = 0;
        }

        return events;
    }

    /// <summary>The events that the rule asks for, as its tasks and in its window.</summary>
    public static List<Event> Apply(EventRule rule, IEnumerable<Event> found)
    {
        var events = found.OrderBy(entry => entry.OnsetS).ToList();
        var chosen = new List<Event>();
        foreach (var (index, entry) in events.Index())
        {
            var task = rule.Codes.Count == 0 ? entry.TrialType : rule.Codes.GetValueOrDefault(EventRule.Plain(entry.TrialType));
            if (task is null)
            {
                continue;
            }

            var trial = new Event(entry) { TrialType = task };
            if (rule.WindowS is [var startS, var endS])
            {
                trial.OnsetS = Math.Round(entry.OnsetS + startS, 9);
                trial.DurationS = endS - startS;
            }
            else if (trial.DurationS == 0 && index + 1 < events.Count)
            {
                // Also a code that is no task, such as one for "stop", ends the trial before it.
                trial.DurationS = Math.Round(events[index + 1].OnsetS - entry.OnsetS, 9);
            }

            chosen.Add(trial);
        }

        return chosen;
    }

    private static double[] TimesOf(ChannelTiming timing, double rateHz, int count) => timing switch
    {
        { TimesS: { } stampsS } => stampsS,
        { PacketNumbers: { } packets, PacketModulus: > 0 } =>
            Array.ConvertAll(SampleRate.Elapsed(packets, timing.PacketModulus, rateHz), elapsedS => timing.StartS + elapsedS),
        _ => [.. Enumerable.Range(0, count).Select(row => timing.StartS + (row / rateHz))],
    };

    /// <summary>For each sample its label, which is empty at rest.</summary>
    private static string[] LabelsOf(FileChannel channel, string format)
    {
        if (channel.ReadCells is { } read)
        {
            return [.. read().Take(channel.Values.Length).Select(cell => Dialect.IsMissing(cell) || cell == "0" ? "" : cell)];
        }

        var values = channel.Values;
        if (format.StartsWith("bdf", StringComparison.Ordinal) && Spelling.Same(channel.Name, "Status"))
        {
            values = Array.ConvertAll(values, value => (double)((long)Math.Round(value) & BioSemiTriggerBits));
        }

        var levels = values.Where(double.IsFinite).Distinct().Take(MostCodes + 1).ToList();
        var areCodes = levels.Count <= (levels.TrueForAll(double.IsInteger) && channel.Unit != "counts" ? MostCodes : MostFractionalCodes);
        if (!areCodes)
        {
            return Pulses(values);
        }

        var names = levels.Where(level => level != 0)
            .ToDictionary(level => level, level => level.ToString("G7", CultureInfo.InvariantCulture));
        return Array.ConvertAll(values, value => names.GetValueOrDefault(value, ""));
    }

    /// <summary>A measured voltage has the code 1 while it is away from the level at which it began.</summary>
    private static string[] Pulses(double[] values)
    {
        var finite = Array.FindAll(values, double.IsFinite);
        var lowest = finite.Min();
        var range = finite.Max() - lowest;
        var restsHigh = finite[0] - lowest > range / 2;
        var isHigh = restsHigh;
        var labels = new string[values.Length];
        for (var row = 0; row < values.Length; row++)
        {
            var level = (values[row] - lowest) / range;
            isHigh = level > RisingLevel || (isHigh && !(level < FallingLevel));
            labels[row] = isHigh == restsHigh ? "" : "1";
        }

        return labels;
    }
}
