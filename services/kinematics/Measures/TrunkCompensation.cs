using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Measures;

/// <summary>How far the trunk has moved since a trial began (Bhagubai 2019), for a left arm.</summary>
internal static class TrunkCompensation
{
    /// <summary>In degrees: leaning forward, leaning towards the arm, and turning towards it.</summary>
    public static (double Frontal, double Lateral, double Rotational) Of(Quat start, Quat now)
    {
        var forward = start.YAxis.Cross(Vec3.UnitZ).Unit;
        return (
            start.ZAxis.DegreesAbout(Vec3.UnitZ.Cross(forward), now.ZAxis),
            -start.ZAxis.DegreesAbout(forward, now.ZAxis),
            start.YAxis.DegreesAbout(Vec3.UnitZ, now.YAxis));
    }
}
