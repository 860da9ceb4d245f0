namespace Biomech.Contracts.V1;

public sealed partial class Recording
{
    /// <summary><c>affected</c>, <c>unaffected</c>, or empty when either side is unknown.</summary>
    internal string Arm => Side == Side.Unspecified || Participant is null or { Affected: Side.Unspecified }
        ? ""
        : Side == Participant.Affected ? "affected" : "unaffected";

    internal bool HasAny(params SignalKind[] kinds) => Signals.Any(signal => kinds.Contains(signal.Kind));
}
