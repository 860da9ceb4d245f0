using Biomech.Contracts.V1;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Hosting.Storage;

/// <summary>The documents that more than one service uses.</summary>
public static class Stored
{
    public const string RunningGroup = "running";

    /// <summary>By key. Never overwritten.</summary>
    public static MessageSet<StepResult> Results { get; } = new("results", result => result.Step);

    /// <summary>By <see cref="AttemptId"/>, so that no other run reuses a failure.</summary>
    public static MessageSet<StepResult> Failures { get; } = new("failures", failure => failure.RunId);

    /// <summary>By id.</summary>
    public static MessageSet<Run> Runs { get; } = new("runs", run => run switch
    {
        { Status: RunStatus.Running } => RunningGroup,
        { IsPartial: true } => "partial",
        _ => EndedGroup(run.Study),
    });

    /// <summary>By <see cref="RecordingId"/>.</summary>
    public static MessageSet<RecordingEntry> Recordings { get; } = new("recordings", entry => entry.Study);

    /// <summary>What files decoded to, by a hash of the files and their mapping, so that they are decoded once.</summary>
    public static MessageSet<Recording> Decodings { get; } = new("decodings", _ => "");

    /// <summary>By name.</summary>
    public static MessageSet<Study> Studies { get; } = new("studies", _ => "");

    /// <summary>When each participant was erased, so that their recordings do not come back.</summary>
    public static MessageSet<Timestamp> Erasures { get; } = new("erasures", _ => "");

    /// <summary>How often a job came back from a worker that stopped, by <see cref="AttemptId"/>.</summary>
    public static MessageSet<Int32Value> Redeliveries { get; } = new("redeliveries", _ => "");

    public static string ErasureId(string study, Participant participant) =>
        new RecordingEntry { Study = study, Site = participant.Site, Participant = participant.Id }.ContentHash();

    /// <summary>For an erased participant's recording that was first uploaded under someone else's id.</summary>
    public static string ErasureId(Recording recording) =>
        $"{ErasureId(recording.Study, recording.Participant)}:{recording.SamplesHash()}";

    public static string EndedGroup(string study) => $"study:{study}";

    public static string AttemptId(string runId, string key) => $"{runId}:{key}";

    /// <summary>Ids that differ only in letter case are one recording, because they would be one folder on some systems.</summary>
    public static string RecordingId(string study, string id) => $"{study.Length}:{study}:{id.ToLowerInvariant()}";

    /// <summary>A step's result, else its failure in this run, else null.</summary>
    public static async Task<StepResult?> FindEndAsync(IStore store, string runId, string key, CancellationToken cancellation) =>
        await Results.FindAsync(store, key, cancellation) ?? await Failures.FindAsync(store, AttemptId(runId, key), cancellation);
}
