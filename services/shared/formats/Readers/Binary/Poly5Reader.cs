using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Biomech.Formats.Readers.Binary;

/// <summary>TMSi Poly5: a header, a descriptor for each 16-bit word of a sample, then blocks of interleaved samples.</summary>
internal sealed partial class Poly5Reader : IFormatReader
{
    private const int HeaderBytesAfterSignature = 186;
    private const int DescriptorBytes = 136;
    private const int BlockHeaderBytes = 86;

    // Where the header's fields begin, in bytes after the signature.
    private const int RateAt = 83;
    private const int WordCountAt = 88;
    private const int SampleCountAt = 90;
    private const int SamplesPerBlockAt = 116;
    private const int CompressionAt = 120;

    // A descriptor's fields. Its four ranges are the lowest and highest value in the unit, and then in counts.
    private const int NameBytes = 41;
    private const int UnitAt = 45;
    private const int UnitBytes = 11;
    private const int RangesAt = 56;

    private sealed record Descriptor(string Name, string Unit, int Offset, bool IsFloat, double Gain, double Zero);

    public bool Recognises(FileProbe file) => file.Head.StartsWith("POLY SAMPLE FILE"u8);

    public FileContent Read(FileProbe file)
    {
        using var stream = file.Open();

        // The signature is a letter longer in version 2.04.
        stream.Position = file.Head.IndexOf((byte)0x1A) == 31 ? 32 : 31;
        var header = stream.Take(HeaderBytesAfterSignature).AsSpan();
        int rateHz = ReadUInt16LittleEndian(header[RateAt..]);
        int words = ReadUInt16LittleEndian(header[WordCountAt..]);
        var stated = ReadInt32LittleEndian(header[SampleCountAt..]);
        int perBlock = ReadUInt16LittleEndian(header[SamplesPerBlockAt..]);
        Damage.Unless(rateHz > 0 && words > 0 && perBlock > 0, "Its header gives no rate, channels or block size.");
        if (ReadUInt16LittleEndian(header[CompressionAt..]) != 0)
        {
            throw file.Error("its samples are delta-compressed, which is not read; save it without compression.");
        }

        var descriptors = Descriptors(stream.Take(words * DescriptorBytes));
        var rowBytes = 2 * words;
        var rest = stream.Length - stream.Position;
        var (blocks, partial) = Math.DivRem(rest, BlockHeaderBytes + ((long)perBlock * rowBytes));
        var present = (blocks * perBlock) + (Math.Max(0, partial - BlockHeaderBytes) / rowBytes);

        // The last block is padded, so the header's count holds unless the recorder never wrote it.
        var count = stated > 0 ? Math.Min(stated, present) : present;
        Limits.CheckSize(file.Path, descriptors.Count, (double)count * descriptors.Count);
        var timing = new ChannelTiming(rateHz);
        var channels = descriptors.ConvertAll(descriptor =>
            new FileChannel(descriptor.Name, new double[count], descriptor.Unit == "" ? null : descriptor.Unit, timing));
        var row = new byte[rowBytes];
        for (var sample = 0; sample < count; sample++)
        {
            if (sample % perBlock == 0)
            {
                stream.Position += BlockHeaderBytes;
            }

            stream.ReadExactly(row);
            for (var channel = 0; channel < channels.Count; channel++)
            {
                var descriptor = descriptors[channel];
                channels[channel].Values[sample] = descriptor.IsFloat
                    ? ReadSingleLittleEndian(row.AsSpan(descriptor.Offset))
                    : descriptor.Zero + (descriptor.Gain * ReadInt16LittleEndian(row.AsSpan(descriptor.Offset)));
            }
        }

        return new FileContent("tmsi-poly5", channels)
        {
            Signals = Signals(channels),
            Warnings = count == stated ? [] : [$"The file is cut short or was not closed; its {count} whole samples are read."],
        };
    }

    /// <summary>A float takes two descriptors, (Lo) and (Hi), and is in its unit already; a 16-bit count is scaled.</summary>
    private static List<Descriptor> Descriptors(byte[] bytes)
    {
        static string Text(ReadOnlySpan<byte> field) => TextFile.Field(field.Slice(1, Math.Min(field[0], field.Length - 1)));
        var descriptors = new List<Descriptor>();
        for (var word = 0; word < bytes.Length / DescriptorBytes; word++)
        {
            var start = word * DescriptorBytes;
            double Range(int index) => ReadSingleLittleEndian(bytes.AsSpan(start + RangesAt + (sizeof(float) * index)));
            var name = Text(bytes.AsSpan(start, NameBytes));
            var isFloat = name.StartsWith("(Lo)", StringComparison.Ordinal);
            var gain = (Range(1) - Range(0)) / (Range(3) - Range(2));
            Damage.Unless(
                isFloat ? start + DescriptorBytes < bytes.Length : double.IsFinite(gain), "A channel's descriptor is incomplete.");
            var unit = Text(bytes.AsSpan(start + UnitAt, UnitBytes));
            descriptors.Add(new(isFloat ? name[4..].Trim() : name, unit, 2 * word, isFloat, gain, Range(0) - (gain * Range(2))));
            if (isFloat)
            {
                word++;
            }
        }

        return descriptors;
    }

    /// <summary>By the amplifiers' own names: bipolar inputs are muscles, and unipolar ones form an array.</summary>
    private static List<KnownSignal> Signals(List<FileChannel> channels)
    {
        var voltages = channels.FindAll(KnownSignals.IsLiveVoltage);
        var array = channels.FindAll(channel => Unipolar().IsMatch(channel.Name));
        var bipolar = voltages.Where(channel => Bipolar().IsMatch(channel.Name));
        var signals = KnownSignals.LabelledEmg(voltages);
        signals.AddRange(bipolar.Select(channel => new KnownSignal(SignalKind.Emg, channel.Name, [channel])));
        if (array.Count(KnownSignals.IsLiveVoltage) > 2)
        {
            signals.Add(new KnownSignal(SignalKind.EmgArray, "array", array));
        }

        return KnownSignals.NamedApart(signals);
    }

    [GeneratedRegex(@"^BIP ?\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex Bipolar();

    [GeneratedRegex(@"^((ExG|UNI) ?\d+|R\d+C\d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unipolar();
}
