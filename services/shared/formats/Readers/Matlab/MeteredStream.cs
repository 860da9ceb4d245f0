using System.Runtime.CompilerServices;

namespace Biomech.Formats.Readers.Matlab;

/// <summary>Stops a library that follows a damaged file's links in circles, or reads past its end.</summary>
internal sealed class MeteredStream(Stream source) : Stream
{
    // No sound file needs each of its bytes read this often for one variable.
    private const int MostReadsPerByte = 4;

    private readonly long _length = source.Length;
    private long _reads;

    /// <summary>Of the bytes that were read since the allowance was last renewed.</summary>
    public long Sum { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _length;

    public override long Position { get => source.Position; set => source.Position = value; }

    public static long SumOf(ReadOnlySpan<byte> bytes)
    {
        long sum = bytes.Length;
        foreach (var value in bytes)
        {
            sum += value;
        }

        return sum;
    }

    public void Renew()
    {
        _reads = 0;
        Sum = 0;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        _reads++;
        var isProgressing = _reads <= MostReadsPerByte * _length && RuntimeHelpers.TryEnsureSufficientExecutionStack();
        Damage.Unless(isProgressing, "Its parts refer to each other in a circle.");
        var count = source.Read(buffer);
        Sum += SumOf(buffer[..count]);
        Damage.Unless(count > 0 || buffer.IsEmpty, "A variable runs past the end of the file.");
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override void Flush() => source.Flush();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }
}
