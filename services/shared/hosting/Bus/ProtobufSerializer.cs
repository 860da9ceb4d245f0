using System.Net.Mime;
using Google.Protobuf;
using MassTransit;
using MassTransit.Serialization;

namespace Biomech.Hosting.Bus;

/// <summary>
/// Makes each message's body plain protobuf, with its type and ids in headers, so that a client in any language can take part.
/// </summary>
internal sealed class ProtobufSerializer : ISerializerFactory, IMessageSerializer, IMessageDeserializer
{
    public ContentType ContentType { get; } = new("application/x-protobuf");

    public IMessageSerializer CreateSerializer() => this;

    public IMessageDeserializer CreateDeserializer() => this;

    public MessageBody GetMessageBody<T>(SendContext<T> context) where T : class
    {
        // MassTransit's own fault events are not protobuf.
        if (context.Message is not IMessage message)
        {
            context.ContentType = SystemTextJsonMessageSerializer.JsonContentType;
            return SystemTextJsonMessageSerializer.Instance.GetMessageBody(context);
        }

        context.Headers.Set(MessageHeaders.MessageType, string.Join(';', context.SupportedMessageTypes));
        context.Headers.Set(MessageHeaders.MessageId, context.MessageId?.ToString());
        context.Headers.Set(MessageHeaders.ConversationId, context.ConversationId?.ToString());
        return new BytesMessageBody(message.ToByteArray());
    }

    public MessageBody GetMessageBody(string text) => new Base64MessageBody(text);

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(
            receiveContext, Deserialize(receiveContext.Body, receiveContext.TransportHeaders, receiveContext.InputAddress));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) => new ProtobufBody(
        this,
        body.GetBytes(),
        new RawMessageContext(headers, destinationAddress, RawSerializerOptions.Default),
        [.. headers.GetMessageTypes()]);

    public void Probe(ProbeContext context) => context.CreateScope("protobuf").Add("contentType", ContentType.MediaType);
}
