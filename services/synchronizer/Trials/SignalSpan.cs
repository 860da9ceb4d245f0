using Biomech.Contracts.V1;
using Biomech.Synchronizer.Sampling;

namespace Biomech.Synchronizer.Trials;

/// <summary>From the start of the earliest signal to the end of the latest.</summary>
internal sealed record SignalSpan(double StartS, double EndS)
{
    public static SignalSpan Of(IReadOnlyList<Signal> signals) =>
        new(signals.Min(signal => signal.StartS), signals.Max(signal => signal.EndS));

    public double DurationS => EndS - StartS;

    /// <summary>
    /// The time that the files share, without their columns' ragged ends. A file that only carries sync pulses, or shares no time with
    /// the others, has no say.
    /// </summary>
    public static SignalSpan SharedBy(IReadOnlyList<Signal> signals)
    {
        var measured = signals.Where(signal => signal.Kind is not (SignalKind.Sync or SignalKind.Counter)).ToList();
        var shared = measured.GroupBy(signal => signal.FileIndex).Aggregate(Of(signals), (span, file) => span.Within(Of([.. file])));
        foreach (var signal in measured)
        {
            foreach (var gap in signal.Gaps.Where(gap => SampleLoss.IsRaggedEnd(signal, gap.StartS, gap.EndS)))
            {
                var isAtStart = signal.IndexAt(gap.StartS) == 0;
                shared = shared.Within(isAtStart ? shared with { StartS = gap.EndS } : shared with { EndS = gap.StartS });
            }
        }

        return shared;
    }

    public override string ToString() => $"{StartS:0.###} to {EndS:0.###} s";

    /// <summary>The part of this span that lies in another, or all of it if none does.</summary>
    private SignalSpan Within(SignalSpan other) =>
        new SignalSpan(Math.Max(StartS, other.StartS), Math.Min(EndS, other.EndS)) is { DurationS: > 0 } both ? both : this;
}
