using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Text;

namespace Biomech.Simulation.DailyLife;

/// <summary>Writes an ActiGraph's own file, a second at a time, as its maker's "GT3X File Format" describes it.</summary>
internal sealed class Gt3xWriter : IDisposable
{
    public const int StepsPerG = 256;

    private const int HeaderBytes = 8;
    private const byte EventRecord = 0x03;
    private const byte SamplesRecord = 0x1A;

    private static readonly DateTimeOffset AnyDate = new(2020, 1, 6, 0, 0, 0, TimeSpan.Zero);

    private readonly ZipArchive _archive;
    private readonly BufferedStream _log;
    private readonly byte[] _samples;

    public Gt3xWriter(string path, int rateHz)
    {
        new FileInfo(path).Directory?.Create();
        _archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        using (var info = Open("info.txt"))
        {
            info.Write(Encoding.ASCII.GetBytes($"Sample Rate: {rateHz}\r\nAcceleration Scale: {StepsPerG}.0\r\n"));
        }

        _log = new BufferedStream(Open("log.bin"), 1 << 16);
        _samples = new byte[3 * sizeof(short) * rateHz];
    }

    /// <param name="second">From the first day's midnight.</param>
    public void AddSamples(int second, ReadOnlySpan<Vector3> samplesG)
    {
        for (var value = 0; value < 3 * samplesG.Length; value++)
        {
            var steps = (short)MathF.Round(StepsPerG * samplesG[value / 3][value % 3]);
            BinaryPrimitives.WriteInt16LittleEndian(_samples.AsSpan(sizeof(short) * value), steps);
        }

        AddRecord(SamplesRecord, second, _samples);
    }

    public void FallAsleep(int second) => AddRecord(EventRecord, second, [0x08]);

    public void WakeUp(int second) => AddRecord(EventRecord, second, [0x09]);

    public void Dispose()
    {
        _log.Dispose();
        _archive.Dispose();
    }

    /// <summary>With a fixed date, so that one seed always gives the same bytes.</summary>
    private Stream Open(string name)
    {
        var entry = _archive.CreateEntry(name, CompressionLevel.Fastest);
        entry.LastWriteTime = AnyDate;
        return entry.Open();
    }

    private void AddRecord(byte type, int second, ReadOnlySpan<byte> payload)
    {
        Span<byte> record = stackalloc byte[HeaderBytes + payload.Length + 1];
        record[0] = 0x1E;
        record[1] = type;
        BinaryPrimitives.WriteUInt32LittleEndian(record[2..], (uint)(AnyDate.ToUnixTimeSeconds() + second));
        BinaryPrimitives.WriteUInt16LittleEndian(record[6..], (ushort)payload.Length);
        payload.CopyTo(record[HeaderBytes..]);
        var checksum = byte.MaxValue;
        foreach (var part in record[..^1])
        {
            checksum ^= part;
        }

        record[^1] = checksum;
        _log.Write(record);
    }
}
