using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>How each sensor sits on its segment, as the sensor's axes in the segment's, and how the skin then carries it.</summary>
public static class SensorMountings
{
    // Our own choices, in degrees. By eye, an edge is easier to line up with a limb than the case is to place round it.
    private const double EdgeSdDeg = 4;
    private const double TiltSdDeg = 4;
    private const double RoundTheLimbSdDeg = 8;
    private const double ChestSlopeDeg = 12;

    // Our own choices too: the share of a bone's twist that the skin does not follow, and degrees of tilt for each of a joint's.
    private const double UpperArmTwistLost = 0.25;
    private const double ForearmTwistLost = 0.1;
    private const double BicepsTilt = 0.03;
    private const double ChestTilt = 0.02;

    /// <summary>Each sensor any way round.</summary>
    public static Dictionary<string, Rotation> Any(Random random) =>
        SensorSuit.AllSegments.ToDictionary(segment => segment, _ => Rotation.Any(random));

    /// <summary>
    /// As labs strap them on: flat on the chest or the hanging arm's outer side, with z out of the skin and any one edge along the limb.
    /// </summary>
    public static Dictionary<string, Rotation> Strapped(string side, Random random) => SensorSuit.AllSegments.ToDictionary(
        segment => segment,
        segment =>
        {
            var flat = segment switch
            {
                "sternum" => Rotation.AboutZ(ChestSlopeDeg) * Rotation.AboutY(90),
                "shoulder" => Rotation.AboutX(-90),
                "thumb" => Rotation.AboutY(90),
                _ => Rotation.AboutY(side == "right" ? 0 : 180),
            };
            var roundTheLimb = Rotation.AboutY(Normal.Sample(random, 0, segment == "sternum" ? TiltSdDeg : RoundTheLimbSdDeg));
            var tilt = Rotation.AboutX(Normal.Sample(random, 0, TiltSdDeg));
            var edge = Rotation.AboutZ((90 * random.Next(4)) + Normal.Sample(random, 0, EdgeSdDeg));
            return roundTheLimb * flat * tilt * edge;
        });

    /// <summary>The skin's turn against the bone under it.</summary>
    /// <param name="right">1 for a right arm, -1 for a left one.</param>
    internal static Rotation SkinTurn(string segment, Posture posture, int right) => segment switch
    {
        "sternum" => Rotation.AboutZ(ChestTilt * (posture[Dof.ArmForward] + posture[Dof.ArmSideways])),
        "upper_arm" =>
            Rotation.AboutY(-right * UpperArmTwistLost * posture[Dof.ArmInternal]) * Rotation.AboutZ(BicepsTilt * posture[Dof.Elbow]),
        "forearm" => Rotation.AboutY(-right * ForearmTwistLost * posture[Dof.Pronation]),
        _ => Rotation.AboutY(0),
    };
}
