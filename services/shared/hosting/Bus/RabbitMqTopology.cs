using System.Net.Security;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using MassTransit;

namespace Biomech.Hosting.Bus;

internal static class RabbitMqTopology
{
    /// <summary>
    /// Gets what the broker itself gives up on. A message that a consumer refuses goes to its own queue's <c>_error</c> twin.
    /// </summary>
    public const string DeadLetters = "biomech-dead-letters";

    public static void Configure(IRabbitMqBusFactoryConfigurator transport, Uri broker)
    {
        transport.Host(broker, host =>
        {
            host.PublisherConfirmation = true;
            host.Heartbeat(TimeSpan.FromSeconds(30));
            if (broker.Scheme == "amqps")
            {
                // MassTransit forgives faults in the certificate's chain unless told not to.
                host.UseSsl(tls => tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors));
            }
        });

        // Every process declares every worker's queue, so that jobs wait for a worker that has never run or is scaled to zero.
        transport.DeployPublishTopology = true;
        transport.Publish<RunStep>(exchange =>
        {
            exchange.ExchangeType = "direct";
            foreach (var queueName in ServiceNames.Workers.Select(ServiceNames.QueueOf))
            {
                exchange.BindQueue(queueName, queueName, queue =>
                {
                    queue.ExchangeType = "fanout";
                    queue.RoutingKey = queueName;
                    queue.SetQuorumQueue();
                    queue.SetQueueArgument("x-dead-letter-exchange", DeadLetters);
                });
            }
        });

        // Other systems can then bind their queues before the first event.
        transport.Publish<RecordingStored>(_ => { });
        transport.Publish<RunFinished>(_ => { });
        transport.SendTopology.ConfigureErrorSettings = queue => queue.SetQuorumQueue();
        transport.SendTopology.ConfigureDeadLetterSettings = queue => queue.SetQuorumQueue();
    }

    public static void MakeDurable(IRabbitMqReceiveEndpointConfigurator endpoint)
    {
        endpoint.SetQuorumQueue();
        endpoint.BindDeadLetterQueue(DeadLetters, DeadLetters, queue => queue.SetQuorumQueue());
    }
}
