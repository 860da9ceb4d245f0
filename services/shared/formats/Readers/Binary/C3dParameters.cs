using Biomech.Formats.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Biomech.Formats.Readers.Binary;

/// <summary>How the processor that wrote a C3D file stores numbers.</summary>
internal readonly record struct C3dProcessor(byte Code)
{
    public const byte Intel = 84;
    public const byte Dec = 85;
    public const byte Mips = 86;

    public short Int16(ReadOnlySpan<byte> bytes) => Code == Mips ? ReadInt16BigEndian(bytes) : ReadInt16LittleEndian(bytes);

    /// <summary>A DEC float has its two words swapped, and an exponent that is two larger.</summary>
    public float Float(ReadOnlySpan<byte> bytes) => Code switch
    {
        Mips => ReadSingleBigEndian(bytes),
        Dec => BitConverter.UInt32BitsToSingle(uint.RotateLeft(ReadUInt32LittleEndian(bytes), 16)) / 4,
        _ => ReadSingleLittleEndian(bytes),
    };
}

/// <summary>The parameter section of a C3D file, by names such as <c>POINT:LABELS</c>.</summary>
internal sealed class C3dParameters
{
    // In C3D a parameter's type is the bytes of one of its numbers, or this.
    private const int TextType = -1;
    private const int SectionHeaderBytes = 4;

    private readonly Dictionary<string, (int Type, int FirstSize, byte[] Data)> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly C3dProcessor _processor;

    public C3dParameters(byte[] section, C3dProcessor processor)
    {
        _processor = processor;
        var groups = new Dictionary<int, string>();
        var found = new List<(int Group, string Name, int Start)>();
        for (var at = SectionHeaderBytes; at + 2 < section.Length && section[at] != 0;)
        {
            var link = at + 2 + Math.Abs((int)(sbyte)section[at]);
            var id = (int)(sbyte)section[at + 1];
            if (link + 4 > section.Length)
            {
                break;
            }

            var name = TextFile.Field(section.AsSpan((at + 2)..link));
            if (id < 0)
            {
                groups[-id] = name;
            }
            else
            {
                found.Add((id, name, link + 2));
            }

            var bytesToNext = (ushort)processor.Int16(section.AsSpan(link));
            if (bytesToNext == 0)
            {
                break;
            }

            at = link + bytesToNext;
        }

        foreach (var (group, name, start) in found.Where(parameter => groups.ContainsKey(parameter.Group)))
        {
            var type = (int)(sbyte)section[start];
            var dataAt = start + 2 + section[start + 1];
            var sizes = section[(start + 2)..Math.Min(dataAt, section.Length)];
            var bytes = sizes.Aggregate((double)Math.Abs(type), (product, size) => product * size);
            if (dataAt + bytes <= section.Length && type is TextType or sizeof(byte) or sizeof(short) or sizeof(float))
            {
                _values[$"{groups[group]}:{name}"] = (type, sizes.FirstOrDefault((byte)1), section[dataAt..(dataAt + (int)bytes)]);
            }
        }
    }

    public List<string> Texts(string name) =>
    [
        .. Parts(name).Where(part => part is { Type: TextType, FirstSize: > 0 })
            .SelectMany(part => part.Data.Chunk(part.FirstSize).Select(text => TextFile.Field(text))),
    ];

    public List<double> Numbers(string name, bool unsigned = false) =>
    [
        .. Parts(name).Where(part => part.Type > 0).SelectMany(part => part.Data.Chunk(part.Type)).Select(bytes => bytes.Length switch
        {
            1 => bytes[0],
            2 => unsigned ? (ushort)_processor.Int16(bytes) : _processor.Int16(bytes),
            _ => (double)_processor.Float(bytes),
        }),
    ];

    /// <summary>A list of more than 255 entries goes on in NAME2, NAME3 and so on.</summary>
    private IEnumerable<(int Type, int FirstSize, byte[] Data)> Parts(string name) => Enumerable.Range(1, 255)
        .Select(part => part == 1 ? name : $"{name}{part}").TakeWhile(_values.ContainsKey).Select(key => _values[key]);
}
