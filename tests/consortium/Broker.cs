using Biomech.Testing.Servers;

namespace Biomech.Consortium.Tests;

/// <summary>One broker for the tests of a collection, which run one at a time, since some of them restart it.</summary>
[CollectionDefinition(Name)]
public sealed class Broker : ICollectionFixture<Broker>, IAsyncDisposable
{
    public const string Name = "broker";

    internal TestBroker Server { get; } = new();

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
