using System.Xml;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Binary;

/// <summary>One stream of an XDF file, filled chunk by chunk.</summary>
internal sealed class XdfStream
{
    private readonly Dictionary<string, string> _info = [];
    private readonly List<Dictionary<string, string>> _channels = [];
    private readonly Func<BinaryReader, double>? _readNumber;
    private readonly int _width;

    public XdfStream(string headerXml, FileProbe file)
    {
        ReadHeader(headerXml);
        var count = Dialect.NumberIn(_info.GetValueOrDefault("channel_count"));
        Damage.Unless(count is >= 0 and < int.MaxValue, "A stream does not say how many channels it has.");
        _width = (int)count.Value;
        RateHz = Dialect.NumberIn(_info.GetValueOrDefault("nominal_srate")) is > 0 and var rate ? rate : null;
        _readNumber = _info.GetValueOrDefault("channel_format") switch
        {
            "string" => null,
            "int8" => reader => reader.ReadSByte(),
            "int16" => reader => reader.ReadInt16(),
            "int32" => reader => reader.ReadInt32(),
            "int64" => reader => reader.ReadInt64(),
            "float32" => reader => reader.ReadSingle(),
            "double64" => reader => reader.ReadDouble(),
            _ => throw new InvalidDataException("A stream has an unknown channel format."),
        };
        Numbers = new NumberTable(file, _readNumber is null ? 0 : _width);
    }

    public string Name => _info.GetValueOrDefault("name", "stream");

    public string Type => _info.GetValueOrDefault("type", "");

    public double? RateHz { get; }

    public NumberTable Numbers { get; }

    /// <summary>The first channel of a stream of text.</summary>
    public List<string> Texts { get; } = [];

    public List<double> StampsS { get; } = [];

    public List<(double TimeS, double OffsetS)> Offsets { get; } = [];

    public static long ReadLength(BinaryReader reader) => reader.ReadByte() switch
    {
        1 => reader.ReadByte(),
        4 => reader.ReadUInt32(),
        8 => reader.ReadInt64(),
        _ => throw new InvalidDataException("A length is not valid."),
    };

    /// <summary>A channel's label, unit or type, where the header gives it.</summary>
    public string? Describe(int channel, string key) => _channels.ElementAtOrDefault(channel)?.GetValueOrDefault(key);

    public void ReadSamples(BinaryReader chunk)
    {
        var row = new double[Numbers.ColumnCount];
        for (var count = ReadLength(chunk); count > 0; count--)
        {
            var stampS = chunk.ReadByte() == 0 ? StampsS.LastOrDefault() + (1 / RateHz ?? 0) : chunk.ReadDouble();
            string? text = null;
            for (var channel = 0; channel < _width; channel++)
            {
                if (_readNumber is null)
                {
                    var bytes = chunk.BaseStream.Take(ReadLength(chunk));
                    text ??= TextFile.Field(bytes);
                }
                else
                {
                    row[channel] = _readNumber(chunk);
                }
            }

            Numbers.Add(row);
            StampsS.Add(stampS);
            if (text is not null)
            {
                Texts.Add(text);
            }
        }
    }

    /// <summary>Keeps the stream's own fields and those of its channels; the rest of its description may be about the person.</summary>
    private void ReadHeader(string xml)
    {
        var path = new string[Limits.Nesting + 1];
        try
        {
            foreach (var node in XmlWalk.Nodes(new StringReader(xml)))
            {
                if (node.NodeType == XmlNodeType.Element)
                {
                    path[node.Depth] = node.LocalName;
                    if (path.AsSpan(0, node.Depth + 1) is [_, "desc", "channels", "channel"])
                    {
                        _channels.Add([]);
                    }
                }
                else if (node.NodeType == XmlNodeType.Text)
                {
                    var fields = path.AsSpan(0, node.Depth) switch
                    {
                        [_, "desc", "channels", "channel", _] => _channels[^1],
                        [_, _] => _info,
                        _ => null,
                    };
                    fields?.TryAdd(path[node.Depth - 1], node.Value.Trim());
                }
            }
        }
        catch (XmlException error)
        {
            throw new InvalidDataException("A stream's header is not valid XML.", error);
        }
    }
}
