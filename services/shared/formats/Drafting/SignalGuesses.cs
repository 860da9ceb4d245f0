using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Numerics;

namespace Biomech.Formats.Drafting;

/// <param name="Unit">Null where the file gives it.</param>
/// <param name="Doubt">What was guessed, and from what.</param>
internal sealed record GuessedSignal(SignalKind Kind, string? Name, IReadOnlyList<FileChannel> Channels, string? Unit, string Doubt);

/// <summary>Guesses what channels are from their names, units and values, for a person to confirm.</summary>
internal static partial class SignalGuesses
{
    // All these limits are our own rules of thumb. They only make a guess, which a person confirms.
    private const int FewestInArray = 16;
    private const int FewestSamples = 20;
    private const int SamplesForUnit = 100_000;
    private const int SamplesForNoise = 20_000;
    private const double SlowestEmgHz = 200;
    private const double UsualEmgHz = 1000;
    private const double SmallestSteps = 0.02;
    private const double FewestTurnsPerSample = 0.1;

    // 2000°/s, the widest range of common gyroscopes.
    private const double FastestRadPerS = 35;
    private const string ScalarDoubt = "kind from the names or the values";

    private static readonly (SignalKind Kind, int Width, Regex Words)[] Vectors =
    [
        (SignalKind.Acc, 3, new("^(acc|accel|acceleration|accelerometer|a)$")),
        (SignalKind.Gyr, 3, new("^(gyr|gyro|gyroscope|g)$")),
        (SignalKind.Mag, 3, new("^(mag|magn|magnetometer|m)$")),
        (SignalKind.Orientation, 4, new("^(quat|quaternion|orientation|q)$")),
    ];

    public static List<GuessedSignal> For(FileContent content)
    {
        var usable = content.Channels.Where(channel => channel is { Fault: null, Values.Length: >= FewestSamples }
            && !TimeColumn.HoldsTimes(channel) && channel.Values.Where(double.IsFinite).Distinct().Skip(1).Any());
        var stated = InertialColumns.Find(content.Channels.Where(channel => channel.Fault is null))
            .ConvertAll(signal => new GuessedSignal(signal.Kind, signal.Name, signal.Channels, null, "kind from the names and units"));
        var families = usable.Except(stated.SelectMany(guess => guess.Channels))
            .GroupBy(channel => Component().Replace(channel.BareName, ""));
        List<GuessedSignal> found = [.. stated, .. families.SelectMany(family => Guess(family.Key, [.. family]))];

        // One amplifier has one unit, which its channels show better together.
        var muscles = found.Where(guess => guess.Kind == SignalKind.Emg).SelectMany(guess => guess.Channels)
            .GroupBy(channel => channel.Unit);
        List<GuessedSignal> guesses =
        [
            .. found.Where(guess => guess.Kind != SignalKind.Emg),
            .. muscles.Select(alike => Signal(SignalKind.Emg, null, [.. alike], ScalarDoubt)),
        ];

        // Two sensors that seem to be on one segment are on different arms, and keep the file's names.
        bool IsAloneOn(string segment, GuessedSignal guess) =>
            !guesses.Exists(other => other.Kind == guess.Kind && other.Name != guess.Name && Segment(other.Name ?? "") == segment);
        return guesses.ConvertAll(guess =>
            guess is { Name: { } name, Channels.Count: 3 or 4, Kind: not SignalKind.Marker }
            && Segment(name) is { } segment && IsAloneOn(segment, guess)
                ? guess with { Name = segment }
                : guess);
    }

    /// <summary>The segment that a name speaks of, if any.</summary>
    public static string? Segment(string name)
    {
        var words = Words(name);
        bool Has(string part) => string.Concat(words).Contains(part, StringComparison.Ordinal);
        return words switch
        {
            _ when Has("upperarm") => "upper_arm",
            _ when Has("lowerarm") || Has("forearm") || words.Contains("wrist") => "forearm",
            _ when words.Any(word => word is "chest" or "thorax" or "trunk" or "torso") => "sternum",
            _ => Array.Find(SignalMapping.Segments, words.Contains),
        };
    }

    public static string[] Words(string name) => [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    private static IEnumerable<GuessedSignal> Guess(string family, List<FileChannel> channels)
    {
        var words = Words(family);
        if (Array.Find(Vectors, vector => vector.Width == channels.Count && words.Any(vector.Words.IsMatch)) is (var kind, > 0, var own))
        {
            if (InertialColumns.IsDerived(family))
            {
                return [];
            }

            var name = string.Join('_', words.Where(word => !own.IsMatch(word)));
            return [Signal(kind, name == "" ? null : name, [.. Components.InOrder(channels)], "kind and sensor from the names")];
        }

        if (channels.Count == 3 && Units.Convert(SignalKind.Marker, channels[0].Unit) is not null)
        {
            return [Signal(SignalKind.Marker, family, [.. Components.InOrder(channels)], "kind from the unit")];
        }

        if (channels.Count >= FewestInArray && (KnownSignals.IsLabelledEmg(family) || channels.Count(IsNoisy) * 2 > channels.Count))
        {
            return [Signal(SignalKind.EmgArray, "array", channels, "so many alike channels may be a grid or ring")];
        }

        return channels.SelectMany(Scalar);
    }

    private static IEnumerable<GuessedSignal> Scalar(FileChannel channel)
    {
        var words = Words(channel.BareName);
        bool HasWord(params string[] wanted) => words.Intersect(wanted).Any();
        var isLabelledEmg = KnownSignals.IsLabelledEmg(channel.BareName);
        bool MayBeVoltage() => channel.Unit is null || KnownSignals.IsLiveVoltage(channel);
        bool LooksLikeEmg() => channel.Timing.RateHz is null or >= SlowestEmgHz && IsNoisy(channel);
        bool IsProcessed() => EmgShape.Of(channel.Values, channel.Timing.RateHz ?? UsualEmgHz) is { IsProcessed: true };
        var kind = channel switch
        {
            _ when HasWord("counter", "packet") => SignalKind.Counter,
            _ when HasWord("sync", "trigger", "trig") => SignalKind.Sync,
            _ when HasWord("force", "gauge") || channel.Unit == "N" => SignalKind.Force,
            _ when HasWord("angle", "flexion", "abduction", "pronation") && !isLabelledEmg => SignalKind.Angle,
            _ when HasWord("envelope") => SignalKind.Envelope,
            _ when HasWord("pos", "position") => SignalKind.Unspecified,
            _ when MayBeVoltage() && (isLabelledEmg || LooksLikeEmg()) => IsProcessed() ? SignalKind.Envelope : SignalKind.Emg,
            _ when KnownSignals.IsLiveVoltage(channel) && IsProcessed() => SignalKind.Envelope,
            _ => SignalKind.Unspecified,
        };
        return kind == SignalKind.Unspecified ? [] : [Signal(kind, null, [channel], ScalarDoubt)];
    }

    private static GuessedSignal Signal(SignalKind kind, string? name, List<FileChannel> channels, string doubt)
    {
        if (Units.Convert(kind, channels[0].Unit) is not null)
        {
            return new GuessedSignal(kind, name, channels, null, doubt);
        }

        var values = channels.SelectMany(channel => channel.Values.Take(SamplesForUnit)).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var rms = Math.Sqrt(values.Average(value => value * value));
        var peak = values.Max(Math.Abs);
        var unit = kind switch
        {
            // With gravity on one axis of three, the root mean square is 0.6 g, 5.7 m/s² or 580 mg.
            SignalKind.Acc => rms switch { < 2 => "g", < 50 => "m/s2", _ => "mg" },
            SignalKind.Gyr => peak > FastestRadPerS ? "deg/s" : "rad/s",
            SignalKind.Angle => peak > 2 * Math.PI ? "deg" : "rad",
            _ when values.TrueForAll(double.IsInteger) => "counts",
            SignalKind.Force => "N",

            // Surface EMG lies between 2 µV and 2 mV.
            _ => rms switch { < 0.002 => "V", < 2 => "mV", _ => "uV" },
        };
        return new GuessedSignal(kind, name, channels, unit, $"{doubt}; unit from the size of the values");
    }

    /// <summary>Raw EMG changes direction every few samples, by steps that are not small beside its spread.</summary>
    private static bool IsNoisy(FileChannel channel)
    {
        var values = channel.Values.Take(SamplesForNoise).ToArray();
        var turns = Enumerable.Range(2, values.Length - 2)
            .Count(at => (values[at] - values[at - 1]) * (values[at - 1] - values[at - 2]) < 0);
        var finite = Array.FindAll(values, double.IsFinite);
        var mean = finite.DefaultIfEmpty().Average();
        var steps = finite.Zip(finite.Skip(1), (before, after) => Math.Abs(after - before)).Sum();
        return turns > FewestTurnsPerSample * values.Length && steps > SmallestSteps * finite.Sum(value => Math.Abs(value - mean));
    }

    [GeneratedRegex(
        @"\[\d+\]$|(?<=[_. -]|^[agmq]|acc|gyr|gyro|mag)[wxyz]$|(?<=q(uat)?_?)[0-3]$|(?<=^\p{L}{1,4}[ _]?)\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex Component();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+")]
    private static partial Regex Word();
}
