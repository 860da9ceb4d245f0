using System.Runtime.InteropServices;
using System.Text.Json;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Viewer;

/// <summary>A recording as its study's last finished run saw it.</summary>
/// <param name="Signals">By the kind of raw signal or the name of the derived series.</param>
internal sealed record RecordingView(
    RecordingEntry Entry, Run? Run, IReadOnlyList<StepState> Steps, IReadOnlyList<Trial> Trials, ILookup<string, Signal> Signals)
{
    /// <summary>The task whose trials have phases, if any.</summary>
    public string? DrinkingTask { get; init; }
}

internal sealed class RecordingViews(IStore store, StudyManager studies, RunManager runs, SignalOverviews overviews)
{
    public async Task<RecordingView> LoadAsync(Caller caller, string studyName, string id, CancellationToken cancellation)
    {
        var entry = await studies.GetRecordingAsync(caller, studyName, id, cancellation);
        var (run, all) = await runs.LastFinishedAsync(caller, studyName, cancellation);
        var steps = all.Where(step => step.Recording == entry.Id).ToList();
        var trials = new List<Trial>();
        var drinks = new List<Trial>();
        var signals = new List<(string Group, Signal Signal)>();
        foreach (var step in steps.Where(step => step is { Output: not null, Service: not ServiceNames.Report }))
        {
            var output = await store.LoadMessageAsync<StepOutput>(step.Output, cancellation);
            signals.AddRange(output.Series.Select(series => (series.Name, series)));
            if (step.Step == SynchronizerSteps.Timeline.Id)
            {
                trials.AddRange(output.Trials);
                signals.AddRange(output.Signals.Select(signal => (SettingNames.Of(signal.Kind), signal)));
            }
            else if (step.Step == KinematicsSteps.Drinks.Id)
            {
                drinks.AddRange(output.DetailsAs<DrinkingDetails>().Drinks.Select(drink => drink.Trial));
            }
        }

        // Drinks, which have their phases, take the place of their events and of the sets that they were found in.
        trials.RemoveAll(trial => drinks.Exists(drink => drink.Task == trial.Task || drink.Task == trial.SetOf));
        trials = [.. trials.Concat(drinks).OrderBy(trial => trial.StartS)];
        var groups = signals.ToLookup(found => found.Group, found => found.Signal);
        return new RecordingView(entry, run, steps, trials, groups) { DrinkingTask = drinks.FirstOrDefault()?.Task };
    }

    /// <summary>Writes one JSON row for each channel, with its least and greatest values in turn as 32-bit floats in base64.</summary>
    public async Task WriteWindowAsync(
        IEnumerable<Signal> signals, double fromS, double toS, int spans, Utf8JsonWriter json, CancellationToken cancellation)
    {
        json.WriteStartArray();
        foreach (var signal in signals)
        {
            var outline = await overviews.OutlineAsync(signal, fromS, toS, spans, cancellation);
            foreach (var (channel, extremes) in outline.Extremes.Index())
            {
                var name = signal.Channels.ElementAtOrDefault(channel) ?? signal.Name;
                var recordedName = outline.Extremes.Length == 1 ? signal.Name : $"{signal.Name} {name}";
                json.WriteStartObject();
                json.WriteString("name", signal.Kind == SignalKind.Unspecified ? name : recordedName);
                json.WriteString("unit", signal.Unit);
                json.WriteNumber("start", outline.StartS);
                json.WriteNumber("step", outline.StepS);
                json.WriteBase64String("extremes", MemoryMarshal.AsBytes(extremes.AsSpan()));
                json.WriteEndObject();
            }
        }

        json.WriteEndArray();
    }
}
