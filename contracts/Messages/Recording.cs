namespace Biomech.Contracts.V1;

public sealed partial class Recording
{
    /// <summary>Whether an edit that was made on the other still means the same here.</summary>
    public bool HasSameTimelineAs(Recording other) => Signals.Equals(other.Signals) && Events.Equals(other.Events);

    public bool HasAny(params SignalKind[] kinds) => Signals.Any(signal => kinds.Contains(signal.Kind));
}
