using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Biomech.Hosting.Bus;

/// <summary>A queue of published events that a service consumes.</summary>
public sealed record EventEndpoint(string Name, Action<IReceiveEndpointConfigurator, IServiceProvider> Configure);

public static class BusRegistration
{
    private const double ConsumerStopSeconds = 2;
    private const double TransportStopSeconds = 5;

    // Together these outlast the election of a new MongoDB primary.
    private const int StoreRetries = 10;
    private static readonly TimeSpan FirstRetryPause = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan LongestRetryPause = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan RetryPauseStep = TimeSpan.FromSeconds(1);

    /// <summary>Adds the bus, with a queue for each service whose steps this process has, and each <see cref="EventEndpoint"/>.</summary>
    /// <param name="broker">RabbitMQ's address, or null for the in-memory bus.</param>
    public static IServiceCollection AddBus(this IServiceCollection services, Uri? broker)
    {
        services.AddSingleton<StepRunner>().AddSingleton<StepConsumer>();
        services.AddOptions<MassTransitHostOptions>().Configure<IOptions<WorkerOptions>>((host, worker) =>
        {
            host.WaitUntilStarted = true;

            // A consumer that loses its connection may wait this long before it reconnects, so draining is left to StepDrain.
            host.ConsumerStopTimeout = TimeSpan.FromSeconds(Math.Min(ConsumerStopSeconds, worker.Value.DrainSeconds));
            host.StopTimeout = host.ConsumerStopTimeout + TimeSpan.FromSeconds(TransportStopSeconds);
        });
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();

            // Only a process that takes steps is of no use without the broker. A gateway still takes uploads and serves results.
            bus.ConfigureHealthCheckOptions(health =>
            {
                health.Tags.Add(Health.Broker);
                if (services.Any(service => service.ServiceType == typeof(IStep)))
                {
                    health.Tags.Add(Health.Ready);
                }
            });
            if (broker is null)
            {
                bus.UsingInMemory((context, transport) => Configure(transport, context));
            }
            else
            {
                bus.UsingRabbitMq((context, transport) =>
                {
                    RabbitMqTopology.Configure(transport, broker);
                    Configure(transport, context);
                });
            }
        });

        if (broker is not null)
        {
            services.Remove(services.Single(service => service.ImplementationType == typeof(MassTransitHostedService)));
            services.AddSingleton(new BrokerClient(broker)).AddHostedService<BrokerConnection>();
        }

        // Added after the bus, so that it stops before it.
        return services.AddHostedService<StepDrain>();
    }

    /// <summary>Where a service's steps are sent.</summary>
    public static Uri AddressOf(string service) => new($"exchange:{ServiceNames.QueueOf(service)}");

    /// <summary>What every queue of ours has.</summary>
    internal static void ConfigureQueue(IReceiveEndpointConfigurator endpoint)
    {
        endpoint.PublishFaults = false;
        if (endpoint is IRabbitMqReceiveEndpointConfigurator durable)
        {
            RabbitMqTopology.MakeDurable(durable);
        }
    }

    private static void Configure(IBusFactoryConfigurator transport, IServiceProvider services)
    {
        var serializer = new ProtobufSerializer();
        transport.AddSerializer(serializer);
        transport.AddDeserializer(serializer, isDefault: true);
        transport.UseMessageRetry(retry => retry
            .Exponential(StoreRetries, FirstRetryPause, LongestRetryPause, RetryPauseStep)
            .Handle<StoreUnavailableException>());

        void AddQueue(string name, Action<IReceiveEndpointConfigurator> configure) => transport.ReceiveEndpoint(name, endpoint =>
        {
            ConfigureQueue(endpoint);
            configure(endpoint);
        });

        var concurrency = services.GetRequiredService<IOptions<WorkerOptions>>().Value.Concurrency;
        foreach (var service in services.GetServices<IStep>().Select(step => step.Definition.Service).Distinct())
        {
            AddQueue(ServiceNames.QueueOf(service), endpoint =>
            {
                // A job that this worker cannot start at once must stay in the queue for another.
                endpoint.PrefetchCount = concurrency;
                endpoint.ConcurrentMessageLimit = concurrency;
                endpoint.ConfigureConsumeTopology = false;
                endpoint.Instance(services.GetRequiredService<StepConsumer>());
            });
        }

        foreach (var queue in services.GetServices<EventEndpoint>())
        {
            AddQueue(queue.Name, endpoint => queue.Configure(endpoint, services));
        }
    }
}
