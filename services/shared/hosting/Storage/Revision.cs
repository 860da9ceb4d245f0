using Biomech.Contracts.V1;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Hosting.Storage;

/// <summary>A recording that is stored but not yet its id's current one. Its samples must be in the store already.</summary>
public sealed class Revision
{
    private readonly IStore _store;

    private Revision(IStore store, RecordingEntry entry)
    {
        _store = store;
        Entry = entry;
    }

    public RecordingEntry Entry { get; }

    /// <summary>False when it is the current one already, or one that a rename has corrected.</summary>
    public bool IsNew { get; private init; }

    /// <summary>The revision that was current when this one was stored, if it differs.</summary>
    public Recording? Replaced { get; private init; }

    /// <summary>The withdrawal that ended when this was made current, because its samples are others.</summary>
    public Withdrawal? Lifted { get; private set; }

    private bool KeepsEdits { get; init; }

    private bool KeepsWithdrawal { get; init; }

    /// <param name="uploadedBy">Empty when it is read from files on this machine.</param>
    public static async Task<Revision> SaveAsync(
        IStore store, Recording recording, string uploadedBy, DateTimeOffset now, CancellationToken cancellation)
    {
        var saved = await store.SaveMessageAsync(recording, cancellation);
        var current = await Stored.Recordings.FindAsync(store, Stored.RecordingId(recording.Study, recording.Id), cancellation);
        if (current is not null && (current.Revision.Equals(saved) || current.RenamedRevisions.Contains(saved.ContentHash())))
        {
            return new Revision(store, current);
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
        var replaced = current is null ? null : await store.LoadMessageAsync<Recording>(current.Revision, cancellation);
        return new Revision(store, entry)
        {
            IsNew = true,
            Replaced = replaced,
            KeepsEdits = replaced?.HasSameTimelineAs(recording) == true,
            KeepsWithdrawal = replaced?.SamplesHash() == recording.SamplesHash(),
        };
    }

    /// <summary>
    /// The one write that makes the recording exist. Analysts' edits carry over unless the signals or events differ, and a withdrawal
    /// unless the samples do.
    /// </summary>
    /// <param name="checkReplaced">Throws if the entry that is there at that very moment must not be replaced.</param>
    public Task MakeCurrentAsync(Action<RecordingEntry?>? checkReplaced, CancellationToken cancellation) => Stored.Recordings.UpdateAsync(
        _store,
        Stored.RecordingId(Entry.Study, Entry.Id),
        current =>
        {
            checkReplaced?.Invoke(current);
            Entry.Withdrawal = KeepsWithdrawal ? current?.Withdrawal : null;
            Entry.Carried = Entry.IsWithdrawn ? current?.Carried : null;
            Lifted = KeepsWithdrawal ? null : current?.Withdrawal;
            Entry.Edits.Clear();
            if (KeepsEdits && current is not null)
            {
                Entry.Edits.Add(current.Edits);
            }

            return Entry;
        },
        cancellation);
}
