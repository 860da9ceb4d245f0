using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Trials;

/// <summary>One movement between two rests, as indices into its angular speed (Getrouw).</summary>
/// <param name="ReachesRest">False when the speed never fell to the threshold on one side, so that the trial's edge was taken.</param>
internal sealed record MovementBounds(int Onset, int Offset, int FirstAnchor, int LastAnchor, double Threshold, bool ReachesRest)
{
    /// <summary>Null when the speed never rises clearly above its opening level.</summary>
    public static MovementBounds? Find(double[] speed, int baselineSamples)
    {
        var (restMean, restSd) = speed.Take(baselineSamples).Where(double.IsFinite).MeanStandardDeviation();
        var threshold = restMean + (2 * restSd);
        var level = Math.Max(threshold, speed.Where(double.IsFinite).Mean());
        if (!speed.Any(value => value > 3 * threshold))
        {
            return null;
        }

        var (first, last) = (Array.FindIndex(speed, value => value > level), Array.FindLastIndex(speed, value => value > level));
        var onset = Array.FindLastIndex(speed, first, value => value <= threshold);
        var offset = Array.FindIndex(speed, last, value => value <= threshold);
        return new MovementBounds(
            Math.Max(onset, 0), offset < 0 ? speed.Length - 1 : offset, first, last, threshold, onset >= 0 && offset >= 0);
    }
}
