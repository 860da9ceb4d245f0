using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>How much one arm was used in a period. Each is NaN where no second counts, and GMAC's without the forearm's axis.</summary>
internal sealed record UseOfArm(double Hours, double MedianActiveCounts, double GmacS, double GmacPercent)
{
    public static UseOfArm Of(Wrist arm, WearDays days, WearPeriod period)
    {
        bool IsActive(int second) => days.IsActive(arm, second);
        var medianCounts = period.Seconds.Where(IsActive).Select(second => arm.Counts[second]).Median();
        var use = new UseOfArm(period.HoursADay(IsActive), medianCounts, double.NaN, double.NaN);
        if (arm.GmacS is not { } gmacS || period.Seconds.Length == 0)
        {
            return use;
        }

        var secondsADay = period.SecondsADay(second => gmacS[second]);
        return use with { GmacS = secondsADay, GmacPercent = 100 * secondsADay / period.SecondsADay(_ => 1) };
    }
}
