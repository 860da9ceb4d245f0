using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>Guesses the heading that a gap took away: a limb that is tilted as it was before usually points the same way again.</summary>
internal static class GapHeading
{
    private const int PosturesPerS = 5;
    private const int EarlierPostures = 60 * PosturesPerS;
    private const int LaterPostures = 10 * PosturesPerS;

    /// <summary>Two postures whose tilts differ by this much have an eighth of the say of two equal ones.</summary>
    private const double AlikeTiltDeg = 5;

    /// <summary>Turns the run after a gap about the vertical, in place, to match the minute before it.</summary>
    public static void Rejoin(Quat[] orientations, IndexRun run, double rateHz)
    {
        var step = Math.Max(1, (int)(rateHz / PosturesPerS));
        var earlier = orientations[..run.Start]
            .Where(orientation => orientation.IsFinite)
            .Reverse()
            .Where((_, back) => back % step == 0)
            .Take(EarlierPostures)
            .ToArray();
        var votes = Vec3.Zero;
        foreach (var after in orientations[run.Range].Where((_, ahead) => ahead % step == 0).Take(LaterPostures))
        {
            foreach (var before in earlier)
            {
                var unlikeness = before.Up.DegreesTo(after.Up) / AlikeTiltDeg;
                var weight = Math.Pow(1 + Math.Pow(unlikeness, 2), -3);
                votes += weight * Quat.AboutZ((before * after.Inverse).Twist).XAxis;
            }
        }

        foreach (var index in run.Indices)
        {
            orientations[index] = Quat.AboutZ(votes.Azimuth) * orientations[index];
        }
    }
}
