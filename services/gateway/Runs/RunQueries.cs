using System.Runtime.CompilerServices;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Runs;

/// <summary>Reads runs, whoever asks.</summary>
internal static class RunQueries
{
    /// <summary>The runs of a whole study, newest first.</summary>
    public static async Task<List<Run>> ListAsync(IStore store, string study, CancellationToken cancellation)
    {
        // In this order, a run that ends meanwhile is seen twice rather than never.
        var runs = await Stored.Runs.ListAsync(store, Stored.RunningGroup, cancellation)
            .Concat(Stored.Runs.ListAsync(store, Stored.EndedGroup(study), cancellation))
            .Where(run => run.Study == study && !run.IsPartial).ToListAsync(cancellation);
        return [.. runs.AsEnumerable().Reverse().DistinctBy(run => run.Id).OrderByDescending(run => run.CreatedAt)];
    }

    /// <summary>This run or the nearest before it that has one of the statuses.</summary>
    public static async Task<Run?> FindBackAsync(IStore store, string runId, RunStatus[] statuses, CancellationToken cancellation)
    {
        var run = await Stored.Runs.FindAsync(store, runId, cancellation);
        while (run is not null && !statuses.Contains(run.Status))
        {
            run = await Stored.Runs.FindAsync(store, run.PreviousRunId, cancellation);
        }

        return run;
    }

    /// <summary>The run whenever it has changed, until it ends.</summary>
    public static async IAsyncEnumerable<Run> WatchAsync(
        IStore store, string runId, TimeSpan interval, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Run? last = null;
        while (await Stored.Runs.FindAsync(store, runId, cancellation) is { } run)
        {
            if (!run.Equals(last))
            {
                last = run;
                yield return run;
            }

            if (run.Status != RunStatus.Running)
            {
                yield break;
            }

            await Task.Delay(interval, cancellation);
        }
    }

    /// <summary>By service, how many steps of all runs under way have not ended, and how many of those are queued.</summary>
    public static async Task<List<ServiceProgress>> BacklogAsync(IStore store, CancellationToken cancellation)
    {
        var running = await Stored.Runs.ListAsync(store, Stored.RunningGroup, cancellation).ToListAsync(cancellation);
        var progress = running.SelectMany(run => run.Progress).ToLookup(service => service.Service);
        return
        [
            .. ServiceNames.Workers.Select(service => new ServiceProgress
            {
                Service = service,
                Total = progress[service].Sum(run => run.Total - run.Ended),
                Queued = progress[service].Sum(run => run.Queued),
            }),
        ];
    }

    /// <summary>None while the run is still running.</summary>
    public static async Task<IReadOnlyList<StepState>> StepsAsync(IStore store, Run run, CancellationToken cancellation) =>
        run.Steps is null ? [] : (await store.LoadMessageAsync<RunSteps>(run.Steps, cancellation)).Steps;

    /// <summary>What has failed so far in a run that is still running.</summary>
    public static async Task<IReadOnlyList<StepState>> FailuresAsync(IStore store, Run run, CancellationToken cancellation) =>
        await Stored.Failures.ListAsync(store, run.Id, cancellation).Select(failure => new StepState
        {
            Service = failure.Step.Split('.')[0],
            Step = failure.Step,
            Key = failure.Key,
            Status = StepStatus.Failed,
            Error = failure.Error,
        }).ToListAsync(cancellation);

    /// <param name="site">Only this site's, or null for all.</param>
    public static async Task<OutcomeTable> OutcomesAsync(IStore store, Run run, string? site, CancellationToken cancellation)
    {
        var steps = await StepsAsync(store, run, cancellation);
        var output = steps.FirstOrDefault(step => step.Step == StatisticsSteps.Outcomes.Id)?.Output
            ?? throw new Contracts.BadInputException($"Run {run.Id} has no outcomes table.");
        var bytes = await store.LoadBytesAsync(output, cancellation);
        return site is null ? OutcomeTable.In(bytes) : OutcomeTable.OfSiteIn(bytes, site);
    }

    /// <summary>A site learns how far a run has come, but nothing that could name another site's data.</summary>
    public static Run AsSeenBy(Caller caller, Run run)
    {
        if (caller.Role != Role.Site)
        {
            return run;
        }

        return new Run
        {
            Id = run.Id,
            Study = run.Study,
            Status = run.Status,
            CreatedAt = run.CreatedAt,
            EndedAt = run.EndedAt,
            Progress = { run.Progress },
        };
    }
}
