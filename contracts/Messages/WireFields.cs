using System.Runtime.InteropServices;
using Google.Protobuf;

namespace Biomech.Contracts.V1;

/// <summary>Reads a serialised message in parts. Parsed whole, a large study's results take ten times their stored size.</summary>
public static class WireFields
{
    /// <summary>A message with only the fields of these numbers.</summary>
    public static T Parse<T>(ReadOnlyMemory<byte> message, params int[] numbers) where T : IMessage, new()
    {
        var parsed = new T();
        foreach (var field in In(message).Where(field => numbers.Contains(field.Number)))
        {
            parsed.MergeFrom(field.Whole.Span);
        }

        return parsed;
    }

    /// <summary>The still serialised values of a field of messages or bytes.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Values(ReadOnlyMemory<byte> message, int number) =>
        In(message).Where(field => field.Number == number).Select(field => field.Value);

    /// <summary>The messages of a repeated field, each parsed when it is reached.</summary>
    public static IEnumerable<T> Each<T>(ReadOnlyMemory<byte> message, int number, MessageParser<T> parser) where T : IMessage<T> =>
        Values(message, number).Select(value => parser.ParseFrom(value.Span));

    private static IEnumerable<(int Number, ReadOnlyMemory<byte> Whole, ReadOnlyMemory<byte> Value)> In(ReadOnlyMemory<byte> message)
    {
        var bytes = MemoryMarshal.TryGetArray(message, out var segment) ? segment : message.ToArray();
        using var input = new CodedInputStream(bytes.Array ?? [], bytes.Offset, bytes.Count);
        int Position() => (int)input.Position - bytes.Offset;
        while (!input.IsAtEnd)
        {
            var start = Position();
            var tag = input.ReadTag();
            var afterTag = Position();
            input.SkipLastField();
            var value = message[afterTag..Position()];
            if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited)
            {
                // The value follows its length, a varint whose last byte is the first below 128.
                var lengthBytes = value.Span.IndexOfAnyInRange((byte)0, (byte)127) + 1;
                value = value[lengthBytes..];
            }

            yield return (WireFormat.GetTagFieldNumber(tag), message[start..Position()], value);
        }
    }
}
