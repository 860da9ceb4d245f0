using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>A run's steps and which wait for which. Ending a step touches only those that read it, however large the study.</summary>
internal sealed class RunGraph
{
    private int _ended;

    /// <param name="recordings">In order of id.</param>
    /// <param name="steps">Each after those that it reads.</param>
    public RunGraph(IReadOnlyList<RunRecording> recordings, IEnumerable<StepDefinition> steps)
    {
        foreach (var step in steps)
        {
            var needs = NeedsOf(step).ToList();
            var groups = recordings
                .Where(recording => needs.All(need => recording.NodeByStep.ContainsKey(need.Id)))
                .Where(recording => step.AppliesTo(recording.Recording, recording.Settings))
                .GroupBy(recording => SubjectOf(step.Scope, recording.Recording))
                .Where(group => group.Count() >= step.MinimumRecordings);
            foreach (var group in groups)
            {
                Add(new StepNode(step, [.. group]));
            }
        }
    }

    public List<StepNode> Nodes { get; } = [];

    /// <summary>Steps whose inputs have all ended, and which have not been looked at yet.</summary>
    public Queue<StepNode> Ready { get; } = new();

    public bool HasEnded => _ended == Nodes.Count;

    /// <summary>The steps that one cannot do without, the synchronizer's among them when it reads signals or trials.</summary>
    public static IEnumerable<StepDefinition> NeedsOf(StepDefinition step) =>
        ReadsTimeline(step) ? step.Needs.Prepend(SynchronizerSteps.Timeline).Distinct() : step.Needs;

    public static bool ReadsTimeline(StepDefinition step) =>
        step.Id != SynchronizerSteps.Timeline.Id && (step.Signals.Count > 0 || step.Reads.HasFlag(Facts.Trials));

    public void End(StepNode node, StepStatus status)
    {
        node.State.Status = status;
        _ended++;
        foreach (var dependent in node.Dependents)
        {
            dependent.Unmet--;
            if (dependent.Unmet == 0)
            {
                Ready.Enqueue(dependent);
            }
        }
    }

    private static (string, string) SubjectOf(StepScope scope, Recording recording) => scope switch
    {
        StepScope.Recording => ("", recording.Id),
        StepScope.Participant => (recording.Participant.Site, recording.Participant.Id),
        _ => ("", ""),
    };

    private void Add(StepNode node)
    {
        var read = NeedsOf(node.Definition).Concat(node.Definition.Uses).Select(step => step.Id).ToList();
        var named = node.Recordings.SelectMany(recording => recording.NamedFor(node.Definition)).Select(named => named.Found);
        var sources = node.Recordings.Concat(named.OfType<RunRecording>());
        var upstream = sources.SelectMany(recording => read.Select(recording.NodeByStep.GetValueOrDefault)).OfType<StepNode>();
        foreach (var earlier in upstream.Distinct())
        {
            earlier.Dependents.Add(node);
            node.Unmet++;
        }

        foreach (var recording in node.Recordings)
        {
            recording.NodeByStep[node.Definition.Id] = node;
        }

        Nodes.Add(node);
        if (node.Unmet == 0)
        {
            Ready.Enqueue(node);
        }
    }
}
