using Biomech.Contracts.V1;

namespace Biomech.Kinematics.ArmUse;

/// <summary>The magnitude ratio and bilateral magnitude of each second in which either arm is active (Bailey et al. 2015).</summary>
internal sealed record BilateralSeconds(double[] MagnitudeRatios, double[] Magnitudes)
{
    /// <summary>Stands for one arm alone. With counts at their ceiling, two active arms stay just within it.</summary>
    public const double OneArmRatio = 7;

    // The density plot's cells: half a unit of ratio by 40 counts.
    private const int Columns = 29;
    private const int Rows = 20;
    private const double RowCounts = 40;

    public static BilateralSeconds Of(WearDays days, WearPeriod period)
    {
        var paretic = days.Arms[0];
        var other = days.Arms[1];
        double RatioAt(int second) => (days.IsActive(paretic, second), days.IsActive(other, second)) switch
        {
            (true, true) => Math.Log((paretic.Counts[second] + 1) / (other.Counts[second] + 1)),
            (true, false) => OneArmRatio,
            _ => -OneArmRatio,
        };

        var active = Array.FindAll(period.Seconds, second => days.IsActive(paretic, second) || days.IsActive(other, second));
        return new(Array.ConvertAll(active, RatioAt), Array.ConvertAll(active, second => paretic.Counts[second] + other.Counts[second]));
    }

    public UseDensity Density()
    {
        var seconds = new int[Rows * Columns];
        foreach (var (ratio, magnitude) in MagnitudeRatios.Zip(Magnitudes))
        {
            var share = (ratio + OneArmRatio) / (2 * OneArmRatio);
            var column = Math.Clamp((int)Math.Round(share * (Columns - 1)), 0, Columns - 1);
            var row = Math.Min((int)(magnitude / RowCounts), Rows - 1);
            seconds[(row * Columns) + column]++;
        }

        return new UseDensity { LargestRatio = OneArmRatio, Columns = Columns, RowCounts = RowCounts, Seconds = { seconds } };
    }
}
