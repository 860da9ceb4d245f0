using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>Places the rows of a table without times by a column that numbers them, although the study does not list it.</summary>
internal static partial class RowCounter
{
    // Our own limits. A column that skips more often, or further, numbers something else.
    private const double MinCountedShare = 0.9;
    private const double LongestSkipS = 60;

    /// <summary>Null unless rows are missing. A listed <c>counter</c> is left to the synchronizer, which also knows its resets.</summary>
    public static double[]? TimesS(FileDescription file, FileContent content)
    {
        var isOneTable = content.Channels.DistinctBy(channel => channel.Values.Length).Count() == 1;
        if (file.RateHz is not { } rateHz || !isOneTable || file.Signals.Any(signal => signal.Kind == SignalKind.Counter))
        {
            return null;
        }

        return content.Channels.Where(channel => CounterName().IsMatch(channel.Name))
            .Select(channel => TimesS(channel.Values, rateHz))
            .FirstOrDefault(timesS => timesS is not null);
    }

    private static double[]? TimesS(double[] counts, double rateHz)
    {
        // A counter that wraps at 8 or 16 bits reaches its top first. One that numbers the points of cycles does not.
        var highest = counts.DefaultIfEmpty().Max();
        var modulus = highest is byte.MaxValue or ushort.MaxValue ? highest + 1 : 0;
        var steps = counts.Zip(counts.Skip(1), (before, after) => after < before ? after + modulus - before : after - before).ToList();
        var singleSteps = steps.Count(step => step == 1);
        var onlySkips = steps.TrueForAll(step => step >= 1 && step <= LongestSkipS * rateHz && double.IsInteger(step));
        if (!onlySkips || singleSteps == steps.Count || singleSteps < MinCountedShare * steps.Count)
        {
            return null;
        }

        var place = 0.0;
        return [0, .. steps.Select(step => (place += step) / rateHz)];
    }

    [GeneratedRegex("packet|counter|frame|sample|seq", RegexOptions.IgnoreCase)]
    private static partial Regex CounterName();
}
