using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Planning;
using Biomech.Hosting.Storage;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Uploads;

/// <param name="Needed">The size of each chunk that the store does not already hold for this very recording.</param>
internal sealed record Upload(Recording Recording, ChunkFolder Staging, Dictionary<string, int> Needed)
{
    public IEnumerable<string> Missing => Needed.Keys.Where(sha256 => !Staging.Has(sha256));

    /// <summary>Keeps a chunk until the upload is whole. A corrupt one throws the upload away.</summary>
    public Task ReceiveAsync(Chunk chunk, CancellationToken cancellation)
    {
        if (Needed.GetValueOrDefault(chunk.Sha256, -1) == chunk.Bytes.Length && CanonicalForm.Sha256(chunk.Bytes.Span) == chunk.Sha256)
        {
            return Staging.PutChunksAsync([chunk], cancellation);
        }

        Staging.Clear();
        throw Refusal.Of(
            StatusCode.DataLoss, "A chunk does not match the size and checksum that were announced. Nothing was stored; upload again.");
    }
}

/// <summary>Takes recordings in. Their chunks wait in a folder, so that the store gets a whole recording or nothing.</summary>
internal sealed class UploadDesk(
    IStore store, RunScheduler scheduler, AuditTrail audit, IOptions<GatewayOptions> options, TimeProvider time)
{
    private const string ManifestName = "recording";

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
        var manifest = Chunk.IsName(id) ? Path.Combine(Root, id, ManifestName) : "";
        var recording = File.Exists(manifest) ? Recording.Parser.ParseFrom(await File.ReadAllBytesAsync(manifest, cancellation)) : null;
        return recording?.ContentHash() == id && caller.MaySee(recording.Participant.Site)
            ? await AdmitAsync(caller, recording, new ChunkFolder(Path.Combine(Root, id)), cancellation)
            : throw Refusal.Of(StatusCode.Aborted, "The gateway has no such upload under way; begin it again.");
    }

    /// <summary>Checks the caller's right to store the recording, and the recording itself.</summary>
    public async Task<Upload> AdmitAsync(Caller caller, Recording recording, ChunkFolder staging, CancellationToken cancellation)
    {
        var needed = UploadManifest.Check(recording);
        caller.RequireUploader(recording.Study, recording.Participant.Site);
        var megabytes = recording.Signals.Sum(signal => (double)signal.Samples.Blob.Length) / (1 << 20);
        var most = options.Value.MaxRecordingMegabytes;
        if (Math.Max(megabytes, needed.Values.Sum(size => (double)size) / (1 << 20)) > most)
        {
            throw Refusal.Of(
                StatusCode.OutOfRange,
                $"The recording holds {megabytes:0} MiB of samples, and this gateway takes {most} MiB with their time stamps; " +
                "split it, or have Gateway:MaxRecordingMegabytes raised.");
        }

        await Withdrawals.RefuseErasedAsync(store, recording, cancellation);
        var current = await Stored.Recordings.FindAsync(store, Stored.RecordingId(recording.Study, recording.Id), cancellation);
        RefuseOtherSitesId(current, recording);

        // Only its own earlier revision counts: knowing a checksum must not give access to another site's samples.
        foreach (var (sha256, size) in current is null ? [] : UploadManifest.Check(await RevisionOfAsync(current, cancellation)))
        {
            if (needed.GetValueOrDefault(sha256) == size)
            {
                needed.Remove(sha256);
            }
        }

        return new Upload(recording, staging, needed);
    }

    public async Task<FinishUploadResponse> FinishAsync(Caller caller, Upload upload, CancellationToken cancellation)
    {
        var recording = upload.Recording;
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

        var response = await RegisterAsync(caller, recording, cancellation);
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

    private Task<Recording> RevisionOfAsync(RecordingEntry entry, CancellationToken cancellation) =>
        store.LoadMessageAsync<Recording>(entry.Revision, cancellation);

    // The entry is the one write that makes the recording exist.
    private async Task<FinishUploadResponse> RegisterAsync(Caller caller, Recording recording, CancellationToken cancellation)
    {
        var id = Stored.RecordingId(recording.Study, recording.Id);
        var entry = RecordingEntry.For(recording, await store.SaveMessageAsync(recording, cancellation), time.GetUtcNow().ToTimestamp());
        entry.UploadedBy = caller.Name;
        var earlier = await Stored.Recordings.FindAsync(store, id, cancellation);
        if (earlier is not null && earlier.Revision.Equals(entry.Revision))
        {
            return new FinishUploadResponse { Entry = earlier };
        }

        var keepsEdits = earlier is not null && recording.HasSameTimelineAs(await RevisionOfAsync(earlier, cancellation));
        await audit.AddAsync(caller.Name, "upload", recording.Study, recording.Id, cancellation);
        await Stored.Recordings.UpdateAsync(
            store,
            id,
            current =>
            {
                RefuseOtherSitesId(current, recording);
                entry.Edits.Clear();
                entry.Edits.Add(keepsEdits && current is not null ? current.Edits : []);
                return entry;
            },
            cancellation);
        return new FinishUploadResponse { Entry = entry, IsNew = true };
    }
}
