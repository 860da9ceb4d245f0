using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>Guesses the heading that a gap took away: a limb that is tilted as it was before usually points the same way again.</summary>
internal static class GapHeading
{
    /// <summary>Turns the run after a gap about the vertical, in place, to match the minute before it.</summary>
    public static void Rejoin(Quat[] orientations, IndexRun run, double rateHz)
    {
        var step = Math.Max(1, (int)(rateHz / 5));
        var earlier = orientations[..run.Start].Where(one => one.IsFinite).Reverse().Where((_, back) => back % step == 0).Take(300)
            .ToArray();
        var votes = default(Vec3);
        foreach (var later in orientations[run.Range].Where((_, ahead) => ahead % step == 0).Take(50))
        {
            foreach (var before in earlier)
            {
                var weight = Math.Pow(1 + Math.Pow(before.Up.DegreesTo(later.Up) / 5, 2), -3);
                votes += weight * Quat.AboutZ((before * later.Inverse).Twist).XAxis;
            }
        }

        foreach (var index in run.Indices)
        {
            orientations[index] = Quat.AboutZ(votes.Azimuth) * orientations[index];
        }
    }
}
