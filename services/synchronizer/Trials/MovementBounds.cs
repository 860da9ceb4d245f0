using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Trials;

/// <summary>One movement between two rests, as indices into its angular speed (Getrouw).</summary>
/// <param name="ReachesRest">False when the speed never fell to the threshold on one side, so that the trial's edge was taken.</param>
internal sealed record MovementBounds(int Onset, int Offset, int FirstAnchor, int LastAnchor, double Threshold, bool ReachesRest)
{
    // Getrouw's threshold lies this far above the resting mean.
    private const double ThresholdSds = 2;

    // Our own limit: noise alone passes the threshold, but does not reach this multiple of it.
    private const double MinPeakInThresholds = 3;

    /// <summary>Null when the speed never rises clearly above its opening level.</summary>
    public static MovementBounds? Find(double[] speed, int baselineSamples)
    {
        var (restMean, restSd) = speed.Take(baselineSamples).Where(double.IsFinite).MeanStandardDeviation();
        var threshold = restMean + (ThresholdSds * restSd);
        if (!speed.Any(value => value > MinPeakInThresholds * threshold))
        {
            return null;
        }

        var anchorLevel = Math.Max(threshold, speed.Where(double.IsFinite).Mean());
        var firstAnchor = Array.FindIndex(speed, value => value > anchorLevel);
        var lastAnchor = Array.FindLastIndex(speed, value => value > anchorLevel);
        var restBefore = Array.FindLastIndex(speed, firstAnchor, value => value <= threshold);
        var restAfter = Array.FindIndex(speed, lastAnchor, value => value <= threshold);
        var onset = Math.Max(restBefore, 0);
        var offset = restAfter < 0 ? speed.Length - 1 : restAfter;
        return new MovementBounds(onset, offset, firstAnchor, lastAnchor, threshold, ReachesRest: restBefore >= 0 && restAfter >= 0);
    }
}
