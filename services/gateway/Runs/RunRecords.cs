using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Runs;

/// <summary>A run's document from start to end.</summary>
internal static class RunRecords
{
    public static string NewId(DateTimeOffset now) => $"{now:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    /// <summary>Stores a run for the planner to find. False when its id is taken.</summary>
    public static async Task<bool> CreateAsync(IStore store, Run run, RunPlan plan, DateTimeOffset now, CancellationToken cancellation)
    {
        plan.Versions.MergeFrom(StepCatalog.All.ToDictionary(step => step.Id, step => step.Version));
        (run.Study, run.Status, run.CreatedAt) = (plan.Study, RunStatus.Running, now.ToTimestamp());
        run.TraceParent = run.TraceParent == "" ? Activity.Current?.Id ?? "" : run.TraceParent;
        run.Plan = await store.SaveMessageAsync(plan, cancellation);
        return await Stored.Runs.InsertAsync(store, run.Id, run, cancellation);
    }

    /// <param name="storedSteps">Given once the run has ended.</param>
    public static Task SaveProgressAsync(
        IStore store, string runId, IEnumerable<StepState> steps, BlobRef? storedSteps, DateTimeOffset now, CancellationToken cancellation) =>
        Stored.Runs.UpdateAsync(
            store,
            runId,
            run =>
            {
                if (run is not { Steps: null })
                {
                    return null;
                }

                run.Progress.Clear();
                run.Progress.Add(Count(steps));
                run.Steps = storedSteps;
                if (storedSteps is not null && run.Status == RunStatus.Running)
                {
                    (run.Status, run.EndedAt) = (RunStatus.Finished, now.ToTimestamp());
                }

                return run;
            },
            cancellation);

    /// <summary>Cancels or refuses a run that is still running.</summary>
    public static Task EndAsync(IStore store, string runId, RunStatus status, string error, DateTimeOffset now, CancellationToken cancellation) =>
        Stored.Runs.UpdateAsync(
            store,
            runId,
            run =>
            {
                if (run is not { Status: RunStatus.Running })
                {
                    return null;
                }

                (run.Status, run.Error, run.EndedAt) = (status, error, now.ToTimestamp());
                return run;
            },
            cancellation);

    /// <summary>The run whenever it has changed, until it ends.</summary>
    public static async IAsyncEnumerable<Run> WatchAsync(
        IStore store, string runId, TimeSpan interval, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Run? last = null;
        while (await Stored.Runs.FindAsync(store, runId, cancellation) is { } run)
        {
            if (!run.Equals(last))
            {
                yield return last = run;
            }

            if (run.Status != RunStatus.Running)
            {
                yield break;
            }

            await Task.Delay(interval, cancellation);
        }
    }

    /// <summary>None while the run is still running.</summary>
    public static async Task<IReadOnlyList<StepState>> StepsAsync(IStore store, Run run, CancellationToken cancellation) =>
        run.Steps is null ? [] : (await store.LoadMessageAsync<RunSteps>(run.Steps, cancellation)).Steps;

    public static IEnumerable<ServiceProgress> Count(IEnumerable<StepState> steps) =>
        from step in steps
        group step.Status by step.Service into service
        select new ServiceProgress
        {
            Service = service.Key,
            Total = service.Count(),
            Queued = service.Count(status => status == StepStatus.Queued),
            Computed = service.Count(status => status == StepStatus.Computed),
            Reused = service.Count(status => status == StepStatus.Reused),
            Failed = service.Count(status => status == StepStatus.Failed),
            Skipped = service.Count(status => status == StepStatus.Skipped),
        };
}
