using System.Text.RegularExpressions;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using static Biomech.Formats.Drafting.DraftText;

namespace Biomech.Formats.Drafting;

/// <summary>What a draft needs to know of a file, without its samples.</summary>
internal sealed partial class FileSketch
{
    // Our own limit: a table without a rate and with fewer rows is a list of scores or settings.
    private const int FewestUntimedRows = 100;

    // Our own limit: no task in a laboratory is recorded for this long by one accelerometer alone.
    private const double ShortestWearS = 4 * 3600;

    // Their readers know every signal that they can hold, so the other files of these apps hold none.
    private static readonly string[] FullyKnownFormats = ["sensor-logger", "phyphox", "mbientlab", "actigraph-counts"];

    private readonly string _format;
    private readonly bool _lacksRate;
    private readonly SharedClock? _clock;
    private readonly List<string> _sensorNames;
    private readonly List<string> _signalLines;

    public FileSketch(FileContent content)
    {
        var guesses = content.Signals.Count > 0 || FullyKnownFormats.Contains(content.Format) ? [] : SignalGuesses.For(content);
        List<KnownSignal> signals =
            [.. content.Signals, .. guesses.Select(guess => new KnownSignal(guess.Kind, guess.Name, guess.Channels))];
        var used = signals.SelectMany(signal => signal.Channels).ToList();
        _format = content.Format;
        _clock = content.Clock;
        _lacksRate = (used.Count > 0 ? used : content.Channels).Any(channel => channel is { Timing.RateHz: null, Values.Length: > 1 });
        _sensorNames = [.. content.Signals.Where(IsSensor).Select(signal => signal.Name).OfType<string>().Distinct()];
        _signalLines = [.. content.Signals.Count > 0 ? KnownLines(content) : GuessedLines(content, guesses), .. EventHints(content)];
        Kinds = [.. signals.Select(signal => signal.Kind)];
        NeedsSensor = signals.Exists(signal => IsSensor(signal) && signal.Name is null);
        LoneChannel = content.Signals is [{ Kind: SignalKind.Emg, Name: null, Channels: [var only] }] ? only.Name : null;
        Signals = LoneChannel is null ? [.. signals.SelectMany(NamesOf)] : [];
        Layout = guesses.Count > 0 ? string.Join('\n', used.Select(channel => channel.Name)) : string.Join('\n', _sensorNames);
        var rowCount = content.Channels.Select(channel => channel.Values.Length).DefaultIfEmpty().Max();
        MayHoldSamples = rowCount > 1 && (!_lacksRate || rowCount >= FewestUntimedRows) && !FullyKnownFormats.Contains(_format);
        IsDailyWear = signals is [{ Kind: SignalKind.Acc, Channels: [var axis, ..] }]
            && (_format.StartsWith("actigraph", StringComparison.Ordinal) || axis.Values.Length / axis.Timing.RateHz >= ShortestWearS);
        IsRecording = content.Signals.Count > 0 || (guesses.Count > 0 && MayHoldSamples);
    }

    public HashSet<SignalKind> Kinds { get; }

    /// <summary>Each by its kind and name. A recording has none twice.</summary>
    public HashSet<string> Signals { get; }

    /// <summary>Equal for files that one entry of a study can describe.</summary>
    public string Layout { get; }

    public bool MayHoldSamples { get; }

    public bool IsRecording { get; }

    public bool NeedsSensor { get; }

    /// <summary>Whether it seems to be an activity monitor's, of which each makes a recording of its own.</summary>
    public bool IsDailyWear { get; }

    /// <summary>The column of a file that holds one muscle, and names it only in its own name.</summary>
    public string? LoneChannel { get; }

    public bool HasOrientation => Kinds.Overlaps([SignalKind.Gyr, SignalKind.Orientation]);

    public static string MuscleOf(DraftPath path) => Path.GetFileNameWithoutExtension(path.Path).Split('-')[^1].Trim();

    public bool RanWith(FileSketch other) => _clock is { } own && other._clock is { } its && own.StartS < its.EndS && its.StartS < own.EndS;

    /// <summary>Its entry under <c>files</c>.</summary>
    public List<string> Lines(string pathText, DraftPath path, string? side)
    {
        List<string> lines = [$"- path: {Quote(pathText)}  # {_format}"];
        if (_lacksRate)
        {
            lines.Add($"  rate_hz:  {FillIn} the file does not give its sampling rate");
        }

        if (SensorLine(path, side) is { } sensor)
        {
            lines.Add($"  {sensor}");
        }

        lines.AddRange(LoneChannel is null
            ? _signalLines
            : [$"  signals: {Mapping([("kind", "emg"), ("from", LoneChannel), ("name", MuscleOf(path))])}"]);
        return lines;
    }

    private static bool IsSensor(KnownSignal signal) =>
        signal is { Kind: SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag or SignalKind.Orientation, IsTPoseSegment: false };

    private static IEnumerable<string> NamesOf(KnownSignal signal) => signal is { Name: null } && !IsSensor(signal)
        ? signal.Channels.Select(channel => $"{signal.Kind} {channel.BareName}")
        : [$"{signal.Kind} {signal.Name}"];

    private static List<string> KnownLines(FileContent content)
    {
        var known = content.Signals.Select(signal => $"{SettingNames.Of(signal.Kind)} {signal.Name}".TrimEnd()).Distinct();
        return [$"  # Read without a 'signals' list: {Some(known)}"];
    }

    private static List<string> GuessedLines(FileContent content, List<GuessedSignal> guesses)
    {
        List<string> lines =
        [
            guesses.Count > 0 ? "  signals:" : $"  signals:  {FillIn} such as [{{kind: emg, from: COLUMN, name: biceps, unit: mV}}]",
            .. guesses.Select(guess => $"    - {SignalEntry(guess, content.Channels)}  {Guess} {guess.Doubt}"),
        ];
        var taken = guesses.SelectMany(guess => guess.Channels).Select(channel => channel.Values).ToHashSet();
        var unused = content.Channels.Where(channel => !taken.Contains(channel.Values) && !TimeColumn.HoldsTimes(channel)).ToList();
        return unused.Count > 0 ? [.. lines, $"    # Not used: {Some(unused.Select(channel => channel.Name))}"] : lines;
    }

    private static IEnumerable<string> EventHints(FileContent content) => content.Channels
        .Where(channel => EventColumn().IsMatch(channel.BareName)).Take(1)
        .Select(channel => $"  # events: {Mapping([("from", channel.Name)])}  # to take the trials from this column");

    private static string SignalEntry(GuessedSignal guess, IReadOnlyList<FileChannel> all)
    {
        var names = guess.Channels.Select(channel => ChannelSelection.UniqueName(all, channel)).ToList();
        var matrix = names[0].Split('[')[0];
        var isRange = names.Count > 1 && names.Index().All(name => name.Item == $"{matrix}[{name.Index + 1}]");
        var from = names switch
        {
            _ when isRange => Quote($"{matrix}[1:{names.Count}]"),
            [var only] => Quote(only),
            _ => List(names),
        };
        List<string> parts = [$"kind: {Spelling.Fold(SettingNames.Of(guess.Kind))}", $"from: {from}"];
        if (guess.Name is not null)
        {
            parts.Add($"name: {Quote(guess.Name)}");
        }

        if (guess.Unit is not null)
        {
            parts.Add($"unit: {guess.Unit}");
        }

        return $"{{{string.Join(", ", parts)}}}";
    }

    private string? SensorLine(DraftPath path, string? side)
    {
        var choices = string.Join(", ", SignalMapping.Segments);
        var fromPath = SignalGuesses.Segment(path.PartName);
        if (NeedsSensor && IsDailyWear && fromPath is null or "hand")
        {
            return $"sensor: forearm  {Guess} it was worn on the wrist";
        }

        if (NeedsSensor || (_sensorNames.Count == 1 && fromPath is not null))
        {
            return fromPath is null ? $"sensor:  {FillIn} one of {choices}" : $"sensor: {fromPath}  {Guess} from the path";
        }

        if (_sensorNames.TrueForAll(SignalMapping.Segments.Contains))
        {
            return null;
        }

        // Two sensors that seem to be on one segment are on different arms.
        var otherSide = side switch { "left" => "right", "right" => "left", _ => "" };
        var placed = _sensorNames.Where(name => !SignalGuesses.Words(name).Contains(otherSide))
            .Select(name => (Name: name, Segment: SignalGuesses.Segment(name) ?? "")).Where(sensor => sensor.Segment != "").ToList();
        var hasArm = placed.Exists(sensor => sensor.Segment is "upper_arm" or "forearm" or "hand");
        return hasArm && placed.DistinctBy(sensor => sensor.Segment).Count() == placed.Count
            ? $"sensor: {Mapping(placed)}  {Guess} from the sensors' names; others are not read"
            : $"sensor:  {FillIn} for joint angles, as in {Mapping([(_sensorNames[0], "forearm")])}; the file has {Some(_sensorNames)}";
    }

    [GeneratedRegex("^(labels?|task|activity|events?|marker ?(names)?|trigger|status)$", RegexOptions.IgnoreCase)]
    private static partial Regex EventColumn();
}
