using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Studies;

/// <summary>Studies and recordings, as far as a caller may see and change them.</summary>
internal sealed class StudyManager(GuardedStore store, RunScheduler scheduler, AuditTrail audit, TimeProvider time)
{
    private const int LargestPage = 1000;

    public async Task<List<StudySummary>> ListAsync(Caller caller, CancellationToken cancellation) =>
        await Stored.Studies.ListAsync(store, group: null, cancellation).Where(study => caller.MayRead(study))
            .Select(async (study, token) => await SummaryAsync(caller, study, token)).ToListAsync(cancellation);

    public async Task<StudySummary> SummaryAsync(Caller caller, Study study, CancellationToken cancellation) => new()
    {
        Name = study.Name,
        Sites = { study.Sites.Where(site => caller.MaySee(site)).Order(StringComparer.Ordinal) },
        AwaitsRun = study.AwaitsRun,
        LatestRun = await Stored.Runs.FindAsync(store, study.LatestRunId, cancellation) is { } run
            ? RunQueries.AsSeenBy(caller, run)
            : null,
    };

    public async Task<Study> GetAsync(Caller caller, string name, CancellationToken cancellation) =>
        await Stored.Studies.FindAsync(store, name, cancellation) is { } study && caller.MayRead(study)
            ? study
            : throw Refusal.NotFound("study", name);

    public async Task<ListRecordingsResponse> ListRecordingsAsync(
        Caller caller, ListRecordingsRequest request, CancellationToken cancellation)
    {
        var study = await GetAsync(caller, request.Study, cancellation);
        var size = request.PageSize is > 0 and < LargestPage ? request.PageSize : LargestPage;
        var after = request.PageToken == "" ? "" : Stored.RecordingId(study.Name, request.PageToken);
        var entries = await Stored.Recordings.ListAsync(store, study.Name, after, cancellation)
            .Select(found => found.Message).Where(entry => caller.MaySee(entry.Site) && (request.WithWithdrawn || !entry.IsWithdrawn))
            .Take(size + 1).ToListAsync(cancellation);
        return new() { Recordings = { entries.Take(size) }, NextPageToken = entries.Count > size ? entries[size - 1].Id : "" };
    }

    public async Task<RecordingEntry> GetRecordingAsync(Caller caller, string study, string id, CancellationToken cancellation)
    {
        await GetAsync(caller, study, cancellation);
        var entry = await Stored.Recordings.FindAsync(store, Stored.RecordingId(study, id), cancellation);
        if (entry is not null && caller.MaySee(entry.Site))
        {
            return entry;
        }

        throw Refusal.NotFound("recording", id);
    }

    public async Task<RecordingEntry> EditAsync(Caller caller, EditRecordingRequest request, CancellationToken cancellation)
    {
        caller.RequireAnalyst(request.Study);
        using var work = await store.BeginWorkAsync(cancellation);
        var entry = await GetRecordingAsync(caller, request.Study, request.Recording, cancellation);
        var recording = await store.LoadMessageAsync<Recording>(entry.Revision, cancellation);
        RecordingEntry Edited(RecordingEntry? current)
        {
            if (current is null || !current.Revision.Equals(entry.Revision))
            {
                throw new BadInputException("The recording was replaced meanwhile; look at it again before you edit it.");
            }

            if (request.Add is { } edit)
            {
                edit.CheckAgainst(recording);
                edit.Author = caller.Name;
                edit.MadeAt = time.GetUtcNow().ToTimestamp();
                current.Edits.Add(edit);
            }
            else
            {
                if (request.Undo < 1 || request.Undo > current.Edits.Count)
                {
                    throw new BadInputException($"Give an edit to add, or the number of one of the {current.Edits.Count} edits to undo.");
                }

                current.Edits.RemoveAt(request.Undo - 1);
            }

            current.NoteChange(time.GetUtcNow());
            return current;
        }

        // Tried on a copy first, so that an edit that is refused does not reach the audit trail.
        Edited(entry.Clone());
        var what = request.Add?.Description ?? $"Undone: {entry.Edits[request.Undo - 1].Description}";
        await audit.AddAsync(caller.Name, "edit", entry.Study, $"{entry.Id}: {what}", cancellation);
        entry = await Stored.Recordings.UpdateAsync(store, Stored.RecordingId(entry.Study, entry.Id), Edited, cancellation) ?? entry;
        await scheduler.OnRecordingStoredAsync(entry, hasChanged: true, CancellationToken.None);
        return entry;
    }
}
