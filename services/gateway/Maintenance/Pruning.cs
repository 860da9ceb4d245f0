using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Viewer;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;

namespace Biomech.Gateway.Maintenance;

/// <summary>
/// Removes runs, and then what no run or recording uses, beside live work. Cut short, it leaves a whole store and can be run again.
/// </summary>
internal static class Pruning
{
    /// <exception cref="BadInputException">A gateway of a release that knows nothing of sweeps is running.</exception>
    public static async Task BeginAsync(IStore store, Sweep sweep, CancellationToken cancellation)
    {
        await sweep.BeginAsync(cancellation);
        if (await StoreLease.FindHeldAsync(store, StoreLease.Planning, TimeProvider.System, cancellation) is { Holder: "" })
        {
            throw new BadInputException(
                "A gateway of an earlier release is using the store, or did within the last minute; upgrade or stop it and its workers.");
        }
    }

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

    /// <summary>Returns how many chunks went.</summary>
    public static async Task<int> SweepAsync(IStore store, Sweep sweep, CancellationToken cancellation)
    {
        await sweep.OutlastWorkAsync(cancellation);
        var used = new Reachability(store, cancellation);
        await used.AddUnfinishedRunsAsync();
        await used.AddRecordingsAndRunsAsync();
        RequireWhole(used);
        await RemoveUnusedResultsAsync(store, sweep, used.StepKeys, cancellation);
        await used.AddResultsAsync();
        RequireWhole(used);

        bool IsUsed(Recording decoded) =>
            used.Chunks.IsSupersetOf(BlobReferences.ChunksIn(decoded))
                && used.SourceFiles.IsSupersetOf(decoded.Files.Select(file => file.Sha256));
        await Stored.Decodings.DeleteWhereAsync(store, decoded => !IsUsed(decoded), cancellation);
        await SignalOverviews.Stored.DeleteWhereAsync(store, _ => true, cancellation);

        var unused = store.ListChunksAsync(cancellation).Where(sha256 => !used.Chunks.Contains(sha256));
        var removed = await sweep.RemoveChunksAsync(unused, cancellation);
        await sweep.TidyAsync(cancellation);
        return removed;
    }

    private static async Task RemoveUnusedResultsAsync(IStore store, Sweep sweep, HashSet<string> usedKeys, CancellationToken cancellation)
    {
        var keys = Stored.Results.ListAsync(store, group: null, cancellation).Select(result => result.Key);
        await sweep.RemoveEndsAsync(keys.Where(key => !usedKeys.Contains(key)), Stored.Results.Name, idOf: key => key, cancellation);

        var failures = await Stored.Failures.ListAsync(store, group: null, cancellation).Where(failure => !usedKeys.Contains(failure.Key))
            .ToLookupAsync(failure => failure.RunId, failure => failure.Key, cancellationToken: cancellation);
        foreach (var run in failures)
        {
            await sweep.RemoveEndsAsync(run.ToAsyncEnumerable(), Stored.Failures.Name, key => Stored.AttemptId(run.Key, key), cancellation);
        }

        await Stored.Redeliveries.DeleteWhereAsync(store, _ => true, cancellation);
    }

    private static void RequireWhole(Reachability used)
    {
        if (used.Problems is [var problem, ..])
        {
            throw new InvalidDataException($"No samples were removed, because it is not certain which are in use. {problem}");
        }
    }
}
