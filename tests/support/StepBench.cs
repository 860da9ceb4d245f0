using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;

namespace Biomech.Testing;

/// <summary>Runs one recording's steps directly, without planner or bus. Each step's output is offered to the later ones.</summary>
public sealed class StepBench
{
    private readonly List<Upstream> _upstream = [];

    public MemoryChunkStore Store { get; init; } = new();

    public Recording Recording { get; } = new();

    public List<Trial> Trials { get; } = [];

    /// <summary>The recordings that it names as its calibration. They must share its store, and get the same settings.</summary>
    public List<StepBench> Calibrations { get; } = [];

    public int Threads { get; init; } = 2;

    /// <summary>Adds a regular signal that starts at time 0.</summary>
    public async Task<Signal> AddSignalAsync(SignalKind kind, string name, string unit, double rateHz, params double[][] channels)
    {
        var named = channels.Select((values, index) => (channels.Length == 1 ? name : $"{name}[{index + 1}]", values));
        var signal = await Store.SaveSeriesAsync(name, unit, (0, rateHz), [.. named], CancellationToken.None);
        signal.Kind = kind;
        Recording.Signals.Add(signal);
        return signal;
    }

    /// <param name="settings">As after <c>--set</c>.</param>
    public async Task<StepOutput> RunAsync(IStep step, params string[] settings)
    {
        var recording = InputFor(step, settings);
        recording.Calibrations.Add(Calibrations.Select(calibration => calibration.InputFor(step, settings)));
        var input = new StepInput { Step = step.Definition.Id, Recordings = { recording } };
        var output = await step.RunAsync(new StepContext(input, Store, Threads), CancellationToken.None);
        _upstream.RemoveAll(earlier => earlier.Step == input.Step);
        _upstream.Add(new Upstream { Step = input.Step, Output = await Store.SaveMessageAsync(output, CancellationToken.None) });
        return output;
    }

    private RecordingInput InputFor(IStep step, string[] settings) => new()
    {
        Recording = Recording,
        Settings = SettingsLayers.Select(SettingsLayers.Resolve(Recording, SettingAssignments.Parse(settings)), step.Definition),
        Trials = { Trials },
        Upstream = { _upstream },
    };
}
