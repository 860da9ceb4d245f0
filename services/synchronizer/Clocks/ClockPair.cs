using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Clocks;

/// <summary>The signals of the first clock and of one further clock, and which of them can tie the two together.</summary>
internal sealed record ClockPair(IReadOnlyList<Signal> First, IReadOnlyList<Signal> Own)
{
    /// <summary>The method that is set, else the most exact one for which the recording has what it takes.</summary>
    public ClockMethod ChooseMethod(ClockSettings settings) => settings switch
    {
        { Method: not (ClockMethod.Auto or ClockMethod.Unspecified) } => settings.Method,
        { HasOffsetS: true } => ClockMethod.Offset,
        { HasSignal: true } => ClockMethod.CrossCorrelation,
        _ when Triggers() is not null => ClockMethod.Trigger,
        _ when SyncAndCounter() is not null => ClockMethod.SyncGaps,
        _ => ClockMethod.CrossCorrelation,
    };

    public (Signal Own, Signal First)? Triggers() => Find(Own, SignalKind.Sync, First, SignalKind.Sync);

    /// <summary>A sync signal on either clock, with a counter on the other.</summary>
    public (Signal Sync, Signal Counter)? SyncAndCounter() =>
        Find(Own, SignalKind.Sync, First, SignalKind.Counter) ?? Find(First, SignalKind.Sync, Own, SignalKind.Counter);

    /// <summary>Two records of one quantity. Two of one kind are preferred, and of those two gyroscopes.</summary>
    public (Signal Own, Signal First)? SameQuantity(ClockSettings settings)
    {
        var candidates =
            from own in Own
            where own.Kind is not (SignalKind.Counter or SignalKind.EmgArray or SignalKind.Orientation)
            where !settings.HasSignal || own.Name == settings.Signal
            from first in First
            where IsReferenceFor(own, first, settings)
            orderby own.Kind != first.Kind, own.Kind != SignalKind.Gyr
            select (own, first);
        return candidates.ToList() is [var best, ..] ? best : null;
    }

    private static bool IsReferenceFor(Signal own, Signal first, ClockSettings settings) => settings.HasReferenceSignal
        ? first.Name == settings.ReferenceSignal
        : first.Name == own.Name && first.Kind == own.Kind;

    private static (Signal, Signal)? Find(
        IEnumerable<Signal> signals, SignalKind kind, IEnumerable<Signal> otherSignals, SignalKind otherKind)
    {
        var found = signals.FirstOrDefault(signal => signal.Kind == kind);
        var other = otherSignals.FirstOrDefault(signal => signal.Kind == otherKind);
        return found is null || other is null ? null : (found, other);
    }
}
