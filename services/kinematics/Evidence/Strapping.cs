using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>
/// How sensors are strapped on: usually flat on the chest or on the outer side of the arm, with z out of the skin and
/// an edge along the limb. A sensor that the other evidence puts far from that counts as sitting anyhow, and is not
/// pulled.
/// </summary>
internal static class Strapping
{
    // How often each way is met. Rough guesses: they matter only where two ways fit about equally.
    private const double UsualPlaceShare = 0.75;
    private const double OtherPlaceShare = 0.2;
    private const double AnyhowShare = 0.05;

    // The trunk's other places.
    private const double HarnessShare = 0.15;
    private const double BackShare = 0.15;

    /// <summary>
    /// A pose shows the slope of the trunk's sensor, and a flat chest slopes as a back does. Taking it for one would reverse every
    /// lean, so this share is too small for the back to win by its slope alone.
    /// </summary>
    private const double BackShareWithPose = 0.08;

    /// <summary>Any of ±x and ±y may lie along the limb.</summary>
    private const int EdgeAxes = 4;

    /// <summary>Of a forward axis that is meant to win.</summary>
    private const double OverridingSdDeg = 0.2;

    /// <summary>
    /// Where a forward axis is given, the usual place only says which side of the limb the sensor is on.
    /// </summary>
    private const double SideOfLimbSdDeg = 45;

    private static readonly Vec3[] Axes = [Vec3.UnitX, -Vec3.UnitX, Vec3.UnitY, -Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitZ];

    /// <summary>The 24 mountings in which each axis of the sensor lies along one of the segment.</summary>
    public static IReadOnlyList<Quat> SquareMountings { get; } =
        [.. from x in Axes from z in Axes where x.Dot(z) == 0 select Quat.FromAxes(x, z.Cross(x), z)];

    /// <param name="forwardAxis">The sensor's axis that the study says points forward, if it does.</param>
    public static IEnumerable<MountingEvidence> Of(
        string segment, Vec3? forwardAxis, bool forwardAxisWins, bool hasPose, ArmNorms norms)
    {
        var place = Segments.PlaceOf(segment);
        var usualPlaces = UsualPlaces(segment, norms, hasPose ? BackShareWithPose : BackShare);
        var options = new List<MountingOption> { new(CostOf(AnyhowShare / (8 * Math.PI * Math.PI)), []) };
        foreach (var longAxis in Axes)
        {
            foreach (var usual in usualPlaces)
            {
                // In another place, every turn about the long axis is as likely.
                var tilts = TiltMisses(longAxis, usual);
                options.Add(Option(OtherPlaceShare * usual.Share / Axes.Length / Math.Tau, tilts));
                if (longAxis.Z == 0)
                {
                    var facing = Tolerance.Normal(forwardAxis is null ? usual.FacingSdDeg : SideOfLimbSdDeg);
                    options.Add(Option(UsualPlaceShare * usual.Share / EdgeAxes,
                        [.. tilts, FacingMiss(Vec3.UnitZ, usual.Outward, facing)]));
                }
            }
        }

        // Counted from the likeliest way, so that no segment lowers the cost of an arm.
        var leastCost = options.Min(option => option.Cost);
        options = options.ConvertAll(option => option with { Cost = option.Cost - leastCost });
        yield return new MountingEvidence(place, options);
        if (forwardAxis is { } forward)
        {
            var tolerance = forwardAxisWins
                ? Tolerance.Normal(OverridingSdDeg)
                : Tolerance.Usual(usualPlaces[0].FacingSdDeg);
            yield return new MountingEvidence(
                place, [new MountingOption(0, [FacingMiss(forward, Vec3.UnitX, tolerance)])]);
        }
    }

    /// <summary>Where the sensor's z axis usually points, in the segment's axes.</summary>
    public static IEnumerable<Vec3> UsualOutwards(string segment, ArmNorms norms) =>
        UsualPlaces(segment, norms, BackShare).Select(usual => usual.Outward).Distinct();

    // The SDs are those of McInnes et al.'s (2025) ten people, rounded up for other laboratories; the hand's and
    // digits' are ours.
    private static UsualPlace[] UsualPlaces(string segment, ArmNorms norms, double backShare)
    {
        var tilt = norms.StrapTilts.GetValueOrDefault(segment);
        return segment switch
        {
            Segments.Sternum =>
            [
                new(Vec3.UnitX, tilt, SidewaysSdDeg: 4, ForwardSdDeg: 8, FacingSdDeg: 6) { Share = 1 - HarnessShare - backShare },

                // On a harness or the lower sternum, and between the shoulder blades.
                new(Vec3.UnitX, default, SidewaysSdDeg: 4, ForwardSdDeg: 15, FacingSdDeg: 6) { Share = HarnessShare },
                new(-Vec3.UnitX, new StrapTilt(0, -15), SidewaysSdDeg: 4,
                    ForwardSdDeg: 15, FacingSdDeg: 6) { Share = backShare },
            ],
            Segments.UpperArm => [new(Vec3.UnitY, tilt, SidewaysSdDeg: 4, ForwardSdDeg: 5, FacingSdDeg: 20)],
            Segments.Forearm => [new(Vec3.UnitY, tilt, SidewaysSdDeg: 4, ForwardSdDeg: 5, FacingSdDeg: 8)],
            Segments.Hand => [new(Vec3.UnitY, tilt, SidewaysSdDeg: 8, ForwardSdDeg: 8, FacingSdDeg: 10)],
            Segments.Thumb => [new(Vec3.UnitX, tilt, SidewaysSdDeg: 10, ForwardSdDeg: 10, FacingSdDeg: 15)],
            _ => [new(Vec3.UnitY, tilt, SidewaysSdDeg: 10, ForwardSdDeg: 10, FacingSdDeg: 15)],
        };
    }

    private static MountingMiss[] TiltMisses(Vec3 longAxis, UsualPlace usual) =>
    [
        new(mounting =>
            ForwardTiltDeg(mounting.Inverse * longAxis) - usual.Tilt.AboutYDeg, Tolerance.Normal(usual.ForwardSdDeg)),
        new(mounting => JointAngles.Asin((mounting.Inverse * longAxis).Y) - usual.Tilt.AboutXDeg,
            Tolerance.Normal(usual.SidewaysSdDeg)),
    ];

    private static double ForwardTiltDeg(Vec3 longAxis) => JointAngles.Atan2(-longAxis.X, longAxis.Z);

    private static MountingMiss FacingMiss(Vec3 inSensor, Vec3 inSegment, Tolerance tolerance) =>
        new(mounting => inSegment.DegreesAbout(Vec3.UnitZ, mounting.Inverse * inSensor), tolerance);

    private static MountingOption Option(double share, MountingMiss[] misses)
    {
        var widthsRad = misses.Select(miss => Math.Sqrt(Math.Tau) * miss.Tolerance.SdDeg * Radians.Degree);
        return new MountingOption(
            CostOf(widthsRad.Aggregate(share, (density, widthRad) => density / widthRad)), misses);
    }

    private static double CostOf(double density) => -2 * Math.Log(density);

    /// <param name="Outward">Where the sensor's z axis points, in the segment's axes.</param>
    private sealed record UsualPlace(
        Vec3 Outward, StrapTilt Tilt, double SidewaysSdDeg, double ForwardSdDeg, double FacingSdDeg)
    {
        public double Share { get; init; } = 1;
    }
}
