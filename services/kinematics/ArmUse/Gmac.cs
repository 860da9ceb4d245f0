using Biomech.Kinematics.Geometry;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.ArmUse;

/// <summary>
/// Tells functional use, sample by sample, by a raised forearm that moves (Balasubramanian 2024). As published, every filter is causal
/// and starts from zero.
/// </summary>
/// <param name="towardsHand">The forearm's direction in the sensor's axes.</param>
internal sealed class Gmac(double rateHz, Vec3 towardsHand)
{
    /// <summary>For about this long the high-pass still lets gravity through.</summary>
    public const int SettlingS = 60;

    // The author's defaults.
    private const double PitchWindowS = 1;
    private const double AmountWindowS = 0.5;
    private const int HighPassOrder = 2;
    private const double HighPassHz = 0.01;
    private const double MinAmountG = 0.1;
    private static readonly double SineOfRaisedPitch = Math.Sin(10 * Radians.Degree);
    private static readonly double SineOfLoweredPitch = Math.Sin(-30 * Radians.Degree);

    private readonly RunningBiquad _highPass = new(Butterworth.HighPass(HighPassOrder, HighPassHz, rateHz)[0]);
    private readonly Vec3[] _recentG = new Vec3[(int)Math.Round(PitchWindowS * rateHz)];
    private readonly double[] _recentAmountsG = new double[(int)Math.Round(AmountWindowS * rateHz)];
    private Vec3 _sumG;
    private double _sumOfAmountsG;
    private int _samples;
    private bool _isRaised;

    public bool IsInUse(Vec3 accelerationG)
    {
        ref var oldestG = ref _recentG[_samples % _recentG.Length];
        _sumG += accelerationG - oldestG;
        oldestG = accelerationG;
        var sineOfPitch = _sumG.Dot(towardsHand) / _sumG.Length;
        _isRaised = _isRaised ? sineOfPitch >= SineOfLoweredPitch : sineOfPitch > SineOfRaisedPitch;

        var amountG = _highPass.Next(accelerationG).Length;
        ref var oldestAmountG = ref _recentAmountsG[_samples % _recentAmountsG.Length];
        _sumOfAmountsG += amountG - oldestAmountG;
        oldestAmountG = amountG;

        _samples++;
        return _isRaised && _sumOfAmountsG / _recentAmountsG.Length > MinAmountG;
    }
}
