using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

/// <summary>A step that is waiting for a worker, with every node that shares its key.</summary>
internal sealed class QueuedStep(StepDefinition definition, StepInput input, string key)
{
    private StepInput? _unsaved = input;
    private BlobRef _saved = new();

    public StepDefinition Definition => definition;

    public string Key => key;

    public List<StepNode> Nodes { get; } = [];

    public int TimesSent { get; set; }

    /// <summary>How often the broker had been away when it was last sent.</summary>
    public int OutagesWhenSent { get; set; }

    /// <summary>When to send it again if nothing has been heard.</summary>
    public DateTimeOffset ResendAt { get; set; }

    /// <summary>Stores the input and lets go of it, since most of a study may be waiting at once.</summary>
    public async Task<BlobRef> SaveInputAsync(IChunkStore store, CancellationToken cancellation)
    {
        if (_unsaved is not null)
        {
            _saved = await store.SaveMessageAsync(_unsaved, cancellation);
            _unsaved = null;
        }

        return _saved;
    }
}
