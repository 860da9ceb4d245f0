using System.Globalization;

namespace Biomech.Contracts.Settings;

/// <summary>Electrodes as settings and messages write them: counted from 1, as in <c>1-20, 25</c>.</summary>
public static class ChannelNumbers
{
    /// <summary>The numbers that the entries name, in order. No entries name every channel.</summary>
    public static int[] Parse(IEnumerable<string> entries, int channelCount, string setting)
    {
        var numbers = new SortedSet<int>();
        foreach (var entry in entries.SelectMany(text => text.Split(',', StringSplitOptions.RemoveEmptyEntries)))
        {
            var ends = Array.ConvertAll(entry.Split('-', ':'), NumberOrZero);
            if (ends.Length > 2 || ends[0] < 1 || ends[^1] < ends[0] || ends[^1] > channelCount)
            {
                throw new BadInputException(
                    $"{setting} has '{entry.Trim()}'; give channels from 1 to {channelCount}, " +
                    $"singly or as ranges such as 1-{channelCount}.");
            }

            numbers.UnionWith(Enumerable.Range(ends[0], ends[^1] - ends[0] + 1));
        }

        return numbers.Count > 0 ? [.. numbers] : [.. Enumerable.Range(1, channelCount)];
    }

    private static int NumberOrZero(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0;

    /// <summary>"channel 3" or "channels 3, 7 and 9".</summary>
    public static string Describe(IEnumerable<int> numbers) => numbers.ToArray() switch
    {
        [var only] => $"channel {only}",
        [.. var others, var last] => $"channels {string.Join(", ", others)} and {last}",
        _ => "no channel",
    };
}
