using System.Text;
using System.Text.Unicode;

namespace Biomech.Formats.Text;

/// <summary>The one place where text is decoded: UTF-8, UTF-16 or UTF-32, else Windows-1252.</summary>
public static class TextFile
{
    private const int ProbeBytes = 1 << 16;
    private const int ProbeLines = 300;

    private static readonly string[] LineEnds = ["\r\n", "\n", "\r"];

    public static StreamReader Open(Stream stream)
    {
        var head = new byte[Math.Min(ProbeBytes, stream.Length)];
        stream.ReadExactly(head);
        stream.Position = 0;
        return new StreamReader(stream, Detect(head), detectEncodingFromByteOrderMarks: true, ProbeBytes);
    }

    /// <summary>The whole of a file that describes data, such as a study file.</summary>
    public static string ReadAll(string path) => InputFile.Guard(path, () =>
    {
        using var reader = Open(InputFile.Open(path));
        Limits.CheckBytes(path, reader.BaseStream.Length, Limits.DescriptionBytes);
        return reader.ReadToEnd();
    });

    public static string Start(Stream stream, int length)
    {
        using var reader = Open(stream);
        var buffer = new char[length];
        return new string(buffer, 0, reader.ReadBlock(buffer));
    }

    /// <summary>A text field of a binary header, without its padding.</summary>
    public static string Field(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Split('\0')[0].Trim();

    /// <summary>Exact for UTF-8 and code pages, and near enough for other encodings to size a table by.</summary>
    public static long CountLines(Stream stream)
    {
        using (stream)
        {
            var buffer = new byte[ProbeBytes];
            var feeds = 0L;
            var returns = 0L;
            var isOpen = false;
            for (int length; (length = stream.Read(buffer)) > 0;)
            {
                feeds += buffer.AsSpan(0, length).Count((byte)'\n');
                if (feeds == 0)
                {
                    returns += buffer.AsSpan(0, length).Count((byte)'\r');
                }

                isOpen = buffer[length - 1] is not (0 or (byte)'\n' or (byte)'\r');
            }

            return (feeds > 0 ? feeds : returns) + (isOpen ? 1 : 0);
        }
    }

    /// <summary>The lines at the end. The last is empty when the file ends with a line end.</summary>
    public static string[] LastLines(Stream stream)
    {
        using var reader = Open(stream);
        reader.Peek();
        var start = Math.Max(0, stream.Length - ProbeBytes) / 4 * 4;
        var tail = new byte[stream.Length - start];
        stream.Position = start;
        stream.ReadExactly(tail);
        return reader.CurrentEncoding.GetString(tail).Split(LineEnds, StringSplitOptions.None)[(start > 0 ? 1 : 0)..];
    }

    /// <summary>Enough whole lines to recognise a format and its dialect. None for a binary file.</summary>
    public static IReadOnlyList<string> FirstLines(Stream stream)
    {
        using var reader = Open(stream);
        var buffer = new char[Math.Min(16 * ProbeBytes, stream.Length + 1)];
        var length = reader.ReadBlock(buffer);
        if (buffer.AsSpan(0, Math.Min(length, 1024)).Contains('\0'))
        {
            return [];
        }

        var lines = new string(buffer, 0, length).Split(LineEnds, ProbeLines + 1, StringSplitOptions.None);
        return lines.Length > ProbeLines || length == buffer.Length ? lines[..^1] : lines;
    }

    private static Encoding Detect(byte[] head)
    {
        // Tables are mostly ASCII, so UTF-16 without a byte-order mark shows as every other byte being zero.
        int ZerosFrom(int first) => Enumerable.Range(0, head.Length / 2).Count(pair => head[(2 * pair) + first] == 0);
        if (head.Contains((byte)0) && (ZerosFrom(0) > head.Length / 3) != (ZerosFrom(1) > head.Length / 3))
        {
            return ZerosFrom(1) > ZerosFrom(0) ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return WesternFallback.Utf8;
    }
}
