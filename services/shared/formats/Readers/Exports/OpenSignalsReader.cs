using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The text files of PLUX OpenSignals: a line of JSON that describes each device, then their columns side by side.</summary>
internal sealed class OpenSignalsReader : IFormatReader
{
    public bool Recognises(FileProbe file) =>
        file.Lines is [var first, ..] && first.Contains("OpenSignals Text File Format", StringComparison.OrdinalIgnoreCase);

    public FileContent Read(FileProbe file)
    {
        var jsonAt = file.FindLine(line => line.StartsWith("# {", StringComparison.Ordinal));
        var endAt = file.FindLine(IsEnd);
        if (jsonAt < 0 || endAt < 0)
        {
            throw new InvalidDataException("Its header is incomplete.");
        }

        var devices = JsonFields.Parse(file.Lines[jsonAt][2..], file.Path).Objects().OrderBy(device => device.Number("position")).ToList();
        var dialect = Dialect.Sniff([.. file.Lines.Skip(endAt + 1)]);
        var width = dialect.Split(file.Lines.ElementAtOrDefault(endAt + 1) ?? "").Count(cell => cell != "");
        List<string> NamesOf(JsonFields device) => device.Texts("column") switch
        {
            [] when devices.Count == 1 => UnlistedColumns(device.Texts("label"), width),
            [] => throw file.Error("its header does not list each device's columns; export one device to a file."),
            var listed => listed,
        };
        var table = NumberTable.Read(file, dialect, endAt + 1, devices.Sum(device => NamesOf(device).Count));
        var channels = new List<FileChannel>();
        var signals = new List<KnownSignal>();
        foreach (var (number, device) in devices.Index())
        {
            var names = NamesOf(device);
            var labels = device.Texts("label");
            var sensors = device.Texts("sensor");
            var rateHz = device.Number("sampling rate") is > 0 and var stated ? stated : (double?)null;
            var timing = names is ["nSeq", ..] && rateHz is { } rate ? Counted(table[channels.Count], rate) : new ChannelTiming(rateHz);
            foreach (var (index, name) in names.Index())
            {
                // The sensors' columns come last, after the counter and the digital lines.
                var port = index - (names.Count - sensors.Count);
                var isEmg = sensors.ElementAtOrDefault(port)?.StartsWith("EMG", StringComparison.OrdinalIgnoreCase) == true;
                var unit = device.Number("convertedValues") switch
                {
                    _ when port < 0 => null,
                    null or 0 => "counts",
                    _ when isEmg => "mV",
                    _ => null,
                };
                var prefix = devices.Count > 1 ? $"device{number + 1}." : "";
                var label = prefix + (labels.ElementAtOrDefault(port) ?? name);
                channels.Add(table.Channel(channels.Count, prefix + name, unit, timing) with { Aliases = [label] });
                if (isEmg)
                {
                    signals.Add(new KnownSignal(SignalKind.Emg, label, [channels[^1]]));
                }
            }
        }

        return new FileContent("opensignals", channels) { Signals = KnownSignals.NamedApart(signals), Warnings = table.Warnings };
    }

    /// <summary>Older headers name only the sensors, which follow the counter and the digital lines.</summary>
    private static List<string> UnlistedColumns(List<string> labels, int width) =>
        [.. Enumerable.Range(0, Math.Max(0, width - labels.Count)).Select(column => column == 0 ? "nSeq" : $"digital{column}"), .. labels];

    private static bool IsEnd(string line) => line.Contains("EndOfHeader", StringComparison.OrdinalIgnoreCase);

    /// <summary>The sequence number has 4 bits on a BITalino and more on other devices.</summary>
    private static ChannelTiming Counted(double[] sequence, double rateHz)
    {
        var largest = sequence.Where(double.IsFinite).DefaultIfEmpty().Max();
        var modulus = largest switch
        {
            < 1 << 4 => 1L << 4,
            < 1 << 8 => 1L << 8,
            < 1 << 16 => 1L << 16,
            _ => 1L << 32,
        };
        return ChannelTiming.Stated(rateHz, SampleRate.Elapsed(sequence, modulus, rateHz));
    }
}
