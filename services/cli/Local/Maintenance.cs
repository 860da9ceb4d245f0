using Biomech.Contracts;
using Biomech.Gateway.Access;
using Biomech.Gateway.Maintenance;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;

namespace Biomech.Cli.Local;

/// <summary>What the commands that remove data hold while they do. The services may go on working.</summary>
internal sealed class Maintenance(IStore store, TextWriter messages) : IAsyncDisposable
{
    public Sweep Sweep { get; } = new(store, TimeProvider.System, what => messages.WriteLine($"Waiting for {what}."));

    /// <summary>Null for a store without one, and for one that <c>biomech serve</c> holds.</summary>
    public OutputFolder? Folder { get; private set; }

    public async Task BeginAsync(string? folderPath, CancellationToken cancellation)
    {
        try
        {
            Folder = folderPath is null ? null : new OutputFolder(folderPath);
        }
        catch (BadInputException)
        {
            // Unlike a gateway, 'biomech run' does not look out for a sweep.
            if (await StoreLease.FindHeldAsync(store, StoreLease.Planning, TimeProvider.System, cancellation) is null)
            {
                throw;
            }
        }

        await Pruning.BeginAsync(store, Sweep, cancellation);
    }

    public Task AuditAsync(string action, string study, string subject, CancellationToken cancellation) =>
        new AuditTrail(store, TimeProvider.System).AddAsync(Tokens.StoreOwner.Name, action, study, subject, cancellation);

    public async ValueTask DisposeAsync()
    {
        await Sweep.DisposeAsync();
        Folder?.Dispose();
    }
}
