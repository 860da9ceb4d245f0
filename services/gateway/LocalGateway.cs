using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using MassTransit;

namespace Biomech.Gateway;

/// <summary>
/// Planning and runs for a command that holds the store itself, and so needs no token. The command line reaches them only through this.
/// </summary>
internal sealed class LocalGateway(IStore store)
{
    // The store is a local file, so asking often costs little, and a short run ends without a wait.
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(20);

    public static DiffRunsResponse Diff(OutcomeTable before, OutcomeTable after) => OutcomeDiff.Between(before, after);

    /// <summary>A run that was killed is not resumed, since its study may have changed; the next one reuses what it finished.</summary>
    public async Task CancelInterruptedRunsAsync(CancellationToken cancellation)
    {
        await foreach (var run in Stored.Runs.ListAsync(store, Stored.RunningGroup, cancellation))
        {
            await RunRecords.EndAsync(store, run.Id, RunStatus.Cancelled, error: "", DateTimeOffset.UtcNow, cancellation);
        }
    }

    /// <summary>Stores a run that was planned from files, tells the planner on this bus, and returns the run's id.</summary>
    public async Task<string> StartRunAsync(RunPlan plan, IEnumerable<string> sites, IBus bus, CancellationToken cancellation)
    {
        var run = await StudyRecords.StartLocalRunAsync(store, plan, sites, DateTimeOffset.UtcNow, cancellation);
        await bus.PublishConfirmedAsync(new RunChanged { RunId = run.Id }, cancellation);
        return run.Id;
    }

    /// <summary>The run whenever it has changed, until it ends.</summary>
    public IAsyncEnumerable<Run> WatchAsync(string runId, CancellationToken cancellation) =>
        RunQueries.WatchAsync(store, runId, WatchInterval, cancellation);

    /// <summary>Newest first.</summary>
    /// <param name="study">Null for every study.</param>
    public async Task<List<Run>> FinishedRunsAsync(string? study, CancellationToken cancellation) =>
        await Stored.Runs.ListAsync(store, study is null ? null : Stored.EndedGroup(study), cancellation)
            .Where(run => run is { Status: RunStatus.Finished, IsPartial: false })
            .OrderByDescending(run => run.CreatedAt)
            .ToListAsync(cancellation);

    public async Task<Run?> LastFinishedRunAsync(string study, CancellationToken cancellation) =>
        await Stored.Studies.FindAsync(store, study, cancellation) is { } stored
            ? await RunQueries.FindBackAsync(store, stored.LatestRunId, [RunStatus.Finished], cancellation)
            : null;

    /// <summary>The settings that were chosen in the console for the study's last run, and that this plan does not have.</summary>
    public async Task<List<string>> DroppedSettingsAsync(RunPlan plan, CancellationToken cancellation)
    {
        if (await LastFinishedRunAsync(plan.Study, cancellation) is not { Reason: not StudyRecords.LocalReason } last)
        {
            return [];
        }

        var lastPlan = await store.LoadMessageAsync<RunPlan>(last.Plan, cancellation);
        var held = SettingValues.PathsIn(lastPlan.Definition?.Definition.Analysis);
        return [.. new StudyPlan(lastPlan).OverriddenPaths.Union(held).Except(SettingValues.PathsIn(plan.Overrides))];
    }

    public Task<IReadOnlyList<StepState>> StepsAsync(Run run, CancellationToken cancellation) =>
        RunQueries.StepsAsync(store, run, cancellation);

    public Task<OutcomeTable> OutcomesAsync(Run run, CancellationToken cancellation) =>
        RunQueries.OutcomesAsync(store, run, site: null, cancellation);

    /// <summary>The files of a finished run's results folder.</summary>
    public IAsyncEnumerable<ExportedFile> FilesAsync(
        Run run, IReadOnlyList<StepState> steps, bool withSeries, CancellationToken cancellation) =>
        new RunExport(store, run, steps, site: null).FilesAsync(withSeries, cancellation);
}
