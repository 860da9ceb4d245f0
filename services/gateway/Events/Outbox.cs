using Biomech.Contracts.V1;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;
using MassTransit;

namespace Biomech.Gateway.Events;

/// <summary>The events for other systems. They wait in the store, so that none is lost while the broker is away.</summary>
internal sealed class Outbox(IStore store, IBusControl bus, TimeProvider time)
{
    private static readonly MessageSet<OutboxEntry> Entries = new("outbox", _ => "");
    private static readonly TimeSpan LongestPlanning = TimeSpan.FromHours(1);

    /// <summary>An edit stores no revision, and so gives no event.</summary>
    public static Task AddStoredAsync(IStore store, string ownRunId, RecordingEntry entry, CancellationToken cancellation)
    {
        var stored = new RecordingStored
        {
            Study = entry.Study,
            Recording = entry.Id,
            Site = entry.Site,
            Participant = entry.Participant,
            StoredAt = entry.StoredAt,
        };
        return Equals(entry.StoredAt, entry.ChangedAt)
            ? Entries.InsertAsync(store, ownRunId, new OutboxEntry { RecordingStored = stored }, cancellation)
            : Task.CompletedTask;
    }

    public static Task AddRunAsync(IStore store, string runId, DateTimeOffset now, CancellationToken cancellation) =>
        Entries.InsertAsync(store, runId, new OutboxEntry { RunId = runId, AddedAt = now.ToTimestamp() }, cancellation);

    public async Task PublishAsync(CancellationToken cancellation)
    {
        await bus.UntilConnectedAsync(cancellation);
        await foreach (var (id, entry) in Entries.ListAsync(store, group: null, afterId: "", cancellation))
        {
            if (await TryPublishAsync(entry, cancellation))
            {
                await store.DeleteAsync(Entries.Name, id, cancellation);
            }
        }
    }

    /// <summary>False while the entry must still wait.</summary>
    private async Task<bool> TryPublishAsync(OutboxEntry entry, CancellationToken cancellation)
    {
        if (entry.RecordingStored is { } stored)
        {
            await bus.PublishConfirmedAsync(stored, cancellation);
            return true;
        }

        switch (await Stored.Runs.FindAsync(store, entry.RunId, cancellation))
        {
            case null:
                return time.GetUtcNow() - entry.AddedAt.ToDateTimeOffset() > LongestPlanning;
            case { Status: RunStatus.Running }:
                return false;
            case var run:
                await bus.PublishConfirmedAsync(EndOf(run), cancellation);
                return true;
        }
    }

    private static RunFinished EndOf(Run run) => new()
    {
        RunId = run.Id,
        Study = run.Study,
        Status = run.Status,
        FailedSteps = run.Progress.Sum(service => service.Failed),
        EndedAt = run.EndedAt,
    };
}
