using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>
/// How far a run has come. It is worked out from the plan and the store alone, so it can be thrown away and rebuilt at any time.
/// An exception leaves it consistent. It sends nothing itself.
/// </summary>
internal sealed class ActiveRun
{
    private readonly IStore _store;
    private readonly RunGraph _graph;
    private readonly StepInputs _inputs;
    private readonly KeptResults _kept;
    private readonly List<StepState> _decoding;

    private readonly Dictionary<(string Recording, string Step), StepState> _unchanged;

    private ActiveRun(IStore store, Run run, RunPlan plan, List<RunRecording> recordings, FinishedRun? last)
    {
        _store = store;
        Run = run;
        _graph = new RunGraph(recordings, StepCatalog.All.Where(step => !run.IsPartial || step.Scope == StepScope.Recording));
        _inputs = new StepInputs(store, plan, recordings);
        _unchanged = UnchangedSteps.Find(plan, recordings, last);

        // A large study's last run is held on to only where it can be needed.
        var keepsVersions = plan.Recordings.Any(planned => planned.KeptVersions.Count > 0);
        _kept = new KeptResults(store, keepsVersions ? last : null);
        _decoding = [.. recordings.Select(DecodingState)];
    }

    public Run Run { get; }

    /// <summary>By key.</summary>
    public Dictionary<string, QueuedStep> Queued { get; } = [];

    /// <summary>Queued steps that have not been sent yet.</summary>
    public Queue<QueuedStep> Unsent { get; } = new();

    public bool HasEnded => _graph.HasEnded;

    public IEnumerable<StepState> Steps => _decoding.Concat(_graph.Nodes.Select(node => node.State));

    public static async Task<ActiveRun> LoadAsync(IStore store, Run run, RunPlan plan, CancellationToken cancellation)
    {
        var recordings = await RunRecording.LoadAsync(store, plan, cancellation);
        var last = await FinishedRun.BeforeAsync(store, run, cancellation);
        return new ActiveRun(store, run, plan, recordings, last);
    }

    /// <summary>Ends every step that the store already answers, and queues the others whose inputs are ready.</summary>
    public async Task AdvanceAsync(CancellationToken cancellation)
    {
        while (_graph.Ready.TryPeek(out var node))
        {
            await StartAsync(node, cancellation);
            _graph.Ready.Dequeue();
        }
    }

    /// <summary>Asks the store whether a queued step has ended. Messages only say where to look.</summary>
    public async Task CheckAsync(string key, CancellationToken cancellation)
    {
        if (Queued.TryGetValue(key, out var queued) && await Stored.FindEndAsync(_store, Run.Id, key, cancellation) is { } result)
        {
            Queued.Remove(key);
            queued.Nodes.ForEach(node => End(node, result));
        }
    }

    /// <summary>Has steps that were sent and are still unanswered sent again.</summary>
    public void Resend(Func<QueuedStep, bool> isDue) => Queued.Values.Except(Unsent).Where(isDue).ToList().ForEach(Unsent.Enqueue);

    private static StepState DecodingState(RunRecording recording) => new()
    {
        Service = ServiceNames.AcquisitionAgent,
        Step = $"{ServiceNames.AcquisitionAgent}.decode",
        Recording = recording.Recording.Id,
        Site = recording.Recording.Participant.Site,
        Participant = recording.Recording.Participant.Id,
        Status = recording.Planned.IsNew ? StepStatus.Computed : StepStatus.Reused,
        Key = recording.Planned.Revision.ChunkSha256 is [var only] ? only : recording.Planned.Revision.ContentHash(),
        Seconds = recording.Planned.DecodeSeconds,
        Warnings = { recording.Recording.Warnings },
        Verdict = recording.Recording.Warnings.Count > 0 ? Verdict.Doubtful : Verdict.Unspecified,
    };

    private async Task StartAsync(StepNode node, CancellationToken cancellation)
    {
        var step = node.Definition;
        if (_unchanged.Remove((node.State.Recording, step.Id), out var earlier))
        {
            node.State.Version = earlier.Version;
            End(node, new() { Key = earlier.Key, Output = earlier.Output, Warnings = { earlier.Warnings }, Verdict = earlier.Verdict });
            return;
        }

        var usable = node.UsableRecordings();
        if (usable.Count < step.MinimumRecordings)
        {
            var obstacle = node.Recordings.Select(node.ObstacleFor).OfType<Obstacle>().First();
            node.State.Error = obstacle.Message;
            _graph.End(node, obstacle.Status);
            return;
        }

        var input = await _inputs.BuildAsync(step, usable, cancellation);
        if (await _kept.FindAsync(node, input, cancellation) is var (kept, version))
        {
            node.State.Version = version;
            End(node, kept);
            return;
        }

        var key = input.ContentHash();
        node.State.Key = key;
        if (await Stored.FindEndAsync(_store, Run.Id, key, cancellation) is { } result)
        {
            End(node, result);
            return;
        }

        if (!Queued.TryGetValue(key, out var queued))
        {
            queued = new QueuedStep(step, input, key);
            Queued[key] = queued;
            Unsent.Enqueue(queued);
        }

        queued.Nodes.Add(node);
        node.State.Status = StepStatus.Queued;
    }

    private void End(StepNode node, StepResult result)
    {
        var isOwn = result.RunId == Run.Id;
        node.State.Key = result.Key;
        node.State.Output = result.Output;
        node.State.Error = result.Error;
        node.State.Seconds = isOwn ? result.Seconds : 0;
        node.State.Verdict = result.Verdict;
        node.State.Warnings.Add(result.Warnings);
        _graph.End(node, result switch
        {
            { Output: null } => StepStatus.Failed,
            _ when isOwn => StepStatus.Computed,
            _ => StepStatus.Reused,
        });
    }
}
