using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>Cuts a run down to what one step declares that it reads.</summary>
internal sealed class StepInputs(IChunkStore store, RunPlan plan, IEnumerable<RunRecording> planned)
{
    private readonly AnalysisSettings _studySettings = StudySettings(plan, planned);

    public static AnalysisSettings StudySettings(RunPlan plan, IEnumerable<RunRecording> recordings)
    {
        var layers = recordings.Select(planned => planned.Recording.StudyAnalysis).Append(plan.Overrides);
        return SettingsLayers.WithDefaults(SettingsLayers.Merge(layers));
    }

    public async Task<StepInput> BuildAsync(StepDefinition step, IReadOnlyList<RunRecording> recordings, CancellationToken cancellation)
    {
        var input = new StepInput { Step = step.Id, Version = step.Version, Upstream = { Upstream(step, recordings, StepScope.Study) } };
        foreach (var recording in recordings)
        {
            input.Recordings.Add(await WithNamedAsync(step, recording, cancellation));
        }

        var people = recordings.GroupBy(recording => (recording.Recording.Participant.Site, recording.Recording.Participant.Id))
            .Select(person => new ParticipantInput
            {
                Participant = Participant(step, person.First().Recording.Participant),
                Upstream = { Upstream(step, person, StepScope.Participant) },
            });
        input.Participants.Add(people.Where(person => step.Scope != StepScope.Recording || person.Upstream.Count > 0));
        if (step.Scope == StepScope.Study)
        {
            input.StudySettings = SettingsLayers.Select(_studySettings, step);
        }

        if (step.Reads.HasFlag(Facts.SettingDifferences))
        {
            SettingDifferences.AddTo(input, step, plan, recordings);
        }

        if (step.Reads.HasFlag(Facts.Identity))
        {
            input.Study = plan.Study;
        }

        return input;
    }

    private static bool ReadsIdentity(StepDefinition step) => step.Scope != StepScope.Recording || step.Reads.HasFlag(Facts.Identity);

    private static Participant Participant(StepDefinition step, Participant whole)
    {
        var participant = step.Reads.HasFlag(Facts.Participant) ? whole.Clone() : new Participant();
        participant.Site = ReadsIdentity(step) ? whole.Site : "";
        participant.Id = ReadsIdentity(step) ? whole.Id : "";
        return participant;
    }

    private static IEnumerable<Upstream> Upstream(StepDefinition step, IEnumerable<RunRecording> recordings, StepScope scope) =>
        from earlier in step.Needs.Concat(step.Uses).Distinct()
        where earlier.Scope == scope
        from node in recordings.Select(recording => recording.NodeByStep.GetValueOrDefault(earlier.Id)).OfType<StepNode>().Take(1)
        let key = step.Reads.HasFlag(Facts.Provenance) ? node.State.Key : ""
        select new Upstream { Step = node.State.Step, Output = node.State.Output, Error = node.State.Error, Key = key };

    private static Recording Described(StepDefinition step, Recording whole)
    {
        var described = new Recording { Participant = Participant(step, whole.Participant) };
        if (ReadsIdentity(step))
        {
            described.Id = whole.Id;
        }

        if (step.Reads.HasFlag(Facts.Side))
        {
            described.Side = whole.Side;
        }

        if (step.Reads.HasFlag(Facts.Events))
        {
            described.Events.Add(whole.Events);
        }

        if (step.Reads.HasFlag(Facts.Labels))
        {
            described.Labels.Add(whole.Labels);
        }

        if (step.Reads.HasFlag(Facts.Mvc))
        {
            described.Mvc.Add(whole.Mvc);
        }

        if (step.Reads.HasFlag(Facts.Protocol) && whole.Protocol is { } protocol)
        {
            described.Protocol = new Protocol { Name = protocol.Name, Description = protocol.Description, Tasks = { protocol.Tasks } };
        }

        if (step.Reads.HasFlag(Facts.Provenance))
        {
            described.Edits.Add(whole.Edits);
            described.Files.Add(whole.Files);
            described.Warnings.Add(whole.Warnings);
            foreach (var reference in RecordingReference.All)
            {
                reference.IdsIn(described).Add(reference.IdsIn(whole));
            }
        }
        else if (step == SynchronizerSteps.Timeline)
        {
            described.Edits.Add(TimelineEdits(whole));
        }

        return described;
    }

    // Who made an edit changes no number, and an excluded electrode is a setting of the array's step.
    private static IEnumerable<RecordingEdit> TimelineEdits(Recording recording) => recording.Edits
        .Where(edit => edit.ExcludedChannel is not { Electrode: > 0 })
        .Select(edit => new RecordingEdit(edit) { Author = "", MadeAt = null });

    private async Task<RecordingInput> WithNamedAsync(StepDefinition step, RunRecording recording, CancellationToken cancellation)
    {
        var input = await RecordingInputAsync(step, recording, cancellation);
        foreach (var named in recording.NamedFor(step))
        {
            var found = named.Found ?? throw new InvalidOperationException($"{step.Id} was started without '{named.Id}'.");
            named.Reference.InputsIn(input).Add(await RecordingInputAsync(step, found, cancellation));
        }

        return input;
    }

    private async Task<RecordingInput> RecordingInputAsync(StepDefinition step, RunRecording recording, CancellationToken cancellation)
    {
        var input = new RecordingInput
        {
            Recording = Described(step, recording.Recording),
            Settings = SettingsLayers.Select(recording.Settings, step),
            Upstream = { Upstream(step, [recording], StepScope.Recording) },
        };
        // An empty design is left out, so that it changes no key.
        if (step.Reads.HasFlag(Facts.Labels) && recording.Settings.Design.CalculateSize() > 0)
        {
            input.Settings.Design = recording.Settings.Design;
        }

        var signals = recording.Recording.Signals;
        if (RunGraph.ReadsTimeline(step))
        {
            var timeline = await store.LoadMessageAsync<StepOutput>(
                recording.NodeByStep[SynchronizerSteps.Timeline.Id].State.Output, cancellation);
            signals = timeline.Signals;
            if (step.Reads.HasFlag(Facts.Trials))
            {
                input.Trials.Add(timeline.Trials);
            }
        }

        input.Recording.Signals.Add(signals.Where(signal => step.Signals.Contains(signal.Kind)));
        return input;
    }
}
