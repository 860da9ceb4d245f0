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

    private sealed record Descriptor(string Name, string Unit, int Offset, bool IsFloat, double Gain, double Zero);

    public bool Recognises(FileProbe file) => file.Head.StartsWith("POLY SAMPLE FILE"u8);

    public FileContent Read(FileProbe file)
    {
        using var stream = file.Open();

        // The signature is a letter longer in version 2.04.
        stream.Position = file.Head.IndexOf((byte)0x1A) == 31 ? 32 : 31;
        var header = stream.Take(HeaderBytesAfterSignature).AsSpan();
        int rateHz = ReadUInt16LittleEndian(header[83..]), words = ReadUInt16LittleEndian(header[88..]);
        int stated = ReadInt32LittleEndian(header[90..]), perBlock = ReadUInt16LittleEndian(header[116..]);
        Damage.Unless(rateHz > 0 && words > 0 && perBlock > 0, "Its header gives no rate, channels or block size.");
        if (ReadUInt16LittleEndian(header[120..]) != 0)
        {
            throw file.Error("its samples are delta-compressed, which is not read; save it without compression.");
        }

        var descriptors = Descriptors(stream.Take(words * DescriptorBytes));
        var (rowBytes, rest) = (2 * words, stream.Length - stream.Position);
        var (blocks, partial) = Math.DivRem(rest, BlockHeaderBytes + ((long)perBlock * rowBytes));
        var present = (blocks * perBlock) + (Math.Max(0, partial - BlockHeaderBytes) / rowBytes);

        // The last block is padded, so the header's count holds unless the recorder never wrote it.
        var count = stated > 0 ? Math.Min(stated, present) : present;
        Limits.CheckSize(file.Path, descriptors.Count, (double)count * descriptors.Count);
        var timing = new ChannelTiming(rateHz);
        var channels =
            descriptors.ConvertAll(one => new FileChannel(one.Name, new double[count], one.Unit == "" ? null : one.Unit, timing));
        var row = new byte[rowBytes];
        for (var sample = 0; sample < count; sample++)
        {
            stream.Position += sample % perBlock == 0 ? BlockHeaderBytes : 0;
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
            double Range(int index) => ReadSingleLittleEndian(bytes.AsSpan(start + 56 + (4 * index)));
            var name = Text(bytes.AsSpan(start, 41));
            var isFloat = name.StartsWith("(Lo)", StringComparison.Ordinal);
            var gain = (Range(1) - Range(0)) / (Range(3) - Range(2));
            Damage.Unless(
                isFloat ? start + DescriptorBytes < bytes.Length : double.IsFinite(gain), "A channel's descriptor is incomplete.");
            var unit = Text(bytes.AsSpan(start + 45, 11));
            descriptors.Add(new(isFloat ? name[4..].Trim() : name, unit, 2 * word, isFloat, gain, Range(0) - (gain * Range(2))));
            word += isFloat ? 1 : 0;
        }

        return descriptors;
    }

    /// <summary>By the amplifiers' own names: bipolar inputs are muscles, and unipolar ones form an array.</summary>
    private static List<KnownSignal> Signals(List<FileChannel> channels)
    {
        var voltages = channels.FindAll(KnownSignals.IsLiveVoltage);
        var array = channels.FindAll(channel => Unipolar().IsMatch(channel.Name));
        return KnownSignals.NamedApart(
        [
            .. KnownSignals.LabelledEmg(voltages),
            .. voltages.Where(channel => Bipolar().IsMatch(channel.Name)).Select(one => new KnownSignal(SignalKind.Emg, one.Name, [one])),
            .. array.Count(KnownSignals.IsLiveVoltage) > 2
                ? [new KnownSignal(SignalKind.EmgArray, "array", array)]
                : Array.Empty<KnownSignal>(),
        ]);
    }

    [GeneratedRegex(@"^BIP ?\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex Bipolar();

    [GeneratedRegex(@"^((ExG|UNI) ?\d+|R\d+C\d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unipolar();
}
