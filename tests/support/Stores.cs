using Biomech.Hosting;
using Biomech.Hosting.Storage;
using Microsoft.Extensions.Configuration;

namespace Biomech.Testing;

/// <summary>Opens a store as a service does, by its configuration.</summary>
public static class Stores
{
    public static IStore Sqlite(string path) => Configured("Store:Path", path);

    /// <summary>The store inside the <c>--out</c> folder of a command.</summary>
    public static IStore InResults(string folder) => Sqlite(Path.Combine(folder, "store", "biomech.db"));

    public static IStore MongoDb(string address) => Configured("ConnectionStrings:MongoDb", address);

    private static IStore Configured(string key, string value) =>
        Infrastructure.OpenStore(new ConfigurationBuilder().AddInMemoryCollection([new(key, value)]).Build());
}
