using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Biomech.Formats.Text;

/// <summary>The one place where text is decoded: UTF-8, UTF-16 or UTF-32, else Windows-1252.</summary>
internal static class TextFile
{
    private const int ProbeBytes = 1 << 16;
    private const int ProbeLines = 300;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static StreamReader Open(string path) =>
        new(InputFile.Open(path), Detect(InputFile.Head(path, ProbeBytes)), detectEncodingFromByteOrderMarks: true, ProbeBytes);

    public static string ReadAll(string path) => InputFile.Guard(path, () =>
    {
        using var reader = Open(path);
        return reader.ReadToEnd();
    });

    /// <summary>Enough whole lines to recognise a format and its dialect. None for a binary file.</summary>
    public static IReadOnlyList<string> FirstLines(string path)
    {
        using var reader = Open(path);
        var buffer = new char[4 * ProbeBytes];
        var length = reader.ReadBlock(buffer);
        if (buffer.AsSpan(0, Math.Min(length, 1024)).Contains('\0'))
        {
            return [];
        }

        var lines = new string(buffer, 0, length).Split(["\r\n", "\n", "\r"], ProbeLines + 1, StringSplitOptions.None);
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

        var status = Utf8.ToUtf16(head, new char[head.Length], out _, out _, replaceInvalidSequences: false, head.Length < ProbeBytes);
        return status == OperationStatus.InvalidData ? Encoding.GetEncoding(1252) : Encoding.UTF8;
    }
}
