using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Measures;

/// <summary>How far the trunk has moved in one direction since a trial began (Bhagubai 2019).</summary>
internal sealed record TrunkCompensation(string Direction, double[] CurveDeg)
{
    /// <summary>The angles that it is made from.</summary>
    public static IReadOnlyList<string> TrunkAngles { get; } =
        [ArmAngles.TrunkFlexion, ArmAngles.TrunkLateralFlexion, ArmAngles.TrunkRotation];

    /// <summary>NaN if a sample is missing.</summary>
    public double LargestDeg => CurveDeg.Select(Math.Abs).Aggregate(Math.Max);

    /// <summary>One for each direction, or none when the recording lacks an angle of the trunk.</summary>
    public static IReadOnlyList<TrunkCompensation> Of(TrialMovement movement)
    {
        if (!TrunkAngles.All(movement.Has))
        {
            return [];
        }

        var anglesDeg = Vec3.Zip([.. TrunkAngles.Select(angle => movement[angle])]);
        var trunk = Array.ConvertAll(anglesDeg, angles => JointAngles.TrunkOf(angles.X, angles.Y, angles.Z));
        var changes = Array.ConvertAll(trunk, now => Of(trunk[0], now));
        return
        [
            new("frontal", Array.ConvertAll(changes, change => change.Frontal)),
            new("lateral", Array.ConvertAll(changes, change => change.Lateral)),
            new("rotational", Array.ConvertAll(changes, change => change.Rotational)),
        ];
    }

    /// <summary>In degrees, for a left arm: leaning forward, leaning towards the arm, and turning towards it.</summary>
    public static (double Frontal, double Lateral, double Rotational) Of(Quat start, Quat now)
    {
        var forward = start.YAxis.Cross(Vec3.UnitZ).Unit;
        var frontal = start.ZAxis.DegreesAbout(Vec3.UnitZ.Cross(forward), now.ZAxis);
        var lateral = -start.ZAxis.DegreesAbout(forward, now.ZAxis);
        var rotational = start.YAxis.DegreesAbout(Vec3.UnitZ, now.YAxis);
        return (frontal, lateral, rotational);
    }
}
