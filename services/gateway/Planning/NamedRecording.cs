using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>One id that a recording names, and what the run has under it.</summary>
/// <param name="Found">Null when the run has no such recording that can serve.</param>
/// <param name="Fault">Then why not, with the remedy.</param>
internal sealed record NamedRecording(RecordingReference Reference, string Id, RunRecording? Found, string? Fault)
{
    /// <summary>Fills in each recording's <see cref="RunRecording.Named"/>. As in the store, an id's letter case does not count.</summary>
    public static void Resolve(IReadOnlyList<RunRecording> recordings)
    {
        var byId = recordings.ToLookup(recording => recording.Recording.Id, StringComparer.OrdinalIgnoreCase);
        NamedRecording Find(Recording recording, RecordingReference reference, string id)
        {
            if (byId[id].FirstOrDefault() is not { } found)
            {
                // No nearest id is offered: the right one is most likely on its way, and any other would be the wrong calibration.
                const string fault = "no such recording has arrived; upload it and this one is analysed too, or correct the id.";
                return new NamedRecording(reference, id, Found: null, fault);
            }

            var mismatch = RecordingReference.Mismatch(recording, found.Recording);
            return new NamedRecording(reference, id, mismatch is null ? found : null, mismatch);
        }

        foreach (var recording in recordings)
        {
            recording.Named.AddRange(
                from reference in RecordingReference.All
                from id in reference.IdsIn(recording.Recording).Distinct(StringComparer.OrdinalIgnoreCase)
                select Find(recording.Recording, reference, id));
        }
    }

    /// <summary>
    /// A stored recording with those that it names, which a run of it alone needs. What they name in turn comes too, so that their own
    /// steps have the keys that they have in the whole study.
    /// </summary>
    public static async Task<List<RecordingEntry>> WithNamedAsync(IStore store, RecordingEntry entry, CancellationToken cancellation)
    {
        List<RecordingEntry> entries = [entry];
        HashSet<string> seen = [Stored.RecordingId(entry.Study, entry.Id)];
        for (var next = 0; next < entries.Count; next++)
        {
            var recording = await store.LoadMessageAsync<Recording>(entries[next].Revision, cancellation);
            foreach (var id in RecordingReference.AllIdsIn(recording).Select(id => Stored.RecordingId(entry.Study, id)))
            {
                var named = seen.Add(id) ? await Stored.Recordings.FindAsync(store, id, cancellation) : null;
                if (named is { IsWithdrawn: false } && named.Site == entry.Site)
                {
                    entries.Add(named);
                }
            }
        }

        return entries;
    }
}
