using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>When a muscle is active in one movement. Times count from the movement's own onset.</summary>
/// <param name="OnsetS">Of the first burst that reaches into the movement.</param>
/// <param name="OffsetS">Of the last.</param>
internal sealed record MuscleTiming(double OnsetS, double OffsetS, double ActivePercent, double BurstCount)
{
    /// <summary>Of a movement in which samples are missing.</summary>
    public static MuscleTiming Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>Set when the onset is NaN although no sample is missing.</summary>
    public Flag? WhyNoOnset { get; init; }

    public Flag? WhyNoOffset { get; init; }

    /// <param name="leadS">How long before the movement a burst may begin and still count as its onset.</param>
    /// <param name="filtered">Tells where the signal ends or has a gap, which hides a burst's edge.</param>
    public static MuscleTiming Of(Trial trial, Signal signal, double[] filtered, List<IndexRun> bursts, double leadS)
    {
        bool IsSeen(int sample) => sample >= 0 && sample < filtered.Length && double.IsFinite(filtered[sample]);
        var movement = new IndexRun(signal.IndexAt(trial.OnsetS), signal.IndexAt(trial.OffsetS));
        var during = bursts.FindAll(burst => burst.End > movement.Start && burst.Start < movement.End);
        if (during.Count == 0)
        {
            return new(double.NaN, double.NaN, 0, 0) { WhyNoOnset = EmgFlags.NeverActive, WhyNoOffset = EmgFlags.NeverActive };
        }

        var activeSamples = during.Sum(burst => Math.Min(burst.End, movement.End) - Math.Max(burst.Start, movement.Start));
        var hasOnset = during[0].Start > signal.IndexAt(trial.OnsetS - leadS) && IsSeen(during[0].Start - 1);
        var hasOffset = IsSeen(during[^1].End);
        return new(
            hasOnset ? signal.TimeOf(during[0].Start) - trial.OnsetS : double.NaN,
            hasOffset ? signal.TimeOf(during[^1].End) - trial.OnsetS : double.NaN,
            100.0 * activeSamples / movement.Length,
            during.Count)
        {
            WhyNoOnset = hasOnset ? null : EmgFlags.AlreadyActive,
            WhyNoOffset = hasOffset ? null : EmgFlags.StillActive,
        };
    }
}
