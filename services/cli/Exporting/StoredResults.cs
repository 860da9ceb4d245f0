using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Gateway;
using Biomech.Hosting.Storage;

namespace Biomech.Cli.Exporting;

/// <summary>The newest finished run of a study, as tables and signals.</summary>
internal sealed class StoredResults(IStore store, Run run, RunPlan plan, IReadOnlyList<StepState> steps)
{
    private readonly ILookup<string, StepState> _byRecording =
        steps.Where(step => step.Output is not null).ToLookup(step => step.Recording);

    public RunPlan Plan => plan;

    public int FailedSteps => steps.Count(step => step.Status == StepStatus.Failed);

    /// <param name="study">Null when the store has only one.</param>
    public static async Task<StoredResults> OpenAsync(IStore store, string? study, CancellationToken cancellation)
    {
        var names = await Stored.Studies.ListAsync(store, "", cancellation).Select(known => known.Name).ToListAsync(cancellation);
        if (names.Count == 0)
        {
            throw new BadInputException("The store holds no study; analyse one with 'biomech run' first.");
        }

        if (names is [var only])
        {
            study ??= only;
        }

        if (study is null || !names.Contains(study))
        {
            throw new BadInputException($"Choose one of the store's studies with --study: {string.Join(", ", names)}.");
        }

        var gateway = new LocalGateway(store);
        var finished = await gateway.FinishedRunsAsync(study, cancellation);
        var run = finished.FirstOrDefault() ?? throw new BadInputException($"No run of '{study}' has finished; run it again.");
        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
        return new StoredResults(store, run, plan, await gateway.StepsAsync(run, cancellation));
    }

    public async Task<Table> OutcomesAsync(CancellationToken cancellation)
    {
        var rows = (await new LocalGateway(store).OutcomesAsync(run, cancellation)).ToRows();
        var table = new Table("outcomes", rows.First().Cast<string>());
        foreach (var row in rows.Skip(1))
        {
            table.Add(row);
        }

        return table;
    }

    /// <summary>The outcomes, then every other table, those of all recordings or participants stacked into one.</summary>
    public async Task<List<Table>> TablesAsync(CancellationToken cancellation)
    {
        // A later step may complete a table that an earlier one began.
        var parts = new OrderedDictionary<(string Name, string Site, string Person, string Recording), (StepState Owner, Table Table)>();
        foreach (var step in steps.Where(step => step.Output is not null && step.Service != ServiceNames.Report))
        {
            foreach (var table in (await store.LoadMessageAsync<StepOutput>(step.Output, cancellation)).Tables)
            {
                var path = table.Name.Split('/');
                var owner = path is ["recordings", .. var id, _] ? _byRecording[string.Join('/', id)].FirstOrDefault(step) : step;
                parts[(path[^1], owner.Site, owner.Participant, owner.Recording)] = (owner, table);
            }
        }

        var stacked = parts.GroupBy(part => part.Key.Name, part => part.Value).Where(same => same.Key != "outcomes")
            .OrderBy(same => same.Key, StringComparer.Ordinal).Select(same => TableShapes.Stack(same.Key, [.. same]));
        return [await OutcomesAsync(cancellation), .. stacked.Where(table => table.Rows.Count > 0)];
    }

    public Task<Recording> RecordingAsync(PlannedRecording planned, CancellationToken cancellation) =>
        store.LoadMessageAsync<Recording>(planned.Revision, cancellation);

    /// <summary>A recording's signals on its first clock; none if that step failed.</summary>
    public async Task<List<LoadedSignal>> RecordedAsync(string recording, CancellationToken cancellation)
    {
        var outputs = await OutputsAsync(_byRecording[recording].Where(step => step.Step == SynchronizerSteps.Timeline.Id), cancellation);
        return (await LoadAsync(outputs.SelectMany(output => output.Signals), cancellation)).ConvertAll(signal => signal.AsRecorded());
    }

    public async Task<List<LoadedSignal>> SeriesAsync(string recording, Predicate<string> isWanted, CancellationToken cancellation)
    {
        var series = (await OutputsAsync(_byRecording[recording], cancellation)).SelectMany(output => output.Series);
        var latest = series.Where(signal => isWanted(signal.Name)).Reverse().DistinctBy(signal => signal.Name);
        return await LoadAsync(latest, cancellation);
    }

    private ValueTask<List<StepOutput>> OutputsAsync(IEnumerable<StepState> own, CancellationToken cancellation) => own.ToAsyncEnumerable()
        .Select(async (step, token) => await store.LoadMessageAsync<StepOutput>(step.Output, token)).ToListAsync(cancellation);

    private ValueTask<List<LoadedSignal>> LoadAsync(IEnumerable<Signal> signals, CancellationToken cancellation) =>
        signals.ToAsyncEnumerable().Select(async (signal, token) => new LoadedSignal(signal, await store.LoadAsync(signal, token)))
            .ToListAsync(cancellation);
}
