using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Hosting;
using Biomech.Hosting.Storage;

namespace Biomech.AcquisitionAgent;

/// <summary>Brings a study's files straight into the store, as a laptop run does: all of them, or none.</summary>
/// <param name="staging">Holds the signals until every recording has proved usable.</param>
internal sealed class StudyImport(IStore store, ChunkFolder staging, TimeProvider time)
{
    private sealed record Staged(RecordingDescription Description, string DecodeKey, Recording Decoded, bool WasDecoded, double Seconds);

    /// <summary>The recordings that were left out, because they were withdrawn in the console.</summary>
    public List<RecordingEntry> Withdrawn { get; } = [];

    /// <exception cref="BadInputException">For the study's first recording that cannot be read. Nothing is stored.</exception>
    public async Task<List<PlannedRecording>> ImportAsync(StudyDescription study, Action onRecordingRead, CancellationToken cancellation)
    {
        try
        {
            var memory = new MemoryScope();
            var planned = new List<PlannedRecording>();
            var all = await StageAllAsync(study.Recordings, onRecordingRead, cancellation);

            // Leaves the last decoder's stack, which still refers to its samples.
            await Task.Yield();
            foreach (var staged in all)
            {
                if (await CommitAsync(staged, cancellation) is { } recording)
                {
                    planned.Add(recording);
                }
            }

            await ForgetRemovedAsync(study, cancellation);
            memory.ReleaseIfLarge();
            return planned;
        }
        finally
        {
            staging.Clear();
        }
    }

    // Earlier runs keep their own revisions. What a site uploaded to this store is not the study file's to remove.
    private async Task ForgetRemovedAsync(StudyDescription study, CancellationToken cancellation)
    {
        var listed = study.Recordings.Select(recording => recording.Facts.Id).ToHashSet();
        await Stored.Recordings.DeleteWhereAsync(
            store, entry => entry.UploadedBy == "" && !listed.Contains(entry.Id), cancellation, group: study.Name);
    }

    private async Task<Staged[]> StageAllAsync(
        IReadOnlyList<RecordingDescription> recordings, Action onRecordingRead, CancellationToken cancellation)
    {
        var staged = new Staged[recordings.Count];
        var errors = new ConcurrentDictionary<int, BadInputException>();
        await Parallel.ForAsync(0, recordings.Count, cancellation, async (index, token) =>
        {
            try
            {
                if (errors.Keys.All(failed => failed > index))
                {
                    staged[index] = await StageAsync(recordings[index], token);
                    onRecordingRead();
                }
            }
            catch (BadInputException error)
            {
                errors[index] = error;
            }
        });
        if (!errors.IsEmpty)
        {
            ExceptionDispatchInfo.Throw(errors[errors.Keys.Min()]);
        }

        return staged;
    }

    private async Task<Staged> StageAsync(RecordingDescription description, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        await Erasures.RefuseAsync(store, description.Facts, cancellation);
        var hashes = new FileHashes();
        var key = RecordingDecoder.KeyOf(description, hashes);
        var known = await Stored.Decodings.FindAsync(store, key, cancellation);
        var decoded = known
            ?? await RecordingDecoder.DecodeAsync(description, channels => staging.SaveAsync(channels, cancellation), hashes: hashes);
        return new Staged(description, key, decoded, WasDecoded: known is null, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    private async Task<PlannedRecording?> CommitAsync(Staged staged, CancellationToken cancellation)
    {
        if (staged.WasDecoded)
        {
            await staging.CopyToAsync(store, BlobReferences.ChunksIn(staged.Decoded), cancellation);
            await Stored.Decodings.InsertAsync(store, staged.DecodeKey, staged.Decoded, cancellation);
        }

        var recording = RecordingDecoder.Describe(staged.Description, staged.Decoded);
        var revision = await Revision.SaveAsync(store, recording, uploadedBy: "", time.GetUtcNow(), cancellation);
        if (revision.IsNew)
        {
            await revision.MakeCurrentAsync(checkReplaced: null, cancellation);
        }

        if (revision.Entry.IsWithdrawn)
        {
            Withdrawn.Add(revision.Entry);
            return null;
        }

        return new PlannedRecording
        {
            Id = recording.Id,
            Revision = revision.Entry.Revision,
            Edits = { revision.Entry.Edits },
            IsNew = revision.IsNew,
            DecodeSeconds = staged.Seconds,
        };
    }
}
