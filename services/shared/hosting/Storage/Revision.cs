using Biomech.Contracts.V1;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Hosting.Storage;

/// <summary>A recording that is stored but not yet its id's current one. Its samples must be in the store already.</summary>
public sealed class Revision
{
    private readonly IStore _store;
    private readonly bool _keepsEdits;

    private Revision(IStore store, RecordingEntry entry, bool isNew, bool keepsEdits)
    {
        _store = store;
        _keepsEdits = keepsEdits;
        Entry = entry;
        IsNew = isNew;
    }

    public RecordingEntry Entry { get; }

    /// <summary>False when it is the current one already.</summary>
    public bool IsNew { get; }

    /// <param name="uploadedBy">Empty when it is read from files on this machine.</param>
    public static async Task<Revision> SaveAsync(
        IStore store, Recording recording, string uploadedBy, DateTimeOffset now, CancellationToken cancellation)
    {
        var saved = await store.SaveMessageAsync(recording, cancellation);
        var current = await Stored.Recordings.FindAsync(store, Stored.RecordingId(recording.Study, recording.Id), cancellation);
        if (current is not null && current.Revision.Equals(saved))
        {
            return new Revision(store, current, isNew: false, keepsEdits: true);
        }

        var entry = new RecordingEntry
        {
            Study = recording.Study,
            Id = recording.Id,
            Site = recording.Participant.Site,
            Participant = recording.Participant.Id,
            Revision = saved,
            UploadedBy = uploadedBy,
            StoredAt = now.ToTimestamp(),
            ChangedAt = now.ToTimestamp(),
        };
        var keepsEdits = current is not null
            && recording.HasSameTimelineAs(await store.LoadMessageAsync<Recording>(current.Revision, cancellation));
        return new Revision(store, entry, isNew: true, keepsEdits);
    }

    /// <summary>The one write that makes the recording exist. Analysts' edits carry over unless the signals or events differ.</summary>
    /// <param name="checkReplaced">Throws if the entry that is there at that very moment must not be replaced.</param>
    public Task MakeCurrentAsync(Action<RecordingEntry?>? checkReplaced, CancellationToken cancellation) => Stored.Recordings.UpdateAsync(
        _store,
        Stored.RecordingId(Entry.Study, Entry.Id),
        current =>
        {
            checkReplaced?.Invoke(current);
            Entry.Edits.Clear();
            if (_keepsEdits && current is not null)
            {
                Entry.Edits.Add(current.Edits);
            }

            return Entry;
        },
        cancellation);
}
