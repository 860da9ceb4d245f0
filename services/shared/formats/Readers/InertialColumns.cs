using System.Text.RegularExpressions;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers;

/// <summary>Finds the x, y and z columns of inertial sensors whose names and units leave no doubt what they are.</summary>
internal static partial class InertialColumns
{
    private const int RowsSampled = 1000;

    // Our own limit: an accelerometer that mostly reads less has had gravity taken out.
    private const double LeastGravityMPerS2 = 3;

    /// <summary>Of a sensor's two accelerometers, the first is taken.</summary>
    public static List<KnownSignal> Find(IEnumerable<FileChannel> channels) =>
    [
        .. channels.Where(channel => channel.Unit is not null && Axis().IsMatch(channel.BareName))
            .GroupBy(channel => (Family: Axis().Replace(channel.BareName, ""), channel.Unit))
            .Select(columns => SignalOf(columns.Key.Family, [.. columns.OrderBy(AxisOf)]))
            .OfType<KnownSignal>()
            .DistinctBy(signal => (signal.Kind, signal.Name)),
    ];

    /// <summary>Such as linear acceleration, which an app works out and no accelerometer measures.</summary>
    public static bool IsDerived(string name) => DerivedWord().IsMatch(name);

    /// <summary>The median length of a vector, in the columns' own unit.</summary>
    public static double TypicalLength(IReadOnlyList<FileChannel> axes)
    {
        var lengths = Enumerable.Range(0, Math.Min(RowsSampled, axes.Min(axis => axis.Values.Length)))
            .Select(row => Math.Sqrt(axes.Sum(axis => axis.Values[row] * axis.Values[row])))
            .Where(double.IsFinite).Order().ToList();
        return lengths.ElementAtOrDefault(lengths.Count / 2);
    }

    private static char AxisOf(FileChannel channel) => char.ToLowerInvariant(Axis().Match(channel.BareName).Value[0]);

    private static KnownSignal? SignalOf(string family, List<FileChannel> axes)
    {
        if (string.Concat(axes.Select(AxisOf)) != "xyz" || IsDerived(family))
        {
            return null;
        }

        var named = KindWord().Match(family);
        var rest = Filler().Replace(KindWord().Replace(family, ""), "");
        var name = Separators().Replace(rest, gap => gap.Value[..1]).Trim(' ', '_', '/', '.', '-');
        SignalKind[] kinds = named switch
        {
            _ when named.Groups["acc"].Success => [SignalKind.Acc],
            _ when named.Groups["gyr"].Success => [SignalKind.Gyr],
            { Success: true } => [SignalKind.Mag],
            _ when name == "" => [SignalKind.Acc, SignalKind.Gyr, SignalKind.Mag],
            _ => [],
        };
        foreach (var kind in kinds)
        {
            if (Units.Convert(kind, axes[0].Unit) is { } conversion)
            {
                var lacksGravity = kind == SignalKind.Acc && !named.Success && TypicalLength(axes) * conversion.Scale < LeastGravityMPerS2;
                return lacksGravity ? null : new KnownSignal(kind, name == "" ? null : name, axes);
            }
        }

        return null;
    }

    [GeneratedRegex(@"(?<![\p{L}0-9])[xyz](?![\p{L}0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Axis();

    [GeneratedRegex(
        @"(?<!\p{L})((?<acc>acc(el(eration|erometer)?)?)|(?<gyr>gyr(o(scope)?)?|angular[ _]velocity)|mag(n|netometer|netic[ _]field)?)"
        + @"(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex KindWord();

    [GeneratedRegex(@"(?<!\p{L})(axis|sensor|cal|ln|wr)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex("[ _/.-]{2,}")]
    private static partial Regex Separators();

    [GeneratedRegex(@"linear|(?<!with[ _])gravity|free[ _]?acc|user[ _]?acc|earth|without[ _]g", RegexOptions.IgnoreCase)]
    private static partial Regex DerivedWord();
}
