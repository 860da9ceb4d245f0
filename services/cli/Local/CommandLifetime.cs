using Microsoft.Extensions.Hosting;

namespace Biomech.Cli.Local;

/// <summary>The command, not the host, answers Ctrl+C.</summary>
internal sealed class CommandLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
