using System.Buffers.Binary;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Matlab;

/// <summary>Decodes a level-4 MAT-file, in which each matrix is five numbers, a name and the values, column by column.</summary>
internal static class Level4File
{
    private const int HeaderBytes = 20;
    private const int LongestName = 256;

    // By the type's tens digit in MathWorks' "MAT-File Format": double, single, int32, int16, uint16 and uint8.
    private static readonly int[] ValueBytes = [8, 4, 4, 2, 2, 1];

    private sealed record Header(bool IsBigEndian, int Precision, bool IsNumeric, int Rows, int Columns, bool IsComplex, int NameBytes);

    /// <summary>The format has no signature, so the first header must make sense and be followed by a name.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        HeaderOf(head) is { } header && head.Length >= HeaderBytes + header.NameBytes
        && char.IsAsciiLetter((char)head[HeaderBytes]) && head[HeaderBytes + header.NameBytes - 1] == 0;

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static List<MatlabArray> Read(Stream stream)
    {
        var arrays = new List<MatlabArray>();
        while (stream.Position < stream.Length)
        {
            var header = HeaderOf(stream.Take(HeaderBytes)) ?? throw new InvalidDataException("A variable has no valid header.");
            var name = TextFile.Field(stream.Take(header.NameBytes));
            var size = ValueBytes[header.Precision];
            var bytes = (double)header.Rows * header.Columns * size * (header.IsComplex ? 2 : 1);
            Damage.Unless(bytes <= stream.Length - stream.Position, "A variable runs past the end of the file.");
            var values = stream.Take((long)bytes);
            if (header is { IsNumeric: true, IsComplex: false } && values.Length > 0)
            {
                double[] Column(int column) =>
                [
                    .. Enumerable.Range(column * header.Rows, header.Rows)
                        .Select(index => Value(values.AsSpan(index * size, size), header)),
                ];
                arrays.Add(new MatlabArray(name, [.. Enumerable.Range(0, header.Columns).Select(Column)]));
            }
        }

        return arrays;
    }

    private static Header? HeaderOf(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes)
        {
            return null;
        }

        // The type's thousands digit is 0 for little-endian and 1 for big-endian numbers, and its last is 0 for a full numeric matrix.
        var isBigEndian = BinaryPrimitives.ReadInt32BigEndian(bytes) is >= 1000 and < 1100;
        var words = new int[HeaderBytes / sizeof(int)];
        for (var word = 0; word < words.Length; word++)
        {
            var part = bytes[(sizeof(int) * word)..];
            words[word] = isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(part) : BinaryPrimitives.ReadInt32LittleEndian(part);
        }

        var type = words[0] - (isBigEndian ? 1000 : 0);
        return words is [_, >= 0 and var rows, >= 0 and var columns, (0 or 1) and var imaginary, > 1 and <= LongestName and var nameBytes]
            && type >= 0 && type / 10 < ValueBytes.Length
                ? new Header(isBigEndian, type / 10, IsNumeric: type % 10 == 0, rows, columns, IsComplex: imaginary == 1, nameBytes)
                : null;
    }

    private static double Value(Span<byte> bytes, Header header)
    {
        if (header.IsBigEndian)
        {
            bytes.Reverse();
        }

        return header.Precision switch
        {
            0 => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            1 => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            2 => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            3 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
    }
}
