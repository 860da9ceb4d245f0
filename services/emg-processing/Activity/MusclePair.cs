using Biomech.Contracts.V1;

namespace Biomech.EmgProcessing.Activity;

/// <summary>Two muscles by their places among the channels, and their name as outcomes give it.</summary>
internal sealed record MusclePair(int First, int Second, string Name)
{
    /// <summary>The pairs that are named, or all of them when none is, in alphabetical order.</summary>
    public static List<MusclePair> Among(IReadOnlyList<EmgChannel> channels, ICollection<string> names)
    {
        var rows = Enumerable.Range(0, channels.Count).OrderBy(row => channels[row].Muscle, StringComparer.Ordinal).ToList();
        var pairs =
            from first in rows
            from second in rows
            select new MusclePair(first, second, $"{channels[first].Muscle}/{channels[second].Muscle}");
        return names.Count > 0
            ? [.. pairs.Where(pair => names.Contains(pair.Name))]
            : [.. pairs.Where(pair => rows.IndexOf(pair.First) < rows.IndexOf(pair.Second))];
    }
}
