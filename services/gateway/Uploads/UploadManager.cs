using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Uploads;

/// <summary>Takes recordings in. Their chunks wait in a folder, so that the store gets a whole recording or nothing.</summary>
internal sealed class UploadManager(
    GuardedStore store, RunScheduler scheduler, AuditTrail audit, IOptions<GatewayOptions> options, TimeProvider time)
{
    private const string ManifestName = "recording";
    private const int BytesPerMebibyte = 1 << 20;

    private string Root => Path.Combine(options.Value.WorkFolder, "uploads");

    public async Task<BeginUploadResponse> BeginAsync(Caller caller, Recording recording, CancellationToken cancellation)
    {
        var id = recording.ContentHash();
        var upload = await AdmitAsync(caller, recording, new ChunkFolder(Path.Combine(Root, id)), cancellation);
        var folder = Directory.CreateDirectory(Path.Combine(Root, id)).FullName;
        var partial = Path.Combine(folder, Path.GetRandomFileName());
        await File.WriteAllBytesAsync(partial, recording.ToByteArray(), cancellation);
        File.Move(partial, Path.Combine(folder, ManifestName), overwrite: true);
        return new BeginUploadResponse { UploadId = id, MissingChunks = { upload.Missing } };
    }

    public async Task<Upload> ResumeAsync(Caller caller, string id, CancellationToken cancellation)
    {
        var folder = Path.Combine(Root, id);
        var manifest = Path.Combine(folder, ManifestName);
        if (Chunk.IsName(id) && File.Exists(manifest))
        {
            var recording = Recording.Parser.ParseFrom(await File.ReadAllBytesAsync(manifest, cancellation));
            if (recording.ContentHash() == id && caller.MaySee(recording.Participant.Site))
            {
                return await AdmitAsync(caller, recording, new ChunkFolder(folder), cancellation);
            }
        }

        throw Refusal.Of(
            StatusCode.Aborted,
            "The gateway has no such upload under way; begin it again. Behind a proxy, one site's calls must all reach one gateway.");
    }

    /// <summary>Checks the caller's right to store the recording, and the recording itself.</summary>
    public async Task<Upload> AdmitAsync(Caller caller, Recording recording, ChunkFolder staging, CancellationToken cancellation)
    {
        var needed = UploadManifest.Check(recording);
        caller.RequireUploader(recording.Study, recording.Participant.Site);
        var megabytes = recording.Signals.Sum(signal => (double)signal.Samples.Blob.Length) / BytesPerMebibyte;
        var most = options.Value.MaxRecordingMegabytes;
        if (Math.Max(megabytes, needed.Values.Sum(size => (double)size) / BytesPerMebibyte) > most)
        {
            throw Refusal.Of(
                StatusCode.OutOfRange,
                $"The recording holds {megabytes:0} MiB of samples, and this gateway takes {most} MiB with their time stamps; " +
                "split it, or have Gateway:MaxRecordingMegabytes raised.");
        }

        await Erasures.RefuseAsync(store, recording, cancellation);
        var current = await Stored.Recordings.FindAsync(store, Stored.RecordingId(recording.Study, recording.Id), cancellation);
        RefuseOtherSitesId(current, recording);

        var earlier = current is null ? null : await store.LoadMessageAsync<Recording>(current.Revision, cancellation);
        var definition = (await Definitions.NewestAsync(store, recording.Study, cancellation))?.Definition;
        if (!recording.Equals(earlier))
        {
            definition?.RequireOpenTo(recording.Participant.Site);
        }

        // Only its own earlier revision counts: knowing a checksum must not give access to another site's samples.
        var held = earlier is null ? [] : UploadManifest.Check(earlier);
        foreach (var (sha256, size) in held)
        {
            if (needed.GetValueOrDefault(sha256) == size)
            {
                needed.Remove(sha256);
            }
        }

        return new Upload(recording, staging, needed, definition);
    }

    public async Task<FinishUploadResponse> FinishAsync(Caller caller, Upload upload, CancellationToken cancellation)
    {
        // Admitted again inside the work, so that neither an erasure nor a sweep can come between the check and the storing.
        using var work = await store.BeginWorkAsync(cancellation);
        upload = await AdmitAsync(caller, upload.Recording, upload.Staging, cancellation);
        if (upload.Missing.Count() is > 0 and var missing)
        {
            throw Refusal.Of(
                StatusCode.Aborted, $"{missing} chunks have not arrived, so nothing was stored; begin the upload again to resume it.");
        }

        try
        {
            await upload.Staging.CopyToAsync(store, upload.Needed.Keys, cancellation);
        }
        catch (InvalidDataException)
        {
            upload.Staging.Clear();
            throw Refusal.Of(StatusCode.Aborted, "A chunk was damaged while it waited at the gateway; upload again.");
        }

        var response = await RegisterAsync(caller, upload, work, cancellation);
        await scheduler.OnRecordingStoredAsync(response.Entry, response.IsNew, cancellation);
        upload.Staging.Clear();
        return response;
    }

    public void RemoveExpired()
    {
        var oldest = time.GetUtcNow().UtcDateTime.AddHours(-options.Value.UploadExpiryHours);
        foreach (var folder in Directory.CreateDirectory(Root).EnumerateDirectories().Where(folder => folder.LastWriteTimeUtc < oldest))
        {
            folder.Delete(recursive: true);
        }
    }

    private static void RefuseOtherSitesId(RecordingEntry? current, Recording recording)
    {
        if (current is not null && current.Site != recording.Participant.Site)
        {
            throw Refusal.Of(
                StatusCode.AlreadyExists,
                $"Another site uses the recording id '{recording.Id}' in study '{recording.Study}'; " +
                $"give this one another, such as '{recording.Participant.Site}-{recording.Id}'.");
        }
    }

    private static IEnumerable<string> WarningsFor(Revision revision, Recording recording)
    {
        if (revision.Replaced is { } replaced && replaced.Participant.Id != recording.Participant.Id)
        {
            yield return replaced.SamplesHash() == recording.SamplesHash()
                ? $"Until now it was participant {replaced.Participant.Id}'s, and from now on it is {recording.Participant.Id}'s."
                : $"It replaces other samples, of participant {replaced.Participant.Id}, under the id '{recording.Id}'. "
                    + "If those are to stay in the study, give each recording its own id and upload both again.";
        }

        if (!revision.IsNew && (revision.Entry.Id, revision.Entry.Participant) != (recording.Id, recording.Participant.Id))
        {
            yield return $"It has been renamed, and stays '{revision.Entry.Id}' of {revision.Entry.Participant}; correct the study file.";
        }

        if (revision.Lifted is { } lifted)
        {
            yield return $"Its samples are new, so it counts in the study, although its id was {lifted.Description}. "
                + "If it is the same recording, withdraw the one that should not count.";
        }

        if (revision.Entry.Withdrawal is { } withdrawal)
        {
            yield return $"It stays out of the study, because it was {withdrawal.Description}";
        }
    }

    private async Task<FinishUploadResponse> RegisterAsync(Caller caller, Upload upload, StoreWork work, CancellationToken cancellation)
    {
        var recording = upload.Recording;
        var now = time.GetUtcNow();
        var revision = await Revision.SaveAsync(store, recording, caller.Name, now, cancellation);
        if (revision.IsNew)
        {
            var replacedPerson = revision.Replaced?.Participant.Id ?? recording.Participant.Id;
            var subject = replacedPerson == recording.Participant.Id ? recording.Id : $"{recording.Id}, until now of {replacedPerson}";
            await audit.AddAsync(caller.Name, "upload", recording.Study, subject, cancellation);
            await work.ConfirmAsync(cancellation);
            revision.Entry.NoteChange(now);
            await revision.MakeCurrentAsync(current => RefuseOtherSitesId(current, recording), cancellation);
        }

        var unused = upload.Definition is null ? [] : HeldSettings.WarningsFor(recording, upload.Definition);
        return new() { Entry = revision.Entry, IsNew = revision.IsNew, Warnings = { WarningsFor(revision, recording), unused } };
    }
}
