using System.Buffers.Binary;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

/// <summary>EDF and EDF+ (Kemp and Olivan 2003) and their 24-bit forms. The patient and recording fields are never decoded.</summary>
internal sealed class EdfReader : IFormatReader
{
    private const int HeaderBytes = 256;
    private const int NumberLength = 8;
    private const int LabelLength = 16;

    // Where the fields of the first header begin.
    private const int VariantAt = 192;
    private const int RecordCountAt = 236;
    private const int RecordSecondsAt = 244;
    private const int SignalCountAt = 252;

    // Where a signal's fields would begin if it were the only one.
    private const int UnitAt = 96;
    private const int PhysicalMinAt = 104;
    private const int PhysicalMaxAt = 112;
    private const int DigitalMinAt = 120;
    private const int DigitalMaxAt = 128;
    private const int SamplesPerRecordAt = 216;

    private sealed record EdfSignal(string Label, string Unit, int PerRecord, double Gain, double Zero)
    {
        public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";
    }

    public bool Recognises(FileProbe file) => file.Head.StartsWith((byte[])[0xFF, .. "BIOSEMI"u8])
        || (file.Head.StartsWith("0       "u8) && !file.Head[..Math.Min(HeaderBytes, file.Head.Length)].ContainsAny("\r\n"u8));

    public FileContent Read(FileProbe file)
    {
        using var stream = file.Open();
        var header = stream.Take(HeaderBytes);
        var width = header[0] == 0xFF ? 3 : 2;
        var variant = TextFile.Field(header.AsSpan(VariantAt, "EDF+C".Length));
        var stated = Number(header, RecordCountAt, NumberLength);
        var recordS = Number(header, RecordSecondsAt, NumberLength);
        var count = Number(header, SignalCountAt, length: 4);
        Damage.Unless(count is >= 1 and <= 9999 && recordS is >= 0 and < 1e8, "Its header gives no signals or no length of a record.");
        var signals = Signals(stream.Take((int)count * HeaderBytes), (int)count);
        var recordBytes = signals.Sum(signal => (long)signal.PerRecord * width);
        Damage.Unless(recordBytes > 0 && recordBytes <= Math.Min(stream.Length - stream.Position, 1 << 30), "It holds no whole record.");
        var (present, leftOver) = Math.DivRem(stream.Length - stream.Position, recordBytes);
        var records = stated >= 1 ? (long)Math.Min(stated, present) : present;
        Limits.CheckSize(file.Path, signals.Count, (double)records * recordBytes / width);

        var values = signals.ConvertAll(signal => new double[signal.IsAnnotations ? 0 : records * signal.PerRecord]);
        var annotations = new EdfAnnotations();
        var bytes = new byte[recordBytes];
        for (var record = 0; record < records; record++)
        {
            stream.ReadExactly(bytes);
            var offset = 0;
            foreach (var (index, signal) in signals.Index())
            {
                var own = bytes.AsSpan(offset, signal.PerRecord * width);
                offset += own.Length;
                if (signal.IsAnnotations)
                {
                    annotations.Add(own, record);
                }
                else
                {
                    Decode(own, width, signal, values[index].AsSpan(record * signal.PerRecord, signal.PerRecord));
                }
            }
        }

        var isContinuous = !variant.EndsWith("+D", StringComparison.Ordinal);
        var timings = signals.Where(signal => !signal.IsAnnotations).Select(signal => signal.PerRecord).Distinct().ToDictionary(
            perRecord => perRecord, perRecord => annotations.TimingOf(perRecord, recordS, records, isContinuous));
        List<FileChannel> channels =
        [
            .. signals.Zip(values).Where(pair => !pair.First.IsAnnotations)
                .Select(pair => annotations.WithoutMissing(Channel(pair.First, pair.Second, timings[pair.First.PerRecord]))),
        ];
        var isWhole = stated >= 1 ? present == (long)stated : leftOver == 0;
        return new FileContent((width == 3 ? "bdf" : "edf") + (variant.Contains('+') ? "+" : ""), channels)
        {
            Signals = KnownSignals.LabelledEmg(channels),
            Events = annotations.Events(),
            Warnings = present switch
            {
                _ when isWhole => [],
                _ when present > records =>
                    [$"The file holds {present} records, of which only the {records} that its header states are read."],
                _ => [$"The file is cut short; its {records} whole records are read."],
            },
        };
    }

    private static FileChannel Channel(EdfSignal signal, double[] values, ChannelTiming timing) =>
        new(signal.Label, values, signal.Unit == "" ? null : signal.Unit, timing)
        {
            Fault = double.IsFinite(signal.Gain + signal.Zero) && signal.Gain != 0 ? null : "the header's ranges give no scale",
        };

    private static double Number(byte[] header, int offset, int length) =>
        Dialect.NumberIn(TextFile.Field(header.AsSpan(offset, length))) ?? double.NaN;

    /// <summary>Each field is listed for all signals before the next field.</summary>
    private static List<EdfSignal> Signals(byte[] header, int count) =>
    [
        .. Enumerable.Range(0, count).Select(index =>
        {
            double Field(int start) => Number(header, (start * count) + (NumberLength * index), NumberLength);
            var perRecord = Field(SamplesPerRecordAt);
            Damage.Unless(perRecord is >= 0 and < 1e8 && double.IsInteger(perRecord), $"Signal {index + 1} has no sample count.");
            var label = TextFile.Field(header.AsSpan(LabelLength * index, LabelLength));
            var unit = TextFile.Field(header.AsSpan((UnitAt * count) + (NumberLength * index), NumberLength));
            var gain = (Field(PhysicalMaxAt) - Field(PhysicalMinAt)) / (Field(DigitalMaxAt) - Field(DigitalMinAt));
            var zero = Field(PhysicalMinAt) - (gain * Field(DigitalMinAt));
            return new EdfSignal(label, unit, (int)perRecord, gain, zero);
        }),
    ];

    private static void Decode(ReadOnlySpan<byte> bytes, int width, EdfSignal signal, Span<double> values)
    {
        for (var sample = 0; sample < values.Length; sample++)
        {
            var own = bytes[(sample * width)..];
            var count = width == 2 ? BinaryPrimitives.ReadInt16LittleEndian(own) : own[0] | (own[1] << 8) | ((sbyte)own[2] << 16);
            values[sample] = signal.Zero + (signal.Gain * count);
        }
    }
}
