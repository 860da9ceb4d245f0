using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Biomech.Formats.Readers.Matlab;

/// <summary>Decodes the elements of a level-5 MAT-file (MATLAB 5 to 7), in either byte order.</summary>
internal sealed class Level5File
{
    // The codes of MathWorks' "MAT-File Format".
    private const int HeaderBytes = 128;
    private const int ByteOrderAt = 126;
    private const int Int8Type = 1;
    private const int UInt8Type = 2;
    private const int Int16Type = 3;
    private const int UInt16Type = 4;
    private const int Int32Type = 5;
    private const int UInt32Type = 6;
    private const int SingleType = 7;
    private const int DoubleType = 9;
    private const int Int64Type = 12;
    private const int UInt64Type = 13;
    private const int MatrixType = 14;
    private const int CompressedType = 15;
    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int FirstNumericClass = 6;
    private const int LastNumericClass = 15;
    private const int ComplexFlag = 0x800;

    private readonly List<MatlabArray> _arrays = [];
    private readonly bool _bigEndian;

    private Level5File(bool bigEndian) => _bigEndian = bigEndian;

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static List<MatlabArray> Read(Stream stream)
    {
        var header = new byte[HeaderBytes];
        stream.ReadExactly(header);
        var file = new Level5File(bigEndian: header[ByteOrderAt] == 'M');
        while (stream.Position + 8 <= stream.Length)
        {
            var (type, body) = file.ReadElement(stream, stream.Length - stream.Position - 8);
            if (type == CompressedType)
            {
                using var inflated = new ZLibStream(new MemoryStream(body), CompressionMode.Decompress);
                (type, body) = file.ReadElement(inflated, (long)body.Length * Limits.BestCompression);
            }

            if (type == MatrixType)
            {
                file.ReadMatrix(body, path: null, depth: 0);
            }
        }

        return file._arrays;
    }

    private (int Type, byte[] Body) ReadElement(Stream stream, long mostBytes)
    {
        Span<byte> tag = stackalloc byte[8];
        stream.ReadExactly(tag);
        var length = Int32(tag[4..]);
        Damage.Unless(length >= 0 && length <= Math.Min(mostBytes, Array.MaxLength), "A variable runs past the end of the file.");
        var body = GC.AllocateUninitializedArray<byte>(length);
        stream.ReadExactly(body);
        return (Int32(tag), body);
    }

    private void ReadMatrix(Span<byte> body, string? path, int depth)
    {
        Damage.Unless(depth <= Limits.Nesting, $"Its structs are nested more than {Limits.Nesting} deep.");
        if (body.IsEmpty)
        {
            return;
        }

        var flags = Int32(Next(ref body, out _));
        var arrayClass = flags & 0xFF;
        if (arrayClass is not (CellClass or StructClass or (>= FirstNumericClass and <= LastNumericClass)) || (flags & ComplexFlag) != 0)
        {
            return;
        }

        var sizes = Numbers(Next(ref body, out var sizeType), sizeType);
        var ownName = Encoding.UTF8.GetString(Next(ref body, out _));
        var name = path ?? ownName;
        var count = sizes.Aggregate(1.0, (product, size) => product * size);
        Damage.Unless(sizes.Length >= 2 && sizes.All(size => size >= 0 && double.IsInteger(size)), $"'{name}' has impossible dimensions.");
        if (count == 0 || name == "")
        {
            return;
        }

        if (arrayClass is CellClass or StructClass)
        {
            var fields = arrayClass == StructClass ? FieldNames(ref body) : [""];
            for (var item = 1; item <= count && fields.Length > 0; item++)
            {
                var itemName = arrayClass switch
                {
                    CellClass => $"{name}{{{item}}}",
                    _ when count > 1 => $"{name}({item})",
                    _ => name,
                };
                foreach (var field in fields)
                {
                    ReadMatrix(Next(ref body, out _), field == "" ? itemName : $"{itemName}.{field}", depth + 1);
                }
            }

            return;
        }

        var data = Next(ref body, out var dataType);
        Damage.Unless(data.Length == count * BytesPerValue(dataType), $"'{name}' holds fewer or more values than its dimensions say.");
        Damage.Unless(_arrays.Count < Limits.MatlabChannels, $"It has more than {Limits.MatlabChannels} variables.");

        // A row vector is one channel, not a great many of one sample each.
        var columns = new double[sizes[0] == 1 ? 1 : (int)(count / sizes[0])][];
        var columnBytes = data.Length / columns.Length;
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column] = Numbers(data.Slice(column * columnBytes, columnBytes), dataType);
        }

        _arrays.Add(new MatlabArray(name, columns));
    }

    private string[] FieldNames(ref Span<byte> body)
    {
        var width = Int32(Next(ref body, out _));
        var names = Next(ref body, out _).ToArray();
        return width <= 0 ? [] : [.. names.Chunk(Math.Min(width, 256)).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0])];
    }

    /// <summary>Takes one element off the front. Up to four bytes may be packed into the tag itself.</summary>
    private Span<byte> Next(scoped ref Span<byte> rest, out int type)
    {
        Damage.Unless(rest.Length >= 8, "A variable ends too soon.");
        var word = Int32(rest);
        var isPacked = word >>> 16 != 0;
        var (start, length) = isPacked ? (4, word >>> 16) : (8, Int32(rest[4..]));
        Damage.Unless(length >= 0 && length <= (isPacked ? 4 : rest.Length - start), "A variable ends too soon.");
        type = word & 0xFFFF;
        var data = rest.Slice(start, length);
        rest = rest[(int)Math.Min(rest.Length, (start + length + 7L) / 8 * 8)..];
        return data;
    }

    private double[] Numbers(Span<byte> bytes, int type)
    {
        var size = BytesPerValue(type);
        for (var start = 0; _bigEndian && start + size <= bytes.Length; start += size)
        {
            bytes.Slice(start, size).Reverse();
        }

        return type switch
        {
            Int8Type => Widen<sbyte>(bytes),
            UInt8Type => Widen<byte>(bytes),
            Int16Type => Widen<short>(bytes),
            UInt16Type => Widen<ushort>(bytes),
            Int32Type => Widen<int>(bytes),
            UInt32Type => Widen<uint>(bytes),
            SingleType => Widen<float>(bytes),
            Int64Type => Widen<long>(bytes),
            UInt64Type => Widen<ulong>(bytes),
            _ => Widen<double>(bytes),
        };
    }

    private static int BytesPerValue(int type) => type switch
    {
        Int8Type or UInt8Type => 1,
        Int16Type or UInt16Type => 2,
        Int32Type or UInt32Type or SingleType => 4,
        DoubleType or Int64Type or UInt64Type => 8,
        _ => throw new InvalidDataException($"It has numbers of the unknown type {type}."),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Widen<T>(Span<byte> bytes) where T : struct, INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        var values = GC.AllocateUninitializedArray<double>(stored.Length);
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = double.CreateTruncating(stored[index]);
        }

        return values;
    }

    private int Int32(ReadOnlySpan<byte> bytes)
    {
        Damage.Unless(bytes.Length >= 4, "A variable ends too soon.");
        return _bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);
    }
}
