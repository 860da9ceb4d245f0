using System.Buffers.Binary;

namespace Biomech.Formats.Readers.Binary;

/// <summary>Steps through the records of a .gt3x file's log, as ActiGraph's "GT3X File Format" describes them.</summary>
internal sealed class Gt3xLog(Stream compressed) : IDisposable
{
    // A record is a separator, a type, a second, a size, the payload and a checksum.
    private const int HeaderBytes = 8;
    private const byte Separator = 0x1E;
    private const byte PackedActivity = 0x00;
    private const byte DeviceEvent = 0x03;
    private const byte Activity = 0x1A;
    private const byte IdleSleepStarts = 0x08;
    private const int PackedSampleBits = 36;
    private const int SampleBytes = 6;

    // Packed samples come as y, x, z.
    private static readonly int[] PackedPlaces = [1, 0, 2];

    private readonly BufferedStream _log = new(compressed, 1 << 16);
    private readonly byte[] _record = new byte[HeaderBytes + ushort.MaxValue + 1];

    /// <summary>Whether the log ended on something other than a whole record.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>In local time, from 1970.</summary>
    public long Second => BinaryPrimitives.ReadUInt32LittleEndian(_record.AsSpan(2));

    public int SampleCount => Type switch
    {
        PackedActivity => 8 * Payload.Length / PackedSampleBits,
        Activity => Payload.Length / SampleBytes,
        _ => 0,
    };

    public bool StartsSleep => Type == DeviceEvent && Payload is [IdleSleepStarts];

    /// <summary>A device that is plugged in writes an activity record of one byte, and then measures nothing.</summary>
    public bool IsPluggedIn => Type is PackedActivity or Activity && Payload.Length == 1;

    private byte Type => _record[1];

    private ReadOnlySpan<byte> Payload => _record.AsSpan(HeaderBytes, BinaryPrimitives.ReadUInt16LittleEndian(_record.AsSpan(6)));

    public bool MoveNext()
    {
        // Zeros pad the space between records.
        var first = 0;
        while (first == 0)
        {
            first = _log.ReadByte();
        }

        if (first < 0)
        {
            return false;
        }

        _record[0] = (byte)first;
        IsDamaged = first != Separator || !Fill(1, HeaderBytes - 1) || !Fill(HeaderBytes, Payload.Length + 1) || !HasRightChecksum();
        return !IsDamaged;
    }

    /// <summary>The record's readings on one axis, in g.</summary>
    public void CopyTo(Span<double> valuesG, int axis, double countsPerG)
    {
        var payload = Payload;
        for (var sample = 0; sample < valuesG.Length; sample++)
        {
            var counts = Type == Activity
                ? BinaryPrimitives.ReadInt16LittleEndian(payload[((SampleBytes * sample) + (2 * axis))..])
                : TwelveBits(payload, (3 * sample) + PackedPlaces[axis]);
            valuesG[sample] = counts / countsPerG;
        }
    }

    public void Dispose() => _log.Dispose();

    /// <summary>Signed values of 12 bits, with the highest bit first.</summary>
    private static int TwelveBits(ReadOnlySpan<byte> payload, int index)
    {
        var word = BinaryPrimitives.ReadInt16BigEndian(payload[(3 * index / 2)..]);
        return (index % 2 == 0 ? word : (short)(word << 4)) >> 4;
    }

    private bool Fill(int start, int count) => _log.ReadAtLeast(_record.AsSpan(start, count), count, throwOnEndOfStream: false) == count;

    /// <summary>The last byte is the complement of the exclusive or of the others.</summary>
    private bool HasRightChecksum()
    {
        var sum = 0;
        foreach (var part in _record.AsSpan(0, HeaderBytes + Payload.Length + 1))
        {
            sum ^= part;
        }

        return sum == byte.MaxValue;
    }
}
