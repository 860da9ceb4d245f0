using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Uploads;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace Biomech.Gateway.Studies;

/// <summary>Withdraws, restores and renames recordings. Earlier runs stay as they were, and no data is removed.</summary>
internal sealed class CorrectionManager(
    GuardedStore store, StudyManager studies, RunScheduler scheduler, AuditTrail audit, TimeProvider time)
{
    public async Task<RecordingEntry> WithdrawAsync(Caller caller, WithdrawRecordingRequest request, CancellationToken cancellation)
    {
        var entry = await FindAsync(caller, request.Study, request.Recording, cancellation);
        if (string.IsNullOrWhiteSpace(request.Reason))
        {
            throw new BadInputException("Give the reason for withdrawing the recording.");
        }

        await audit.AddAsync(caller.Name, "withdraw", entry.Study, $"{entry.Id}: {request.Reason}", cancellation);
        return await SetAsideAsync(entry, new Withdrawal { Author = caller.Name, Reason = request.Reason.Trim() });
    }

    public async Task<RecordingEntry> RestoreAsync(Caller caller, RestoreRecordingRequest request, CancellationToken cancellation)
    {
        using var work = await store.BeginWorkAsync(cancellation);
        var entry = await FindAsync(caller, request.Study, request.Recording, cancellation);
        if (entry.Withdrawal is { } withdrawal)
        {
            if (withdrawal.Author != caller.Name)
            {
                caller.RequireAnalyst(entry.Study);
            }

            var entries = await Stored.Recordings.ListAsync(store, entry.Study, cancellation).ToListAsync(cancellation);
            if (Renames.LastOf(entry, entries) is { IsWithdrawn: false } successor)
            {
                throw new BadInputException($"'{entry.Id}' goes on as '{successor.Id}', and would be counted twice; rename that back.");
            }

            await audit.AddAsync(caller.Name, "restore", entry.Study, entry.Id, cancellation);
            entry = await ChangeAsync(entry, current => current.Withdrawal = null);
        }

        await scheduler.OnRecordingStoredAsync(entry, hasChanged: true, CancellationToken.None);
        return entry;
    }

    /// <summary>
    /// The old id stays as a withdrawn recording, so that a site that still lists it does not bring it back. Cut short, a rename leaves
    /// both ids, which the next run warns of, and can be given again.
    /// </summary>
    public async Task<RecordingEntry> RenameAsync(Caller caller, RenameRecordingRequest request, CancellationToken cancellation)
    {
        using var work = await store.BeginWorkAsync(cancellation);
        var entry = await FindAsync(caller, request.Study, request.Recording, cancellation);
        var recording = await RenamedAsync(entry, request, cancellation);
        var storedId = Stored.RecordingId(entry.Study, recording.Id);
        var keepsPlace = storedId == Stored.RecordingId(entry.Study, entry.Id);
        var renamed = new RecordingEntry(entry)
        {
            Id = recording.Id,
            Participant = recording.Participant.Id,
            Revision = await store.SaveMessageAsync(recording, cancellation),
            StoredAt = time.GetUtcNow().ToTimestamp(),
            Carried = await CarriedByAsync(entry, cancellation),
        };
        if (keepsPlace)
        {
            renamed.RenamedRevisions.Add(entry.Revision.ContentHash());
        }

        renamed.NoteChange(renamed.StoredAt.ToDateTimeOffset());
        RecordingEntry Renamed(RecordingEntry? current)
        {
            var isFree = current is null || current.Revision.Equals(keepsPlace ? entry.Revision : renamed.Revision)
                || current.Withdrawal?.RenamedTo == entry.Id;
            return isFree
                ? renamed
                : throw Refusal.Of(
                    StatusCode.AlreadyExists, $"The id '{recording.Id}' is taken. If it is the same recording, withdraw '{entry.Id}'.");
        }

        // Tried first, so that a rename that is refused does not reach the audit trail.
        Renamed(await Stored.Recordings.FindAsync(store, storedId, cancellation));
        var what = $"{entry.Id} of {entry.Participant} to {renamed.Id} of {renamed.Participant}";
        await audit.AddAsync(caller.Name, "rename", entry.Study, what, cancellation);
        await work.ConfirmAsync(cancellation);
        await Stored.Recordings.UpdateAsync(store, storedId, Renamed, cancellation);
        if (!keepsPlace)
        {
            await SetAsideAsync(entry, new Withdrawal { Author = caller.Name, RenamedTo = renamed.Id });
        }

        await scheduler.OnRecordingStoredAsync(renamed, hasChanged: true, CancellationToken.None);
        return renamed;
    }

    /// <summary>An analyst may correct any recording, and a site its own for as long as it may upload.</summary>
    private async Task<RecordingEntry> FindAsync(Caller caller, string study, string id, CancellationToken cancellation)
    {
        var entry = await studies.GetRecordingAsync(caller, study, id, cancellation);
        if (!caller.MayAnalyse(study))
        {
            caller.RequireUploader(study, entry.Site);
            (await Definitions.NewestAsync(store, study, cancellation))?.Definition.RequireOpenTo(entry.Site);
        }

        return entry;
    }

    private async Task<Recording> RenamedAsync(RecordingEntry entry, RenameRecordingRequest request, CancellationToken cancellation)
    {
        var recording = await store.LoadMessageAsync<Recording>(entry.Revision, cancellation);
        await Erasures.RefuseAsync(store, recording, cancellation);
        var id = request.NewId.Trim() is { Length: > 0 } newId ? newId : entry.Id;
        var participant = request.NewParticipant.Trim() is { Length: > 0 } newParticipant ? newParticipant : entry.Participant;
        var fault = entry switch
        {
            { Withdrawal: { } withdrawal } => $"it was {withdrawal.Description}",
            { UploadedBy: "" } => "it was read by 'biomech run'; correct the study file and run that again",
            _ when (id, participant) == (entry.Id, entry.Participant) => "give a new id or a new participant",
            _ => null,
        };
        if (fault is not null)
        {
            throw new BadInputException($"'{entry.Id}' cannot be renamed: {fault}.");
        }

        recording.Id = id;
        if (participant != entry.Participant)
        {
            recording.Participant = await KnownParticipantAsync(entry, participant, cancellation)
                ?? new Participant(recording.Participant) { Id = participant };
        }

        UploadManifest.Check(recording);
        await Erasures.RefuseAsync(store, recording, cancellation);
        return recording;
    }

    /// <summary>A recording that moves to someone whom the study knows takes that person's facts, such as the affected side.</summary>
    private async Task<Participant?> KnownParticipantAsync(RecordingEntry moved, string participant, CancellationToken cancellation)
    {
        bool IsTheirs(RecordingEntry entry) => !entry.IsWithdrawn && (entry.Site, entry.Participant) == (moved.Site, participant);
        return await Stored.Recordings.ListAsync(store, moved.Study, cancellation).FirstOrDefaultAsync(IsTheirs, cancellation) is { } theirs
            ? (await store.LoadMessageAsync<Recording>(theirs.Revision, cancellation)).Participant
            : null;
    }

    private async Task<CarriedAnalysis> CarriedByAsync(RecordingEntry entry, CancellationToken cancellation)
    {
        var study = await Stored.Studies.FindAsync(store, entry.Study, cancellation);
        return (await scheduler.LastPlanAsync(study, cancellation)).CarriedBy(entry);
    }

    // From here on nothing may be cancelled, or the study's results would not follow.
    private async Task<RecordingEntry> SetAsideAsync(RecordingEntry entry, Withdrawal withdrawal)
    {
        withdrawal.MadeAt = time.GetUtcNow().ToTimestamp();
        var carried = await CarriedByAsync(entry, CancellationToken.None);
        entry = await ChangeAsync(entry, current =>
        {
            current.Withdrawal ??= withdrawal;
            current.Carried = carried;
        });
        await StudyRecords.NoteChangeAsync(store, entry.Study, entry.Site, time.GetUtcNow(), CancellationToken.None);
        return entry;
    }

    private async Task<RecordingEntry> ChangeAsync(RecordingEntry entry, Action<RecordingEntry> change)
    {
        RecordingEntry? Changed(RecordingEntry? current)
        {
            if (current is not null)
            {
                change(current);
                current.NoteChange(time.GetUtcNow());
            }

            return current;
        }

        return await Stored.Recordings.UpdateAsync(store, Stored.RecordingId(entry.Study, entry.Id), Changed, CancellationToken.None)
            ?? throw Refusal.NotFound("recording", entry.Id);
    }
}
