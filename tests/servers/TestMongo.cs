using MongoDB.Bson;
using MongoDB.Driver;
using Testcontainers.MongoDb;
using Xunit;

namespace Biomech.Testing.Servers;

/// <summary>An empty database: in a container where Docker runs, else on the server that <c>BIOMECH_TEST_MONGODB</c> names.</summary>
public sealed class TestMongo(string address) : IAsyncDisposable
{
    // Testcontainers removes the container when the tests end.
    private static readonly Lazy<Task<string>> Server = new(async () =>
    {
        if (!Machine.HasDocker)
        {
            return Environment.GetEnvironmentVariable("BIOMECH_TEST_MONGODB");
        }

        // The variable lets MongoDB 8 run on Linux 6.19 to 7.0.13.
        _container = new MongoDbBuilder("mongo:8.0").WithReplicaSet().WithEnvironment("GLIBC_TUNABLES", "glibc.pthread.rseq=1").Build();
        await _container.StartAsync();
        return _container.GetConnectionString();
    });

    private static MongoDbContainer _container;

    public string Address => address;

    /// <summary>Holds a containerised server still. Any other is not ours to stop.</summary>
    public static async Task FreezeAsync(TimeSpan time)
    {
        await (_container?.PauseAsync() ?? Task.CompletedTask);
        await Task.Delay(time);
        await (_container?.UnpauseAsync() ?? Task.CompletedTask);
    }

    public static async Task<TestMongo> CreateAsync()
    {
        var server = await Server.Value;
        Assert.SkipWhen(string.IsNullOrEmpty(server), "Install Docker or set BIOMECH_TEST_MONGODB to run this test.");
        var url = new MongoUrlBuilder(server);
        url.AuthenticationSource ??= url.Username is null ? null : url.DatabaseName ?? "admin";
        url.DatabaseName = $"test-{Guid.NewGuid():N}";
        return new TestMongo(url.ToString());
    }

    /// <summary>
    /// Whether the server is MongoDB itself, which has storage engines, rather than a double that only speaks its protocol.
    /// </summary>
    public static async Task<bool> IsRealAsync()
    {
        if (await Server.Value is not { Length: > 0 } server)
        {
            return false;
        }

        using var client = new MongoClient(server);
        try
        {
            return (await client.GetDatabase("admin").RunCommandAsync<BsonDocument>(new BsonDocument("buildInfo", 1)))
                .Contains("storageEngines");
        }
        catch (MongoCommandException)
        {
            return false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var client = new MongoClient(address);
        await client.DropDatabaseAsync(MongoUrl.Create(address).DatabaseName);
    }
}
