using Google.Protobuf;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Biomech.Consortium.Tests;

/// <summary>A client of the bus that knows only AMQP and what docs/api.md says.</summary>
internal sealed class BusClient(IConnection connection, IChannel channel) : IAsyncDisposable
{
    private int _doubled;

    public int Doubled => _doubled;

    public static async Task<BusClient> ConnectAsync(string address)
    {
        var connection = await new ConnectionFactory { Uri = new Uri(address), NetworkRecoveryInterval = TimeSpan.FromSeconds(0.5) }
            .CreateConnectionAsync();
        return new BusClient(connection, await connection.CreateChannelAsync());
    }

    public static string ExchangeOf(string message) => $"Biomech.Contracts.V1:{message}";

    public Task PublishAsync(IMessage message) =>
        SendAsync(ExchangeOf(message.Descriptor.Name), message.Descriptor.Name, message.ToByteArray());

    public async Task SendAsync(string exchange, string message, byte[] body)
    {
        var properties = new BasicProperties
        {
            ContentType = "application/x-protobuf",
            Persistent = true,
            Headers = new Dictionary<string, object> { ["MT-MessageType"] = $"urn:message:{ExchangeOf(message)}" },
        };
        await channel.BasicPublishAsync(exchange, routingKey: "", mandatory: false, properties, body);
    }

    /// <summary>Null while the queue is empty or still being made, when asking for it may cost the whole connection.</summary>
    public static async Task<BasicGetResult> TakeAsync(string address, string queue)
    {
        try
        {
            await using var connection = await new ConnectionFactory { Uri = new Uri(address) }.CreateConnectionAsync();
            await using var own = await connection.CreateChannelAsync();
            return await own.BasicGetAsync(queue, autoAck: true) is { } taken
                ? new BasicGetResult(0, false, "", "", 0, taken.BasicProperties, taken.Body.ToArray())
                : null;
        }
        catch (RabbitMQ.Client.Exceptions.OperationInterruptedException)
        {
            return null;
        }
    }

    public static async Task<bool> IsConsumedAsync(string address, string queue)
    {
        try
        {
            await using var client = await ConnectAsync(address);
            return await client.HasConsumerAsync(queue);
        }
        catch (RabbitMQ.Client.Exceptions.OperationInterruptedException)
        {
            return false;
        }
    }

    /// <summary>Makes a queue of its own that gets these events.</summary>
    public async Task SubscribeAsync(string queue, string message)
    {
        await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync(queue, ExchangeOf(message), routingKey: "");
    }

    public async Task<bool> HasConsumerAsync(string queue) => await channel.ConsumerCountAsync(queue) > 0;

    public async Task<uint> CountAsync(string queue) => (await channel.QueueDeclarePassiveAsync(queue)).MessageCount;

    /// <summary>Declaring a queue fails unless it exists with just these arguments.</summary>
    public Task RequireQuorumQueueAsync(string queue, string deadLetters) => channel.QueueDeclareAsync(
        queue,
        durable: true,
        exclusive: false,
        autoDelete: false,
        new Dictionary<string, object> { ["x-queue-type"] = "quorum", ["x-dead-letter-exchange"] = deadLetters });

    /// <summary>From now on, sends every message of these exchanges a second time.</summary>
    public async Task DoubleAsync(IEnumerable<string> exchanges)
    {
        const string queue = "doubler";
        await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
        foreach (var exchange in exchanges)
        {
            await channel.QueueBindAsync(queue, exchange, routingKey: "");
        }

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, message) =>
        {
            var copy = new BasicProperties(message.BasicProperties);
            if (copy.Headers.TryAdd("doubled", true))
            {
                await channel.BasicPublishAsync(message.Exchange, message.RoutingKey, mandatory: false, copy, message.Body);
                Interlocked.Increment(ref _doubled);
            }
        };
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
