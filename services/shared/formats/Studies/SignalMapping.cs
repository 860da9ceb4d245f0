using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Text;

namespace Biomech.Formats.Studies;

/// <summary>A signal in memory. Its description lacks only the references to stored samples.</summary>
internal sealed record MappedSignal(Signal Description, double[][] Channels, ChannelTiming Timing);

/// <summary>Turns a file's channels into signals with a kind, a name, a unit and a rate.</summary>
internal sealed class SignalMapping(FileDescription file, FileContent content)
{
    private const double SlowestPlausibleHz = 5;

    public static readonly string[] Segments = ["sternum", "shoulder", "upper_arm", "forearm", "hand", "thumb", "index", "middle"];

    /// <summary>They name no file, because a file's name may identify a person and warnings are stored.</summary>
    public List<string> Warnings { get; } = [.. content.Warnings];

    private FileTiming Timing => field ??= new FileTiming(file, content, Warnings);

    public List<MappedSignal> Map(Problems problems)
    {
        if (file.Signals.Count > 0)
        {
            return [.. problems.TryEach(file.Signals, signal => Described(signal, problems).ToList()).SelectMany(signals => signals)];
        }

        var own = content.Signals.Where(known => known.Side == Side.Unspecified || known.Side == file.Side).ToList();
        if (content.Signals.Count == 0 && file.Events?.From is not null)
        {
            return [];
        }

        if (content.Signals.Count == 0)
        {
            throw Error(file.Place, "the format does not say what its channels are; list them under 'signals'.");
        }

        if (own.Count == 0)
        {
            throw Error(file.Place, "it holds both arms; give the recording a 'side'.");
        }

        return problems.TryEach(file.Sensors is { } segments ? OnSegments(own, segments) : own, Known);
    }

    /// <summary>On the recording's clock: those that the study asks of this file, or else its own markers.</summary>
    public List<Event> Events()
    {
        BadInputException Fault(string cause) => Error(file.Place, cause);
        List<Event> found = [.. content.Events.Select(marker => EventsTable.Later(marker, file.OffsetS))];
        if (file.Events is not { } rule)
        {
            return found;
        }

        if (rule.From is not null)
        {
            found = ChannelSelection.Select(content.Channels, rule.From, Fault) is [var channel]
                ? SignalEvents.In(channel, content.Format, Timing.Of(channel, Fault), Fault)
                : throw Fault($"'{rule.From}' is several columns; take the events from one.");
        }

        const int mostExamples = 12;
        var seen = found.Select(entry => entry.TrialType).Distinct().Take(mostExamples).DefaultIfEmpty("none");
        return SignalEvents.Apply(rule, found) is { Count: > 0 } events
            ? events
            : throw Fault($"it has no events of those asked for (it has {string.Join(", ", seen)}); correct 'from' or 'codes'.");
    }

    /// <summary>The sensors that the study lists, named for their segments, and all signals that are no sensor's.</summary>
    private IEnumerable<KnownSignal> OnSegments(List<KnownSignal> signals, IReadOnlyDictionary<string, string> segments)
    {
        var sensors = signals.FindAll(signal => IsSensor(signal.Kind));
        foreach (var (name, segment) in segments)
        {
            var own = sensors.FindAll(sensor => Spelling.Same(name, sensor.Name ?? ""));
            if (own.Count == 0)
            {
                var nearest = Spelling.NearestHint(name, sensors.Select(sensor => sensor.Name).OfType<string>());
                throw Error(file.Place, $"it has no sensor '{name}'{nearest}; correct 'sensor'.");
            }

            foreach (var sensor in own)
            {
                yield return sensor with { Name = segment };
            }
        }

        foreach (var other in signals.Except(sensors))
        {
            yield return other;
        }
    }

    private MappedSignal Known(KnownSignal known)
    {
        var signal = Signal(file.Place, known.Kind, NameOf(known), null, known.Channels);
        signal.Description.IsTPoseSegment = known.IsTPoseSegment;
        return signal;
    }

    /// <summary>The study's <c>sensor</c> names the one inertial sensor of a file, whatever the device called it.</summary>
    private string? NameOf(KnownSignal known) =>
        file.Sensor is not null && IsSensor(known.Kind) && content.Signals.All(other => !IsSensor(other.Kind) || other.Name == known.Name)
            ? file.Sensor
            : known.Name;

    private static bool IsSensor(SignalKind kind) => kind is SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag or SignalKind.Orientation;

    private static int? WidthOf(SignalKind kind) => kind switch
    {
        SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag or SignalKind.Marker => 3,
        SignalKind.Orientation => 4,
        SignalKind.EmgArray => null,
        _ => 1,
    };

    private IEnumerable<MappedSignal> Described(SignalDescription signal, Problems problems)
    {
        // What the format already knows as a signal, such as a sensor or a marker, can be selected whole by its name.
        IEnumerable<FileChannel> Select(string from) =>
            content.Signals.Where(known => known.Kind == signal.Kind && Spelling.Same(from, known.Name ?? "")).ToList() is [var only]
                ? only.Channels
                : ChannelSelection.Select(content.Channels, from, cause => Error(signal.Place, cause));

        var selected = problems.TryEach(signal.From, Select);
        if (selected.Count < signal.From.Count)
        {
            return [];
        }

        var channels = selected.SelectMany(found => found).ToList();
        var width = WidthOf(signal.Kind) ?? channels.Count;
        if (width == 1)
        {
            string Name(FileChannel channel, int index) => signal.Name switch
            {
                null => channel.BareName,
                var name when channels.Count == 1 => name,
                var name => $"{name}_{index + 1}",
            };
            return channels.Select((channel, index) => Signal(signal.Place, signal.Kind, Name(channel, index), signal.Unit, [channel]));
        }

        if (channels.Count != width)
        {
            throw Error(signal.Place, $"'{SettingNames.Of(signal.Kind)}' takes {width} columns, but 'from' gives {channels.Count}.");
        }

        var ordered = signal.Kind == SignalKind.EmgArray ? channels : ByComponent(channels);
        return [Signal(signal.Place, signal.Kind, signal.Name ?? file.Sensor ?? SharedName(channels), signal.Unit, ordered)];
    }

    /// <summary>A list that turns the axes may be meant, and is kept. No other order against the names can be.</summary>
    private IReadOnlyList<FileChannel> ByComponent(List<FileChannel> listed)
    {
        static string Names(IEnumerable<FileChannel> channels) => string.Join(", ", channels.Select(channel => channel.BareName));
        var ordered = Components.InOrder(listed);
        if (Components.AreTurned(listed))
        {
            Warnings.Add($"'from' lists {Names(listed)}, which are taken as x, y and z. List {Names(ordered)} unless that turn is meant.");
            return listed;
        }

        if (!ordered.SequenceEqual(listed))
        {
            Warnings.Add($"'from' lists {Names(listed)}, against their names. They are read as {Names(ordered)}; list them so.");
        }

        return ordered;
    }

    /// <summary><c>forearm</c> from <c>forearm_x</c>, <c>forearm_y</c>, <c>forearm_z</c>.</summary>
    private static string? SharedName(List<FileChannel> channels)
    {
        var first = channels[0].Name;
        var shared = channels.Min(channel => first.AsSpan().CommonPrefixLength(channel.Name));
        return first[..shared].TrimEnd('_', '.', '[', ' ', '-') is { Length: > 0 } name ? name : null;
    }

    private MappedSignal Signal(string place, SignalKind kind, string? name, string? unit, IReadOnlyList<FileChannel> channels)
    {
        var first = channels[0];
        var conversions = channels.Select(channel => Checked(place, kind, unit, channel)).Distinct().ToList();
        if (conversions.Count > 1
            || channels.Any(other => other.Values.Length != first.Values.Length || other.Timing.RateHz != first.Timing.RateHz))
        {
            throw Error(place, $"the columns from '{first.Name}' on differ in unit, rate or length, so they cannot form one signal.");
        }

        name ??= file.Sensor ?? kind switch { SignalKind.EmgArray => "array", SignalKind.Emg => "emg", _ => "imu" };
        var settled = Timing.Of(first, cause => Error(place, cause));
        var timing = settled.Timing;
        var isUnitInDoubt = timing is { Source: StampSource.AssumedSeconds, RateHz: <= SlowestPlausibleHz };
        if (isUnitInDoubt && file.RateHz is null && kind != SignalKind.Envelope)
        {
            throw Error(place, $"its time column gives {timing.RateHz:G6} Hz if it is in seconds; " +
                "state the column's unit, as in 'time (ms)', or settle it with 'rate_hz'.");
        }

        var description = new Signal
        {
            Kind = kind,
            Name = (IsSensor(kind) ? Array.Find(Segments, segment => Spelling.Same(name, segment)) : null) ?? name,
            Channels = { channels.Select(channel => channel.BareName) },
            Unit = conversions[0].Unit,
            Scale = conversions[0].Scale,
            RateHz = timing.RateHz
                ?? throw Error(file.Place, "the sampling rate is not in the file; add 'rate_hz' to the file's entry."),
            StartS = timing.StartS,
            PacketModulus = timing.PacketNumbers is null ? 0 : timing.PacketModulus,
        };
        Warnings.AddRange(GarbledText.Warnings([description.Name]));
        double[][] values = [.. channels.Select(channel => settled.Keep(channel.Values))];
        var frame = file.Frame ?? content.Frame ?? EarthFrame.ZUp;
        return new MappedSignal(description, Frames.ToZUp(kind, values, frame, file.HasInverseQuaternions), timing);
    }

    private Conversion Checked(string place, SignalKind kind, string? unit, FileChannel channel)
    {
        if (channel.Fault is not null || channel.Values.Length == 0)
        {
            var fault = channel.Fault ?? "there are no samples";
            throw Error(place, $"in column '{channel.Name}', {fault}; correct the file or choose another column.");
        }

        var conversion = Units.Convert(kind, unit ?? channel.Unit) ?? throw Error(
            place,
            ((unit ?? channel.Unit) is { } given
                ? $"'{given}' is not a unit of {SettingNames.Of(kind)} (column '{channel.Name}')"
                : $"the unit of '{channel.Name}' is not in the file")
            + $"; set 'unit' to one of {string.Join(", ", Units.Accepted(kind))}.");
        if (kind != SignalKind.Envelope && channel.Unit is not null
            && Units.Convert(kind, channel.Unit) is { } stated && stated != conversion)
        {
            Warnings.Add($"The file gives '{channel.Name}' in {channel.Unit}, but the study says {unit}, which is used.");
        }

        return conversion;
    }

    private BadInputException Error(string place, string cause) => new($"{place}: {file.Path}: {cause}");
}
