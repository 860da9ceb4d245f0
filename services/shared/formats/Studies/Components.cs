using System.Text.RegularExpressions;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>Reads from the names of a vector's or a quaternion's columns which component each is.</summary>
internal static partial class Components
{
    /// <summary>As x, y, z or w, x, y, z. As they are given, unless the names tell each component once.</summary>
    public static IReadOnlyList<FileChannel> InOrder(IReadOnlyList<FileChannel> channels) =>
        PlacesOf(channels) is { } places ? [.. channels.Zip(places).OrderBy(pair => pair.Second).Select(pair => pair.First)] : channels;

    /// <summary>Whether they are y, z, x or z, x, y: the same vector in a turned frame, where any other order mirrors it.</summary>
    public static bool AreTurned(IReadOnlyList<FileChannel> channels) => PlacesOf(channels) is [1, 2, 0] or [2, 0, 1];

    private static int[]? PlacesOf(IReadOnlyList<FileChannel> channels)
    {
        string[] alphabets = channels.Count switch
        {
            3 => ["xyz"],
            4 => ["wxyz", "0123", "0xyz", "wijk", "rijk"],
            _ => [],
        };
        if (alphabets.Length == 0)
        {
            return null;
        }

        // What the names share before and after the component, as in "gyro_x_raw", says nothing.
        var names = channels.Select(channel => ScalarWord().Replace(channel.BareName, "w").ToLowerInvariant()).ToList();
        var place = names.Min(name => names[0].AsSpan().CommonPrefixLength(name));
        if (names.Exists(name => name.Length != names[0].Length || place >= name.Length || name[(place + 1)..] != names[0][(place + 1)..]))
        {
            return null;
        }

        return alphabets.Select(alphabet => names.Select(name => alphabet.IndexOf(name[place])).ToArray())
            .FirstOrDefault(places => places.Order().SequenceEqual(Enumerable.Range(0, channels.Count)));
    }

    [GeneratedRegex("(scalar|real)$", RegexOptions.IgnoreCase)]
    private static partial Regex ScalarWord();
}
