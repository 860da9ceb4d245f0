using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.Synchronizer.Sampling;

namespace Biomech.Synchronizer.Trials;

/// <summary>Chooses the signal in which a trial's movement is sought, and gives its velocity.</summary>
internal static class WatchedSignals
{
    // A central difference needs this many.
    private const int MinSamples = 3;

    private const double MillimetresPerMetre = 1000;

    /// <summary>The first of the named sensors that was well tracked, else the best tracked. Without names, any will do.</summary>
    public static Signal? Choose(IEnumerable<Signal> signals, Trial trial, IList<string> names, params SignalKind[] kinds)
    {
        var usable = signals
            .Where(signal => kinds.Contains(signal.Kind))
            .Where(signal => signal.IndexAt(trial.EndS) - signal.IndexAt(trial.StartS) >= MinSamples);
        var candidates = names.Count == 0 ? usable : names.SelectMany(name => usable.Where(signal => signal.Name == name));
        var toleratedLossS = SampleLoss.DoubtfulMarkerPercent / 100 * (trial.EndS - trial.StartS);
        return candidates.MinBy(signal => Math.Max(toleratedLossS, LostS(signal, trial)));
    }

    /// <summary>Of one channel, in mm/s or degrees a second.</summary>
    public static double[] Velocity(Signal signal, double[] values) => signal.Kind switch
    {
        SignalKind.Gyr => Array.ConvertAll(values, double.RadiansToDegrees),
        SignalKind.Angle => Differences.Central(Differences.UnwrapDegrees(values), signal.RateHz),
        _ => Differences.Central(values, MillimetresPerMetre * signal.RateHz),
    };

    private static double LostS(Signal signal, Trial trial) => signal.Gaps
        .Where(gap => !gap.Bridged)
        .Sum(gap => Math.Max(0, Math.Min(gap.EndS, trial.EndS) - Math.Max(gap.StartS, trial.StartS)));
}
