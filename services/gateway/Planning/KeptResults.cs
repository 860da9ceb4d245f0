using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>After an upgrade, recordings keep their earlier version's results until someone asks to reprocess them.</summary>
internal sealed class KeptResults(IStore store, string previousRunId)
{
    private LastRun? _last;

    /// <summary>Null when the step is to be computed by the installed version.</summary>
    public async Task<(StepResult Result, int Version)?> FindAsync(StepNode node, StepInput input, CancellationToken cancellation)
    {
        var versions = node.Recordings.Select(recording => recording.Planned.KeptVersions.GetValueOrDefault(input.Step)).Distinct();
        if (versions.ToList() is not [> 0 and var version])
        {
            return null;
        }

        var result = await Stored.Results.FindAsync(store, new StepInput(input) { Version = version }.ContentHash(), cancellation)
            ?? await FindInLastRunAsync(node, input, version, cancellation);
        return result is null ? null : (result, version);
    }

    private static (string, string, string, string) PlaceOf(StepState step) => (step.Step, step.Site, step.Participant, step.Recording);

    /// <summary>
    /// A release that adds a setting, or has a step read more, words the same input differently and so cannot find the earlier key.
    /// The input is the same if this release would have given the last run's step that very one.
    /// </summary>
    private async Task<StepResult?> FindInLastRunAsync(StepNode node, StepInput input, int version, CancellationToken cancellation)
    {
        _last ??= await LoadLastRunAsync(cancellation);
        return _last is not null
            && _last.Nodes.GetValueOrDefault(PlaceOf(node.State)) is { State.Output: not null } earlier && earlier.State.Version == version
            && input.Equals(await _last.Inputs.BuildAsync(earlier.Definition, earlier.UsableRecordings(), cancellation))
                ? await Stored.Results.FindAsync(store, earlier.State.Key, cancellation)
                : null;
    }

    private async Task<LastRun?> LoadLastRunAsync(CancellationToken cancellation)
    {
        if (await RunQueries.FindBackAsync(store, previousRunId, [RunStatus.Finished], cancellation) is not { } run)
        {
            return null;
        }

        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
        var recordings = await RunRecording.LoadAsync(store, plan.Recordings, cancellation);
        var nodes = new RunGraph(recordings, StepCatalog.All).Nodes.ToDictionary(node => PlaceOf(node.State));
        foreach (var step in await RunQueries.StepsAsync(store, run, cancellation))
        {
            nodes.GetValueOrDefault(PlaceOf(step))?.State.MergeFrom(step);
        }

        return new LastRun(nodes, new StepInputs(store, plan, recordings));
    }

    private sealed record LastRun(Dictionary<(string, string, string, string), StepNode> Nodes, StepInputs Inputs);
}
