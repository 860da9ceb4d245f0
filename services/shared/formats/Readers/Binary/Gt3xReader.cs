using System.Buffers.Binary;
using System.IO.Compression;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers.Exports;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

/// <summary>ActiGraph's .gt3x: a zip archive with a page of facts, and a log that has a record for each second of samples.</summary>
internal sealed class Gt3xReader : IFormatReader
{
    // From ActiGraph's "GT3X File Format". A record is a separator, a type, a second, a size, the payload and a checksum.
    private const int HeaderBytes = 8;
    private const byte Separator = 0x1E;
    private const byte PackedActivity = 0x00;
    private const byte Activity = 0x1A;
    private const int PackedSampleBits = 36;
    private const int SampleBytes = 6;
    private const int MostInfoLetters = 1 << 16;

    public bool Recognises(FileProbe file)
    {
        if (!file.Head.StartsWith("PK"u8))
        {
            return false;
        }

        return Workbook.EntriesOf(file.Path) is { } names
            ? names.Contains("info.txt") && (names.Contains("log.bin") || names.Contains("activity.bin"))
            : file.Head.IndexOf("log.bin"u8) >= 0 || file.Head.IndexOf("info.txt"u8) >= 0;
    }

    public FileContent Read(FileProbe file)
    {
        using var archive = new ZipArchive(file.Open());
        var log = archive.GetEntry("log.bin")
            ?? throw file.Error("this .gt3x is of firmware 2.5 or older, which is not read; export its raw data as CSV from ActiLife.");
        var facts = Facts(archive);
        var rateHz = Dialect.NumberIn(facts["Sample Rate"].FirstOrDefault());
        var countsPerG = Dialect.NumberIn(facts["Acceleration Scale"].FirstOrDefault()) ?? ScaleOf(facts["Serial Number"].FirstOrDefault());
        Damage.Unless(rateHz is >= 1 and < 1e6 && countsPerG > 0, "It gives no rate or scale.");
        Limits.CheckSize(file.Path, 3, log.Length);

        using var records = new BufferedStream(log.Open());
        var samples = new Samples(rateHz.GetValueOrDefault(), countsPerG);
        var warnings = new List<string>();
        if (!ReadLog(records, samples))
        {
            warnings.Add($"The log is cut short or damaged; the {samples.TimesS.Count} samples before the fault are read.");
        }

        Damage.Unless(samples.TimesS.Count > 0, "It holds no acceleration.");
        var timing = ChannelTiming.Stated(rateHz, [.. samples.TimesS]) with { Source = StampSource.WallClock };
        if (timing.TimesS is not null)
        {
            warnings.Add("The device stored nothing for some seconds, as in its idle sleep mode. They are left empty.");
        }

        var axes = ActiGraphReader.AxisNames.Zip(samples.Axes, (name, axis) => new FileChannel(name, [.. axis], "g", timing)).ToList();
        var startS = samples.FirstSecond % ClockText.SecondsPerDay;
        return new FileContent("actigraph-gt3x", axes)
        {
            Signals = [new KnownSignal(SignalKind.Acc, null, axes)],
            Clock = new SharedClock(startS, startS + samples.TimesS[^1], ClockText.SecondsPerDay) { IsTimeOfDay = true },
            Warnings = warnings,
        };
    }

    private static ILookup<string, string> Facts(ZipArchive archive)
    {
        using var text = new StreamReader(archive.GetEntry("info.txt")?.Open() ?? Stream.Null);
        var letters = new char[MostInfoLetters];
        return new string(letters, 0, text.ReadBlock(letters)).Split('\n')
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .ToLookup(parts => parts[0], parts => parts[^1]);
    }

    /// <summary>Older firmware does not state its counts per g, which follow from the model.</summary>
    private static double ScaleOf(string? serial) => serial switch
    {
        ['N', 'E', 'O', ..] or ['C', 'L', 'E', ..] => 341,
        ['M', 'O', 'S', ..] => 256,
        _ => 0,
    };

    /// <summary>False if the log does not end with a whole record.</summary>
    private static bool ReadLog(Stream log, Samples samples)
    {
        var record = new byte[HeaderBytes + ushort.MaxValue + 1];
        bool Fill(Span<byte> part) => log.ReadAtLeast(part, part.Length, throwOnEndOfStream: false) == part.Length;
        for (int first; (first = log.ReadByte()) >= 0;)
        {
            // Zeros pad the space between records.
            if (first == 0)
            {
                continue;
            }

            record[0] = (byte)first;
            if (first != Separator || !Fill(record.AsSpan(1, HeaderBytes - 1)))
            {
                return false;
            }

            var size = BinaryPrimitives.ReadUInt16LittleEndian(record.AsSpan(6));
            if (!Fill(record.AsSpan(HeaderBytes, size + 1)) || !HasRightChecksum(record.AsSpan(0, HeaderBytes + size + 1)))
            {
                return false;
            }

            samples.Add(record[1], BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(2)), record.AsSpan(HeaderBytes, size));
        }

        return true;
    }

    /// <summary>The last byte is the complement of the exclusive or of the others.</summary>
    private static bool HasRightChecksum(ReadOnlySpan<byte> record)
    {
        var sum = 0;
        foreach (var part in record)
        {
            sum ^= part;
        }

        return sum == byte.MaxValue;
    }

    private sealed class Samples(double rateHz, double countsPerG)
    {
        // Packed samples come as y, x, z.
        private static readonly int[] PackedPlaces = [1, 0, 2];

        public List<double>[] Axes { get; } = [[], [], []];

        public List<double> TimesS { get; } = [];

        public double FirstSecond { get; private set; }

        public void Add(byte type, uint second, ReadOnlySpan<byte> payload)
        {
            var count = type switch
            {
                PackedActivity => 8 * payload.Length / PackedSampleBits,
                Activity => payload.Length / SampleBytes,
                _ => 0,
            };
            if (TimesS.Count == 0)
            {
                FirstSecond = second;
            }

            for (var sample = 0; sample < count; sample++)
            {
                TimesS.Add(second - FirstSecond + (sample / rateHz));
                for (var axis = 0; axis < Axes.Length; axis++)
                {
                    var counts = type == Activity
                        ? BinaryPrimitives.ReadInt16LittleEndian(payload[((SampleBytes * sample) + (2 * axis))..])
                        : TwelveBits(payload, (3 * sample) + PackedPlaces[axis]);
                    Axes[axis].Add(counts / countsPerG);
                }
            }
        }

        /// <summary>Signed values of 12 bits, with the highest bit first.</summary>
        private static int TwelveBits(ReadOnlySpan<byte> payload, int index)
        {
            var word = BinaryPrimitives.ReadInt16BigEndian(payload[(3 * index / 2)..]);
            return (index % 2 == 0 ? word : (short)(word << 4)) >> 4;
        }
    }
}
