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

    /// <summary>Those for which every step that it needs has a result.</summary>
    public List<RunRecording> UsableRecordings() => [.. Recordings.Where(recording => ObstacleFor(recording) is null)];

    /// <summary>The first needed step that gave nothing for this recording.</summary>
    public StepNode? ObstacleFor(RunRecording recording) =>
        RunGraph.NeedsOf(Definition).Select(need => recording.NodeByStep[need.Id]).FirstOrDefault(need => need.State.Output is null);
}
