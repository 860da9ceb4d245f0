namespace Biomech.Numerics;

/// <summary>Tells raw EMG from EMG that was rectified or smoothed, by an even sample of its values. The limits are our own.</summary>
/// <param name="IsProcessed">It is one-sided, and either rises from zero or changes slowly. Raw EMG on an offset does neither.</param>
/// <param name="IsRaw">It swings quickly to both sides of zero.</param>
/// <param name="Swing">How far it moves within a few milliseconds when it is busiest, which no offset or drift adds to.</param>
public sealed record EmgShape(bool IsProcessed, bool IsRaw, double Swing)
{
    private const int MostPoints = 4000;
    private const int FewestPoints = 50;

    // Raw EMG changes as much over the short lag as over the long one. An RMS over 50 ms changes 0.28 times as much.
    private const double ShortLagS = 0.004;
    private const double LongLagS = 0.1;
    private const double MaxSmoothRatio = 0.33;

    // A low-pass filter makes an envelope undershoot zero by a little.
    private const double MaxUndershoot = 0.05;

    // Rectified noise reaches 0.35 times as far below its median as above it, and raw EMG equally far.
    private const double MaxRectifiedSymmetry = 0.55;
    private const double MaxRectifiedFloor = 0.25;

    // An envelope's lowest level is within this many times its own range of zero, which an electrode's offset seldom is.
    private const double MaxEnvelopeFloor = 5;
    private const double MinRawNegativeShare = 0.25;

    /// <summary>Null when too few samples are present to tell.</summary>
    public static EmgShape? Of(double[] values, double rateHz)
    {
        var shortLag = Math.Max(1, (int)Math.Round(ShortLagS * rateHz));
        var longLag = Math.Max(2 * shortLag, (int)Math.Round(LongLagS * rateHz));
        var levels = EvenSample.Of(values.Length, MostPoints, index => values[index]);
        EvenSample ChangesOver(int lag) =>
            EvenSample.Of(values.Length - lag, MostPoints, index => Math.Abs(values[index + lag] - values[index]));
        var quick = ChangesOver(shortLag);
        var slow = ChangesOver(longLag);
        if (slow.Count < FewestPoints || quick.Count < FewestPoints)
        {
            return null;
        }

        var low = levels.Quantile(0.01);
        var median = levels.Quantile(0.5);
        var high = levels.Quantile(0.99);
        var isSmooth = quick.Quantile(0.75) < MaxSmoothRatio * slow.Quantile(0.75);
        var isOneSided = high > low && low >= -MaxUndershoot * high;
        var risesFromZero = low < MaxRectifiedFloor * high && median - low < MaxRectifiedSymmetry * (high - median);
        var isEnvelope = isSmooth && low < MaxEnvelopeFloor * (high - low);
        var isRaw = !isSmooth && !isOneSided && levels.Quantile(MinRawNegativeShare) < 0;
        return new EmgShape(isOneSided && (risesFromZero || isEnvelope), isRaw, quick.Quantile(0.99));
    }
}
