using System.Numerics;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Synchronizer.Trials;

/// <summary>The positions of both acromions, an elbow and a hand at one moment.</summary>
internal sealed record ArmMarkers(Vector3 LeftAcromion, Vector3 RightAcromion, Vector3 Elbow, Vector3 Hand)
{
    /// <summary>
    /// Taken against the line of the shoulders, so that it needs neither the laboratory's axes nor the recording's side.
    /// NaN for an angle that these markers do not give.
    /// </summary>
    public double AngleDeg(string angle)
    {
        var isLeftArm = Vector3.Distance(Elbow, LeftAcromion) < Vector3.Distance(Elbow, RightAcromion);
        var shoulder = isLeftArm ? LeftAcromion : RightAcromion;
        var otherShoulder = isLeftArm ? RightAcromion : LeftAcromion;
        var outwards = shoulder - otherShoulder;
        var upperArm = Elbow - shoulder;
        var forearm = Hand - Elbow;
        return angle switch
        {
            // With either acromion unseen, there is no telling whose arm it is.
            _ when float.IsNaN(outwards.X) => double.NaN,
            _ when angle == ArmAngles.ShoulderAbduction => 90 - DegreesBetween(upperArm, outwards),
            _ when angle == ArmAngles.ShoulderRotation => 90 - DegreesBetween(forearm, outwards),
            _ when angle == ArmAngles.ElbowFlexion => DegreesBetween(upperArm, forearm),
            _ => double.NaN,
        };
    }

    private static double DegreesBetween(Vector3 first, Vector3 second) =>
        double.RadiansToDegrees(Math.Atan2(Vector3.Cross(first, second).Length(), Vector3.Dot(first, second)));
}
