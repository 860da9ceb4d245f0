using Biomech.Hosting.Storage;
using Biomech.Testing;

namespace Biomech.Hosting.Tests;

public sealed class StoreFormatTests
{
    [Fact]
    public void EveryFormat_HasAStoreThatTheEndToEndTestsOpen() => Assert.All(
        Enumerable.Range(1, StoreFormat.Version),
        format => Assert.True(File.Exists(Repository.PathOf($"tests/fixtures/format-{format}/store.zip"))));
}
