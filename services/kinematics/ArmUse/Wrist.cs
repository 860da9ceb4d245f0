using Biomech.Numerics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>One wrist, second by second. All are NaN where nothing was recorded.</summary>
/// <param name="Counts">The vector length of the three axes' counts.</param>
/// <param name="Worn">1 or 0.</param>
/// <param name="GmacS">Null without the forearm's axis.</param>
internal sealed record Wrist(double[] Counts, double[] Worn, double[]? GmacS)
{
    public int Length => Counts.Length;

    public bool IsRecorded(int second) => !double.IsNaN(Worn[second]);

    public bool IsWorn(int second) => Worn[second] == 1;

    public bool IsUnworn(int second) => Worn[second] == 0;

    /// <summary>The same seconds, from <paramref name="start"/> on, in a longer stretch of time.</summary>
    public Wrist PlacedAt(int start, int length)
    {
        double[] Placed(double[] values)
        {
            var placed = Stretches.Missing(length);
            values.CopyTo(placed, start);
            return placed;
        }

        return new Wrist(Placed(Counts), Placed(Worn), GmacS is null ? null : Placed(GmacS));
    }
}
