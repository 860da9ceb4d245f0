using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>A step that is waiting for a worker, with every node that shares its key.</summary>
internal sealed class QueuedStep(StepInput input, string key, string service)
{
    public StepInput Input => input;

    public string Key => key;

    public string Service => service;

    public List<StepNode> Nodes { get; } = [];

    public int TimesSent { get; set; }

    /// <summary>When to send it again if nothing has been heard.</summary>
    public DateTimeOffset ResendAt { get; set; }
}
