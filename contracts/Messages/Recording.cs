namespace Biomech.Contracts.V1;

public sealed partial class Recording
{
    /// <summary><c>affected</c>, <c>unaffected</c>, or empty when either side is unknown.</summary>
    public string Arm => Side == Side.Unspecified || Participant is null or { Affected: Side.Unspecified }
        ? ""
        : Side == Participant.Affected ? "affected" : "unaffected";

    /// <summary>Whether an edit that was made on the other still means the same here.</summary>
    public bool HasSameTimelineAs(Recording other) => Signals.Equals(other.Signals) && Events.Equals(other.Events);

    public bool HasAny(params SignalKind[] kinds) => Signals.Any(signal => kinds.Contains(signal.Kind));
}
