using System.Runtime.CompilerServices;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Storage;
using Grpc.Core;
using Microsoft.Extensions.Caching.Memory;

namespace Biomech.Gateway.Runs;

/// <summary>Runs and their results, as far as a caller may see them.</summary>
internal sealed class RunManager(IStore store, StudyManager studies, AuditTrail audit) : IDisposable
{
    private const int MostCachedSteps = 200_000;

    private static readonly TimeSpan CacheTime = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(250);

    // A page asks for the same ended run's steps again and again.
    private readonly MemoryCache _steps = new(new MemoryCacheOptions { SizeLimit = MostCachedSteps });

    /// <summary>Newest first.</summary>
    public async Task<List<Run>> ListAsync(Caller caller, string study, CancellationToken cancellation)
    {
        await studies.GetAsync(caller, study, cancellation);
        return (await RunQueries.ListAsync(store, study, cancellation)).ConvertAll(run => RunQueries.AsSeenBy(caller, run));
    }

    public async Task<Run> GetAsync(Caller caller, string runId, CancellationToken cancellation) =>
        RunQueries.AsSeenBy(caller, await FindAsync(caller, runId, cancellation));

    public async IAsyncEnumerable<Run> WatchAsync(Caller caller, string runId, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await FindAsync(caller, runId, cancellation);
        await foreach (var run in RunQueries.WatchAsync(store, runId, WatchInterval, cancellation))
        {
            yield return RunQueries.AsSeenBy(caller, run);
        }
    }

    /// <summary>Of a run under way, the failed steps alone, which do not yet say whose they are and so are not shown to a site.</summary>
    public async Task<IReadOnlyList<StepState>> StepsAsync(Caller caller, string runId, CancellationToken cancellation)
    {
        var run = await FindAsync(caller, runId, cancellation);
        var steps = run.Steps is null ? await RunQueries.FailuresAsync(store, run, cancellation) : await EndedStepsAsync(run, cancellation);
        return caller.OwnSite is { } site ? [.. steps.Where(step => step.Site == site)] : steps;
    }

    public async Task<(Run? Run, IReadOnlyList<StepState> Steps)> LastFinishedAsync(
        Caller caller, string study, CancellationToken cancellation)
    {
        var latest = (await studies.GetAsync(caller, study, cancellation)).LatestRunId;
        if (await RunQueries.FindBackAsync(store, latest, [RunStatus.Finished], cancellation) is not { } run)
        {
            return (null, []);
        }

        return (RunQueries.AsSeenBy(caller, run), await StepsAsync(caller, run.Id, cancellation));
    }

    public Task<List<ServiceProgress>> BacklogAsync(Caller caller, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        return RunQueries.BacklogAsync(store, cancellation);
    }

    /// <param name="subject">What is fetched, for the audit trail.</param>
    public async Task<RunExport> ExportAsync(Caller caller, string runId, string subject, CancellationToken cancellation)
    {
        var run = await FinishedAsync(caller, runId, cancellation);
        await audit.AddAsync(caller.Name, "download", run.Study, $"{run.Id}: {subject}", cancellation);
        return new RunExport(store, run, await EndedStepsAsync(run, cancellation), caller.OwnSite);
    }

    public async Task<DiffRunsResponse> DiffAsync(Caller caller, string beforeId, string afterId, CancellationToken cancellation)
    {
        var before = await FinishedAsync(caller, beforeId, cancellation);
        var after = await FinishedAsync(caller, afterId, cancellation);
        await audit.AddAsync(caller.Name, "download", after.Study, $"{after.Id}: differences from {before.Id}", cancellation);
        return OutcomeDiff.Between(
            await RunQueries.OutcomesAsync(store, before, caller.OwnSite, cancellation),
            await RunQueries.OutcomesAsync(store, after, caller.OwnSite, cancellation));
    }

    public void Dispose() => _steps.Dispose();

    private async Task<Run> FindAsync(Caller caller, string runId, CancellationToken cancellation)
    {
        var run = await Stored.Runs.FindAsync(store, runId, cancellation) ?? throw Refusal.NotFound("run", runId);
        var study = await Stored.Studies.FindAsync(store, run.Study, cancellation) ?? new Study { Name = run.Study };
        if (!caller.MayRead(study))
        {
            throw Refusal.NotFound("run", runId);
        }

        return run;
    }

    private async Task<Run> FinishedAsync(Caller caller, string runId, CancellationToken cancellation) =>
        await FindAsync(caller, runId, cancellation) is { Status: RunStatus.Finished } run
            ? run
            : throw Refusal.Of(StatusCode.FailedPrecondition, $"Run {runId} has not finished, so it has no results.");

    private async Task<IReadOnlyList<StepState>> EndedStepsAsync(Run run, CancellationToken cancellation) =>
        await _steps.GetOrCreateAsync(run.Steps, async entry =>
        {
            var steps = await RunQueries.StepsAsync(store, run, cancellation);
            entry.SetSize(steps.Count).SetSlidingExpiration(CacheTime);
            return steps;
        }) ?? [];
}
