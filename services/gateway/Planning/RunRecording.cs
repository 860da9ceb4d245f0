using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>A recording in a run, with its edits, its settings in full and the node of each step that concerns it.</summary>
internal sealed class RunRecording(PlannedRecording planned, Recording recording, AnalysisSettings settings)
{
    public PlannedRecording Planned => planned;

    public Recording Recording => recording;

    /// <summary>Shared with the recordings that have the same; never change them.</summary>
    public AnalysisSettings Settings => settings;

    public Dictionary<string, StepNode> NodeByStep { get; } = [];

    /// <summary>The recordings that it names, under any key.</summary>
    public List<NamedRecording> Named { get; } = [];

    /// <summary>Those of them that a step reads.</summary>
    public IEnumerable<NamedRecording> NamedFor(StepDefinition step) => Named.Where(named => step.References.Contains(named.Reference));

    /// <summary>In order of id.</summary>
    public static async Task<List<RunRecording>> LoadAsync(IChunkStore store, RunPlan plan, CancellationToken cancellation)
    {
        // Most recordings of a study share their protocol and settings, so each distinct set is kept and resolved once.
        var known = new Dictionary<string, (Recording Layers, AnalysisSettings Full)>();
        var recordings = new List<RunRecording>();
        foreach (var planned in plan.Recordings.OrderBy(planned => planned.Id, StringComparer.Ordinal))
        {
            var recording = await store.LoadMessageAsync<Recording>(planned.Revision, cancellation);
            var layers =
                new Recording { Protocol = recording.Protocol, StudyAnalysis = recording.StudyAnalysis, Analysis = recording.Analysis };
            var electrodes = planned.Edits.Select(edit => edit.ExcludedChannel?.Electrode ?? 0).Where(number => number > 0).ToList();
            var hash = $"{layers.ContentHash()} {planned.Overrides?.ContentHash()} {string.Join(',', electrodes)}";
            if (!known.TryGetValue(hash, out var same))
            {
                layers = HeldSettings.LayersOf(layers, plan.Definition?.Definition);
                same = (layers, SettingsLayers.Resolve(layers, planned.Overrides));
                known[hash] = same;
                same.Full.EmgProcessing.Array.ExcludedChannels.Add(electrodes);
            }

            recording.Protocol = same.Layers.Protocol;
            recording.StudyAnalysis = same.Layers.StudyAnalysis;
            recording.Analysis = same.Layers.Analysis;
            recording.Edits.Add(planned.Edits);
            recordings.Add(new RunRecording(planned, recording, same.Full));
        }

        NamedRecording.Resolve(recordings);
        RepeatedSamples.Warn(recordings);
        return recordings;
    }
}
