using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Viewer;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Maintenance;

/// <summary>Removes runs, and then what no run or recording uses. Cut short, it leaves a whole store and can be run again.</summary>
internal static class Pruning
{
    /// <summary>Keeps each study's newest finished runs and whatever came after them. Returns how many runs went.</summary>
    public static async Task<int> RemoveOldRunsAsync(IStore store, int finishedRunsKept, CancellationToken cancellation)
    {
        var removed = 0;
        await foreach (var study in Stored.Studies.ListAsync(store, group: null, cancellation))
        {
            var finished = (await RunQueries.ListAsync(store, study.Name, cancellation)).FindAll(run => run.Status == RunStatus.Finished);
            var oldestKept = finished.ElementAtOrDefault(finishedRunsKept - 1);
            bool IsOld(Run run) => run.Study == study.Name && run.Status != RunStatus.Running
                && (run.IsPartial ? finished.FirstOrDefault() : oldestKept) is { } kept && run.CreatedAt < kept.CreatedAt;
            removed += await Stored.Runs.ListAsync(store, Stored.EndedGroup(study.Name), cancellation).CountAsync(IsOld, cancellation);
            await Stored.Runs.DeleteWhereAsync(store, IsOld, cancellation);
        }

        return removed;
    }

    /// <summary>Returns how many chunks went. What an unfinished run has computed so far goes too, and is computed again.</summary>
    public static async Task<int> SweepAsync(IStore store, CancellationToken cancellation)
    {
        var used = new Reachability(store, cancellation);
        await used.AddRecordingsAndRunsAsync();
        RequireWhole(used);
        await Stored.Results.DeleteWhereAsync(store, result => !used.StepKeys.Contains(result.Key), cancellation);
        await Stored.Failures.DeleteWhereAsync(store, failure => !used.StepKeys.Contains(failure.Key), cancellation);
        await Stored.Redeliveries.DeleteWhereAsync(store, _ => true, cancellation);
        await used.AddResultsAsync();
        RequireWhole(used);

        bool IsUsed(Recording decoded) =>
            used.Chunks.IsSupersetOf(BlobReferences.ChunksIn(decoded))
                && used.SourceFiles.IsSupersetOf(decoded.Files.Select(file => file.Sha256));
        await Stored.Decodings.DeleteWhereAsync(store, decoded => !IsUsed(decoded), cancellation);
        await SignalOverviews.Stored.DeleteWhereAsync(store, _ => true, cancellation);

        var removed = 0;
        await foreach (var sha256 in store.ListChunksAsync(cancellation).Where(sha256 => !used.Chunks.Contains(sha256)))
        {
            await store.DeleteChunkAsync(sha256, cancellation);
            removed++;
        }

        await store.CompactAsync(cancellation);
        return removed;
    }

    private static void RequireWhole(Reachability used)
    {
        if (used.Problems is [var problem, ..])
        {
            throw new InvalidDataException($"No samples were removed, because it is not certain which are in use. {problem}");
        }
    }
}
