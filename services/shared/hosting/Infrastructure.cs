using Biomech.Contracts;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Biomech.Hosting;

public static class Infrastructure
{
    /// <summary>Adds the store and the bus that the configuration names.</summary>
    public static IServiceCollection AddInfrastructure(this IServiceCollection services, IConfiguration configuration)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(provider => new GuardedStore(OpenStore(configuration), provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<IStore>(provider => provider.GetRequiredService<GuardedStore>());
        services.AddOptions<WorkerOptions>().Bind(configuration.GetSection("Worker")).ValidateDataAnnotations();
        services.AddHealthChecks()
            .AddCheck<StoreHealth>("store", tags: [Health.Ready], timeout: TimeSpan.FromSeconds(5))
            .AddCheck<ConsumerHealth>("consumers", tags: [Health.Live]);
        var broker = BrokerOf(configuration);
        return services.AddSingleton(new ErrorQueues(broker)).AddBus(broker);
    }

    public static IStore OpenStore(IConfiguration configuration)
    {
        if (configuration.GetConnectionString("MongoDb") is { Length: > 0 } mongoDb)
        {
            return new MongoStore(mongoDb);
        }

        if (configuration["Store:Path"] is { Length: > 0 } path)
        {
            return new SqliteStore(path);
        }

        throw new BadInputException("No store is configured; set ConnectionStrings__MongoDb, or Store__Path for a SQLite file.");
    }

    private static Uri? BrokerOf(IConfiguration configuration) => configuration.GetConnectionString("RabbitMq") switch
    {
        null or "" => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out var broker) && broker.Scheme is "amqp" or "amqps" => broker,
        _ => throw new BadInputException("ConnectionStrings__RabbitMq must look like amqp://user:password@host:5672/vhost."),
    };
}
