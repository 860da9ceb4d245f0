using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Planning;
using Biomech.Gateway.Viewer;
using Biomech.Hosting.Storage;
using Google.Protobuf;

namespace Biomech.Gateway.Maintenance;

/// <summary>Follows the store's documents to every chunk that they refer to, however indirectly.</summary>
internal sealed class Reachability(IStore store, CancellationToken cancellation)
{
    private readonly HashSet<(Type, string)> _opened = [];

    public HashSet<string> Chunks { get; } = [];

    /// <summary>The keys of the steps of every run.</summary>
    public HashSet<string> StepKeys { get; } = [];

    /// <summary>The hashes of the files that the recordings came from.</summary>
    public HashSet<string> SourceFiles { get; } = [];

    /// <summary>What could not be read, and so may refer to more.</summary>
    public List<string> Problems { get; } = [];

    public Task AddRecordingsAndRunsAsync() => AddAsync(
        Stored.Recordings.ListAsync(store, null, cancellation).Concat<IMessage>(Stored.Runs.ListAsync(store, null, cancellation)));

    /// <summary>A run under way has stored no list of its steps, so this works out what has ended and what is queued.</summary>
    public async Task AddUnfinishedRunsAsync()
    {
        var unfinished = Stored.Runs.ListAsync(store, null, cancellation)
            .Where(run => run is { Steps: null, Status: RunStatus.Running or RunStatus.Cancelled });
        await foreach (var stored in unfinished)
        {
            var plan = await store.LoadMessageAsync<RunPlan>(stored.Plan, cancellation);
            var run = await ActiveRun.LoadAsync(store, stored, plan, cancellation);
            await run.AdvanceAsync(cancellation);
            await AddAsync(new RunSteps { Steps = { run.Steps } });
            foreach (var queued in run.Queued.Values)
            {
                await AddAsync(await queued.SaveInputAsync(new NoChunks(), cancellation));
            }
        }
    }

    public Task AddResultsAsync() =>
        AddAsync(Stored.Results.ListAsync(store, null, cancellation).Concat(Stored.Failures.ListAsync(store, null, cancellation)));

    public Task AddCachesAsync() => AddAsync(
        Stored.Decodings.ListAsync(store, null, cancellation)
            .Concat<IMessage>(SignalOverviews.Stored.ListAsync(store, null, cancellation)));

    private async Task AddAsync(IAsyncEnumerable<IMessage> documents)
    {
        try
        {
            await foreach (var document in documents)
            {
                await AddAsync(document);
            }
        }
        catch (InvalidProtocolBufferException)
        {
            Problems.Add("A document of the store is damaged; restore the store from a backup.");
        }
    }

    /// <summary>The cases are all the messages whose blobs are messages in turn. A step's own blobs must refer to no others.</summary>
    private async Task AddAsync(IMessage message)
    {
        Chunks.UnionWith(BlobReferences.ChunksIn(message));
        switch (message)
        {
            case RecordingEntry entry:
                await OpenAsync<Recording>([entry.Revision]);
                break;
            case Recording recording:
                SourceFiles.UnionWith(recording.Files.Select(file => file.Sha256));
                break;
            case Run run:
                await OpenAsync<RunPlan>([run.Plan]);
                await OpenAsync<RunSteps>([run.Steps]);
                break;
            case RunPlan plan:
                await OpenAsync<Recording>(plan.Recordings.Select(planned => planned.Revision));
                break;
            case RunSteps run:
                StepKeys.UnionWith(run.Steps.Select(step => step.Key));
                await OpenAsync<StepOutput>(run.Steps.Select(step => step.Output));
                break;
            case StepResult result:
                await OpenAsync<StepInput>([result.Input]);
                await OpenAsync<StepOutput>([result.Output]);
                break;
            case StepInput input:
                var named = RecordingReference.All.SelectMany(reference => input.Recordings.SelectMany(reference.InputsIn));
                var upstream = input.Upstream.Concat(input.Recordings.Concat(named).SelectMany(recording => recording.Upstream))
                    .Concat(input.Participants.SelectMany(participant => participant.Upstream));
                await OpenAsync<StepOutput>(upstream.Select(earlier => earlier.Output));
                break;
        }
    }

    private async Task OpenAsync<T>(IEnumerable<BlobRef?> blobs) where T : IMessage, new()
    {
        foreach (var blob in blobs.OfType<BlobRef>().Where(blob => _opened.Add((typeof(T), string.Concat(blob.ChunkSha256)))))
        {
            try
            {
                await AddAsync(await store.LoadMessageAsync<T>(blob, cancellation));
            }
            catch (InvalidDataException error)
            {
                Problems.Add(error.Message);
            }
        }
    }

    /// <summary>For learning the names that chunks would have.</summary>
    private sealed class NoChunks : IChunkStore
    {
        public Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation) => Task.CompletedTask;

        public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) => Task.FromResult<byte[]?>(null);
    }
}
