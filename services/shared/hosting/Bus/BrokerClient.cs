using System.Net.Security;
using MassTransit;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Biomech.Hosting.Bus;

/// <summary>A short plain connection to RabbitMQ, for what the bus itself cannot do or tell.</summary>
internal sealed class BrokerClient(Uri broker)
{
    private const ushort NotFound = 404;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);

    /// <summary>0 for a queue that does not exist. Asking for such a one closes the channel, so each question has its own.</summary>
    public static async Task<int> CountAsync(IConnection connection, string queue, CancellationToken cancellation)
    {
        await using var channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        try
        {
            return (int)await channel.MessageCountAsync(queue, cancellation);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == NotFound)
        {
            return 0;
        }
    }

    /// <summary>Null when it answers for its queues, which a broker that is starting does later than it takes connections.</summary>
    public async Task<Exception?> FindFaultAsync(CancellationToken cancellation)
    {
        try
        {
            await UseAsync(connection => CountAsync(connection, RabbitMqTopology.DeadLetters, cancellation), cancellation);
            return null;
        }
        catch (ConnectionException error)
        {
            return error.GetBaseException();
        }
    }

    /// <exception cref="ConnectionException">The broker is away.</exception>
    public async Task UseAsync(Func<IConnection, Task> work, CancellationToken cancellation)
    {
        var factory = new ConnectionFactory
        {
            Uri = broker,
            AutomaticRecoveryEnabled = false,
            RequestedConnectionTimeout = Limit,
            ContinuationTimeout = Limit,
        };

        // The client forgives a certificate for another name unless told not to.
        factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
        try
        {
            await using var connection = await factory.CreateConnectionAsync(cancellation);
            await work(connection);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw new ConnectionException("The broker cannot be reached.", error);
        }
    }
}
