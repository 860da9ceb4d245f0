using System.Diagnostics;
using System.Security.Cryptography;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Planning;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Runs;

/// <summary>Writes a run's document from start to end.</summary>
internal static class RunRecords
{
    private const int LongestId = 64;

    /// <summary>An id that a client chose stands in addresses and file names.</summary>
    public static void CheckId(string id)
    {
        var isPlain = id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        if (!isPlain || id.Length is 0 or > LongestId)
        {
            throw new BadInputException($"A request to reprocess needs a request_id of 1 to {LongestId} letters, digits, '-' and '_'.");
        }
    }

    public static string NewId(DateTimeOffset now) => $"{now:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    /// <summary>Dates an entry, and names the run that will analyse it, so that storing that run twice changes nothing.</summary>
    public static void NoteChange(this RecordingEntry entry, DateTimeOffset now)
    {
        entry.ChangedAt = now.ToTimestamp();
        entry.OwnRunId = NewId(now);
    }

    /// <summary>Stores a run for the planner to find. False when its id is taken.</summary>
    public static async Task<bool> CreateAsync(IStore store, Run run, RunPlan plan, DateTimeOffset now, CancellationToken cancellation)
    {
        plan.Program = UnchangedSteps.Program;
        plan.Versions.MergeFrom(StepCatalog.All.ToDictionary(step => step.Id, step => step.Version));
        run.Study = plan.Study;
        run.Status = RunStatus.Running;
        run.CreatedAt = now.ToTimestamp();
        if (run.TraceParent == "")
        {
            run.TraceParent = Activity.Current?.Id ?? "";
        }

        run.Plan = await store.SaveMessageAsync(plan, cancellation);
        return await Stored.Runs.InsertAsync(store, run.Id, run, cancellation);
    }

    /// <summary>Stores a run that could not be planned, so that whoever asked for it can read why.</summary>
    public static Task RefuseAsync(IStore store, Run run, string error, DateTimeOffset now, CancellationToken cancellation)
    {
        run.Status = RunStatus.Refused;
        run.Error = error;
        run.CreatedAt = now.ToTimestamp();
        run.EndedAt = now.ToTimestamp();
        return Stored.Runs.InsertAsync(store, run.Id, run, cancellation);
    }

    /// <param name="saved">The stored steps, once the run has ended.</param>
    public static Task SaveProgressAsync(
        IStore store, Run planned, IEnumerable<StepState> steps, BlobRef? saved, DateTimeOffset now, CancellationToken cancellation) =>
        Stored.Runs.UpdateAsync(
            store,
            planned.Id,
            run =>
            {
                // The steps of an earlier plan would bring back a participant who has been erased.
                if (run is not { Steps: null } || !planned.Plan.Equals(run.Plan))
                {
                    return null;
                }

                run.Progress.Clear();
                run.Progress.Add(Count(steps));
                run.Steps = saved;
                if (saved is not null && run.Status == RunStatus.Running)
                {
                    run.Status = RunStatus.Finished;
                    run.EndedAt = now.ToTimestamp();
                }

                return run;
            },
            cancellation);

    /// <summary>Cancels or refuses a run that is still running.</summary>
    public static Task EndAsync(
        IStore store, string runId, RunStatus status, string error, DateTimeOffset now, CancellationToken cancellation) =>
        Stored.Runs.UpdateAsync(
            store,
            runId,
            run =>
            {
                if (run is not { Status: RunStatus.Running })
                {
                    return null;
                }

                run.Status = status;
                run.Error = error;
                run.EndedAt = now.ToTimestamp();
                return run;
            },
            cancellation);

    private static IEnumerable<ServiceProgress> Count(IEnumerable<StepState> steps) =>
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
