using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>After an upgrade, recordings keep their earlier version's results until someone asks to reprocess them.</summary>
internal sealed class KeptResults(IStore store, FinishedRun? last)
{
    private ReplannedRun? _replanned;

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
        if (last is null)
        {
            return null;
        }

        _replanned ??= await ReplanAsync(last, cancellation);
        var earlier = _replanned.Nodes.GetValueOrDefault(PlaceOf(node.State));
        if (earlier?.State.Output is null || earlier.State.Version != version)
        {
            return null;
        }

        var earlierInput = await _replanned.Inputs.BuildAsync(earlier.Definition, earlier.UsableRecordings(), cancellation);
        return input.Equals(earlierInput) ? await Stored.Results.FindAsync(store, earlier.State.Key, cancellation) : null;
    }

    private async Task<ReplannedRun> ReplanAsync(FinishedRun run, CancellationToken cancellation)
    {
        var plan = run.Plan;
        var recordings = await RunRecording.LoadAsync(store, plan, cancellation);
        var nodes = new RunGraph(recordings, StepCatalog.All).Nodes.ToDictionary(node => PlaceOf(node.State));
        foreach (var step in run.Steps)
        {
            nodes.GetValueOrDefault(PlaceOf(step))?.State.MergeFrom(step);
        }

        return new ReplannedRun(nodes, new StepInputs(store, plan, recordings));
    }

    private sealed record ReplannedRun(Dictionary<(string, string, string, string), StepNode> Nodes, StepInputs Inputs);
}
