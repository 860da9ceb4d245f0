using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Activity;

internal static class ThresholdBursts
{
    // Short enough to keep an onset sharp, and one of the windows that Hodges and Bui (1996) compared.
    private const double SmoothingS = 0.025;

    /// <summary>
    /// The stretches in which a muscle is active, by a threshold above the recording's quietest tenth (after Hodges and Bui 1996).
    /// The envelope is not used, because its smoothing would move every onset forward.
    /// </summary>
    public static List<IndexRun> Find(double[] filtered, double rateHz, OnsetSettings settings)
    {
        var level = MovingMean.Centred(Array.ConvertAll(filtered, Math.Abs), (int)(SmoothingS * rateHz / 2));
        var rest = new BlockPower(filtered, rateHz).Rest;
        var (restMean, restSd) = rest.SelectMany(samples => level[samples]).MeanStandardDeviation();
        var threshold = restMean + (settings.ThresholdSd * restSd);
        var bursts = new List<IndexRun>();
        foreach (var run in new IndexRun(0, level.Length).Where(index => level[index] > threshold))
        {
            // A dip shorter than the smoothing does not end a burst.
            if (bursts.Count > 0 && run.Start - bursts[^1].End < SmoothingS * rateHz)
            {
                bursts[^1] = bursts[^1] with { End = run.End };
            }
            else if (run.Length >= settings.MinDurationS * rateHz)
            {
                bursts.Add(run);
            }
        }

        return bursts;
    }
}
