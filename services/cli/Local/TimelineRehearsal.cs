using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Steps;

namespace Biomech.Cli.Local;

/// <summary>Runs the synchronizer's stage on one recording at a time, in memory, so that a check says just what a run would.</summary>
internal sealed class TimelineRehearsal : IChunkStore
{
    private readonly Dictionary<string, byte[]> _chunks = [];

    /// <summary>The recording's samples must have been saved here. They are forgotten afterwards.</summary>
    public async Task<IReadOnlyList<string>> WarningsAsync(Recording recording, CancellationToken cancellation)
    {
        var step = new TimelineStep();
        var settings = SettingsLayers.Select(SettingsLayers.Resolve(recording), step.Definition);
        var input = new StepInput { Step = step.Definition.Id };
        input.Recordings.Add(new RecordingInput { Recording = recording, Settings = settings });
        try
        {
            return recording.Signals.Count == 0 ? [] : (await step.RunAsync(new StepContext(input, this, 1), cancellation)).Warnings;
        }
        catch (BadInputException failure)
        {
            return [failure.Message];
        }
        finally
        {
            _chunks.Clear();
        }
    }

    public Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation)
    {
        foreach (var chunk in chunks)
        {
            _chunks.TryAdd(chunk.Sha256, chunk.Bytes.ToArray());
        }

        return Task.CompletedTask;
    }

    public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) => Task.FromResult(_chunks.GetValueOrDefault(sha256));
}
