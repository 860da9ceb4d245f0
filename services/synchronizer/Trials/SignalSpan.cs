using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Trials;

/// <summary>From the start of the earliest signal to the end of the latest.</summary>
internal sealed record SignalSpan(double StartS, double EndS)
{
    public static SignalSpan Of(IReadOnlyList<Signal> signals) =>
        new(signals.Min(signal => signal.StartS), signals.Max(signal => signal.EndS));

    public override string ToString() => $"{StartS:0.###} to {EndS:0.###} s";
}
