using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>When a muscle is active in one movement.</summary>
/// <param name="OnsetS">Of the first burst that reaches into the movement, counted from the movement's own onset.</param>
/// <param name="WhyNoOnset">Set when the onset is NaN although no sample is missing.</param>
internal sealed record MuscleTiming(double OnsetS, double ActivePercent, Flag? WhyNoOnset = null)
{
    /// <summary>Of a movement in which samples are missing.</summary>
    public static MuscleTiming Unknown { get; } = new(double.NaN, double.NaN);

    /// <param name="leadS">How long before the movement a burst may begin and still count as its onset.</param>
    public static MuscleTiming Of(Trial trial, Signal signal, List<IndexRun> bursts, double leadS)
    {
        var movement = new IndexRun(signal.IndexAt(trial.OnsetS), signal.IndexAt(trial.OffsetS));
        var during = bursts.FindAll(burst => burst.End > movement.Start && burst.Start < movement.End);
        var activeSamples = during.Sum(burst => Math.Min(burst.End, movement.End) - Math.Max(burst.Start, movement.Start));
        var activePercent = 100.0 * activeSamples / movement.Length;
        if (during.Count == 0)
        {
            return new(double.NaN, activePercent, EmgFlags.NeverActive);
        }

        if (during[0].Start <= signal.IndexAt(trial.OnsetS - leadS))
        {
            return new(double.NaN, activePercent, EmgFlags.AlreadyActive);
        }

        return new(signal.TimeOf(during[0].Start) - trial.OnsetS, activePercent);
    }
}
