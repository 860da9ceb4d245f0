using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>One step for one recording, one participant or the study.</summary>
internal sealed class StepNode
{
    public StepNode(StepDefinition definition, IReadOnlyList<RunRecording> recordings)
    {
        Definition = definition;
        Recordings = recordings;
        var first = recordings[0].Recording;
        State = new StepState
        {
            Service = definition.Service,
            Step = definition.Id,
            Version = definition.Version,
            Status = StepStatus.Waiting,
        };
        if (definition.Scope != StepScope.Study)
        {
            State.Site = first.Participant.Site;
            State.Participant = first.Participant.Id;
        }

        if (definition.Scope == StepScope.Recording)
        {
            State.Recording = first.Id;
        }
    }

    public StepDefinition Definition { get; }

    public IReadOnlyList<RunRecording> Recordings { get; }

    public StepState State { get; }

    public List<StepNode> Dependents { get; } = [];

    /// <summary>How many of the steps that it reads have not ended.</summary>
    public int Unmet { get; set; }

    /// <summary>Those for which it has all that it needs.</summary>
    public List<RunRecording> UsableRecordings() => [.. Recordings.Where(recording => ObstacleFor(recording) is null)];

    /// <summary>The first thing that it needs for this recording and lacks.</summary>
    public Obstacle? ObstacleFor(RunRecording recording)
    {
        if (NeedWithoutResult(recording) is { } need)
        {
            return new Obstacle(StepStatus.Skipped, $"Skipped, because {need.Step} gave no result for {need.Subject}.");
        }

        return recording.NamedFor(Definition).Select(named => ObstacleIn(named, recording.Recording)).OfType<Obstacle>().FirstOrDefault();
    }

    /// <summary>Where no other step has failed, this one does, or the run would look complete.</summary>
    private Obstacle? ObstacleIn(NamedRecording named, Recording recording)
    {
        var naming = named.Reference.Describe(recording, named.Id);
        if (named.Found is not { } found)
        {
            return new Obstacle(StepStatus.Failed, $"Recording {naming}, but {named.Fault}");
        }

        var hasSignals = Definition.Signals.Count == 0 || found.Recording.HasAny([.. Definition.Signals]);
        if (!hasSignals || !RunGraph.NeedsOf(Definition).All(need => found.NodeByStep.ContainsKey(need.Id)))
        {
            return new Obstacle(
                StepStatus.Failed, $"Recording {naming}, but that holds nothing that {Definition.Id} reads; name another.");
        }

        return NeedWithoutResult(found) is { } failed
            ? new Obstacle(StepStatus.Skipped, $"Skipped, because {naming}, and {failed.Step} gave no result for that; mend it first.")
            : null;
    }

    private StepState? NeedWithoutResult(RunRecording recording) =>
        RunGraph.NeedsOf(Definition).Select(need => recording.NodeByStep[need.Id].State).FirstOrDefault(need => need.Output is null);
}
