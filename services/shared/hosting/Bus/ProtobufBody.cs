using System.Diagnostics.CodeAnalysis;
using System.Runtime.Serialization;
using Google.Protobuf;
using MassTransit;
using MassTransit.Serialization;

namespace Biomech.Hosting.Bus;

/// <summary>A received body, parsed when a consumer asks for the type that its header names.</summary>
internal sealed class ProtobufBody(IMessageSerializer serializer, byte[] body, MessageContext context, string[] messageTypes)
    : BaseSerializerContext(SystemTextJsonMessageSerializer.Instance, context, messageTypes)
{
    public override bool TryGetMessage<T>([NotNullWhen(true)] out T? message) where T : class
    {
        message = TryGetMessage(typeof(T), out var parsed) ? (T)parsed : null;
        return message is not null;
    }

    public override bool TryGetMessage(Type messageType, [NotNullWhen(true)] out object? message)
    {
        if (!IsSupportedMessageType(messageType) || !messageType.IsAssignableTo(typeof(IMessage)))
        {
            message = null;
            return false;
        }

        try
        {
            message = Activator.CreateInstance(messageType);
            (message as IMessage)?.MergeFrom(body);
            return message is not null;
        }
        catch (InvalidProtocolBufferException error)
        {
            // Without an inner exception, since only the innermost message reaches the error queue's headers.
            throw new SerializationException($"The body is not a protobuf {messageType.Name}. {error.Message}");
        }
    }

    public override IMessageSerializer GetMessageSerializer() => serializer;

    public override IMessageSerializer GetMessageSerializer<T>(MessageEnvelope envelope, T message) => serializer;

    public override IMessageSerializer GetMessageSerializer(object message, string[] messageTypes) => serializer;

    public override Dictionary<string, object> ToDictionary<T>(T? message) where T : class =>
        throw new NotSupportedException("A protobuf body has no dictionary form.");
}
