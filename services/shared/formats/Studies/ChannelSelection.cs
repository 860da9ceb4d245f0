using System.Globalization;
using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>Finds the channels that a <c>from</c> entry names.</summary>
internal static partial class ChannelSelection
{
    /// <summary>A column, a whole matrix, <c>matrix[2]</c>, <c>matrix[1:64]</c>, or a column's position in a table.</summary>
    public static List<FileChannel> Select(IReadOnlyList<FileChannel> channels, string from, Func<string, BadInputException> error)
    {
        if (FindSingle(channels, from, error) is { } channel)
        {
            return [channel];
        }

        if (ColumnRange().Match(from) is { Success: true } range)
        {
            var matrix = range.Groups[1].Value;
            var first = int.Parse(range.Groups[2].Value, CultureInfo.InvariantCulture);
            var last = range.Groups[3].Success ? int.Parse(range.Groups[3].Value, CultureInfo.InvariantCulture) : first;
            var columns = ColumnsOf(channels, matrix, error);
            if (columns.Count > 0)
            {
                if (first >= 1 && first <= last && last <= columns.Count)
                {
                    return columns[(first - 1)..last];
                }

                throw error($"'{matrix}' has the columns 1 to {columns.Count}, so '{from}' cannot be read; correct 'from'.");
            }
        }

        if (ColumnsOf(channels, from, error) is { Count: > 0 } whole)
        {
            return whole;
        }

        var nearest = Spelling.Nearest(from, channels.Select(known => known.Name));
        return [FindSingle(channels, $"column[{from}]", error) ?? throw error(
            $"it has no column or variable '{from}'; the nearest is '{nearest}', and 'biomech inspect' lists them all.")];
    }

    /// <summary>The most telling name that selects this channel and no other.</summary>
    public static string UniqueName(IReadOnlyList<FileChannel> channels, FileChannel channel) =>
        channel.Aliases.Reverse().Prepend(channel.Name).FirstOrDefault(name => Matches(channels, name).Count == 1, channel.Name);

    /// <summary>An exact name wins over one that differs in case or is an alias.</summary>
    private static List<FileChannel> Matches(IReadOnlyList<FileChannel> channels, string name) =>
        channels.Where(channel => channel.Name == name).ToList() is { Count: > 0 } exact
            ? exact
            : [.. channels.Where(channel => channel.Aliases.Append(channel.Name).Any(known => Spelling.Same(name, known)))];

    private static List<FileChannel> ColumnsOf(IReadOnlyList<FileChannel> channels, string matrix, Func<string, BadInputException> error)
    {
        var columns = new List<FileChannel>();
        while (FindSingle(channels, $"{matrix}[{columns.Count + 1}]", error) is { } column)
        {
            columns.Add(column);
        }

        return columns;
    }

    private static FileChannel? FindSingle(IReadOnlyList<FileChannel> channels, string name, Func<string, BadInputException> error)
    {
        var matches = Matches(channels, name);
        if (matches.Count > 1)
        {
            const int mostExamples = 3;
            var examples = matches.Take(mostExamples).Select(match => $"'{UniqueName(channels, match)}'");
            throw error($"{matches.Count} columns are named '{name}'; choose one in 'from', as in {string.Join(" or ", examples)}.");
        }

        return matches.FirstOrDefault();
    }

    [GeneratedRegex(@"^(.+?)\s*\[\s*([0-9]{1,9})\s*(?::\s*([0-9]{1,9})\s*)?\]$")]
    private static partial Regex ColumnRange();
}
