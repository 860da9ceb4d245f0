using System.Text;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using MassTransit;
using RabbitMQ.Client;

namespace Biomech.Hosting.Bus;

/// <summary>The queues in which messages are parked when nothing could be done with them.</summary>
/// <param name="broker">Null for the in-memory bus, which has none.</param>
public sealed class ErrorQueues(Uri? broker)
{
    private const int MostListed = 100;

    private static readonly string[] OwnQueues = [.. ServiceNames.Workers.Concat(["planner", "reprocess"]).Select(ServiceNames.QueueOf)];

    private static readonly string[] Names =
        [.. OwnQueues.SelectMany(queue => new[] { $"{queue}_error", $"{queue}_skipped" }), RabbitMqTopology.DeadLetters];

    /// <summary>Those that hold messages.</summary>
    /// <exception cref="ConnectionException">The broker is away.</exception>
    public Task<List<ErrorQueue>> ListAsync(CancellationToken cancellation) => ConnectedAsync<ErrorQueue>(
        async (connection, queues) =>
        {
            foreach (var name in Names)
            {
                if (await BrokerClient.CountAsync(connection, name, cancellation) is > 0 and var count)
                {
                    queues.Add(new ErrorQueue { Name = name, Messages = count });
                }
            }
        },
        cancellation);

    /// <summary>The first of a queue's messages. Each is put back anew, since a quorum queue drops one that is handed back often.</summary>
    public async Task<List<ParkedMessage>> PeekAsync(string queue, CancellationToken cancellation) =>
        [.. (await MoveAsync(queue, _ => queue, cancellation)).Take(MostListed)];

    /// <summary>Moves each message back to the queue in which it failed, and returns how many there were.</summary>
    public async Task<int> ResendAsync(string queue, CancellationToken cancellation)
    {
        string SourceOf(BasicGetResult message) => queue == RabbitMqTopology.DeadLetters
            ? Header(message, "x-first-death-queue") ?? queue
            : queue[..queue.LastIndexOf('_')];
        return (await MoveAsync(queue, SourceOf, cancellation)).Count;
    }

    private static string? Header(BasicGetResult message, string name) =>
        message.BasicProperties.Headers is { } headers && headers.TryGetValue(name, out var value) && value is byte[] text
            ? Encoding.UTF8.GetString(text)
            : null;

    private static ParkedMessage Describe(BasicGetResult message) => new()
    {
        Type = Header(message, MessageHeaders.MessageType)?.Split(';')[0].Split(':')[^1] ?? "",
        Reason = Header(message, MessageHeaders.FaultMessage) ?? Header(message, "x-first-death-reason") ?? "Nothing reads this type.",
    };

    /// <summary>A message leaves its queue only once the broker has confirmed its copy.</summary>
    private Task<List<ParkedMessage>> MoveAsync(string queue, Func<BasicGetResult, string> targetOf, CancellationToken cancellation)
    {
        if (!Names.Contains(queue))
        {
            throw new BadInputException($"'{queue}' is not one of the error queues.");
        }

        async Task MoveAllAsync(IConnection connection, List<ParkedMessage> moved)
        {
            var count = await BrokerClient.CountAsync(connection, queue, cancellation);
            var confirmed = new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true);
            await using var channel = await connection.CreateChannelAsync(confirmed, cancellation);
            while (moved.Count < count && await channel.BasicGetAsync(queue, autoAck: false, cancellation) is { } message)
            {
                var properties = new BasicProperties(message.BasicProperties);
                await channel.BasicPublishAsync(exchange: "", targetOf(message), mandatory: true, properties, message.Body, cancellation);
                await channel.BasicAckAsync(message.DeliveryTag, multiple: false, cancellation);
                moved.Add(Describe(message));
            }
        }

        return ConnectedAsync<ParkedMessage>(MoveAllAsync, cancellation);
    }

    private async Task<List<T>> ConnectedAsync<T>(Func<IConnection, List<T>, Task> fill, CancellationToken cancellation)
    {
        var found = new List<T>();
        if (broker is not null)
        {
            await new BrokerClient(broker).UseAsync(connection => fill(connection, found), cancellation);
        }

        return found;
    }
}
