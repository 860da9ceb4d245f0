using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using static Biomech.Kinematics.Segments;

namespace Biomech.Kinematics.Angles;

/// <summary>Adds every angle for which both segments carried a sensor.</summary>
/// <param name="tracks">As a left arm's.</param>
internal sealed class SensorAngles(IReadOnlyDictionary<string, Quat[]> tracks, KinematicsSettings settings, AngleSeries series)
{
    private const double MostElbowFlexionDeg = 160;

    public void AddAll(ShoulderForm[] forms, IEnumerable<Trial> trials)
    {
        if (tracks.TryGetValue(Sternum, out var trunk))
        {
            var angles = Array.ConvertAll(trunk, JointAngles.Trunk);
            series.Add(ArmAngles.TrunkFlexion, [Sternum], at => angles[at].Flexion);
            series.Add(ArmAngles.TrunkLateralFlexion, [Sternum], at => angles[at].Lateral);
            series.Add(ArmAngles.TrunkRotation, [Sternum], at => angles[at].Rotation);
        }

        if (settings.IntegratedPronation && tracks.TryGetValue(Forearm, out var forearm))
        {
            AddIntegratedPronation(forearm, trials);
        }

        if (settings.CardanAsPrinted)
        {
            AddAsPrinted(Sternum, UpperArm, (ArmAngles.ShoulderFlexion, -Vec3.UnitY), (ArmAngles.ShoulderAbduction, Vec3.UnitX),
                (ArmAngles.ShoulderRotation, Vec3.UnitZ));
            AddAsPrinted(UpperArm, Forearm, (ArmAngles.ElbowFlexion, -Vec3.UnitY), (ArmAngles.ForearmPronation, -Vec3.UnitZ));
            AddAsPrinted(Forearm, Hand, (ArmAngles.WristFlexion, -Vec3.UnitX), (ArmAngles.WristRadialDeviation, -Vec3.UnitY));
        }

        AddShoulder(forms);
        AddElbowAndWrist();
        AddDigit(Thumb, JointAngles.ThumbFlexion, joint => joint.ZAxis.Y);
        AddDigit(Segments.Index, JointAngles.FingerFlexion, joint => joint.ZAxis.X);
        AddDigit(Middle, JointAngles.FingerFlexion, joint => joint.ZAxis.X);
        AddPositions();
    }

    private static bool IsNearPole(double sine) => 1 - (sine * sine) < JointAngles.LeastLever * JointAngles.LeastLever;

    private Quat[]? Joint(string proximal, string distal) =>
        tracks.TryGetValue(proximal, out var near) && tracks.TryGetValue(distal, out var far)
        ? [.. near.Zip(far, (parent, child) => parent.Inverse * child)]
        : null;

    private void AddIntegratedPronation(Quat[] forearm, IEnumerable<Trial> trials)
    {
        var starts = trials.Select(trial => series.Grid.IndexAt(trial.StartS)).Append(0).ToHashSet();
        var turnsRad = new double[forearm.Length];
        for (var at = 0; at < forearm.Length; at++)
        {
            turnsRad[at] = !forearm[at].IsFinite ? double.NaN
                : starts.Contains(at) ? 0
                : turnsRad[at - 1] - (forearm[at - 1].Inverse * forearm[at]).RotationVector.Z;
        }

        series.Add(ArmAngles.ForearmPronation, [Forearm], at => settings.StartPronationDeg + double.RadiansToDegrees(turnsRad[at]));
    }

    private void AddAsPrinted(string proximal, string distal, params (string Angle, Vec3 Axis)[] angles)
    {
        if (Joint(proximal, distal) is { } joint)
        {
            foreach (var (angle, axis) in angles)
            {
                series.Add(angle, [proximal, distal], at => JointAngles.CardanAsPrinted(joint[at]).Dot(axis),
                    at => IsNearPole(joint[at].XAxis.Z));
            }
        }
    }

    private void AddShoulder(ShoulderForm[] forms)
    {
        if (Joint(Sternum, UpperArm) is not { } joint)
        {
            return;
        }

        string[] sources = [Sternum, UpperArm];
        var isb = Array.ConvertAll(joint, JointAngles.ShoulderIsb);
        series.AddArmDirection(sources, forms, at => -joint[at].ZAxis);
        series.Add(ArmAngles.ShoulderRotation, sources, at => JointAngles.Shoulder(joint[at], forms[at]).Rotation, at => forms[at] switch
        {
            ShoulderForm.Sagittal => IsNearPole(joint[at].ZAxis.Y),
            ShoulderForm.Frontal => IsNearPole(joint[at].ZAxis.X),
            _ => isb[at].Elevation > 170,
        });
        series.Add(ArmAngles.ShoulderPlaneOfElevation, sources, at => isb[at].Plane, at => IsNearPole(joint[at].ZAxis.Z));
        series.Add(ArmAngles.ShoulderAxialRotation, sources, at => isb[at].AxialRotation, at => IsNearPole(joint[at].ZAxis.Z));
    }

    private void AddElbowAndWrist()
    {
        if (Joint(UpperArm, Forearm) is { } elbow)
        {
            var angles = Array.ConvertAll(elbow, JointAngles.Elbow);
            series.Add(ArmAngles.ElbowFlexion, [UpperArm, Forearm], at => angles[at].Flexion, at => IsNearPole(elbow[at].ZAxis.Y));
            series.Flag(ArmAngles.ElbowFlexion, KinematicsFlags.ImplausibleAngle, at => angles[at].Flexion is > MostElbowFlexionDeg or < -35);
            series.Add(ArmAngles.ElbowCarryingAngle, [UpperArm, Forearm], at => angles[at].Carrying);
            series.Add(ArmAngles.ForearmPronation, [UpperArm, Forearm], at => angles[at].Pronation, at => IsNearPole(elbow[at].ZAxis.Y));
        }

        if (Joint(Forearm, Hand) is { } wrist)
        {
            var angles = Array.ConvertAll(wrist, JointAngles.Wrist);
            series.Add(ArmAngles.WristFlexion, [Forearm, Hand], at => angles[at].Flexion, at => IsNearPole(wrist[at].ZAxis.X));
            series.Add(ArmAngles.WristRadialDeviation, [Forearm, Hand], at => angles[at].RadialDeviation);
        }
    }

    private void AddDigit(string digit, Func<Quat, double> flexion, Func<Quat, double> outOfPlane)
    {
        if (Joint(Hand, digit) is { } joint)
        {
            series.Add($"{digit}_flexion", [Hand, digit], at => flexion(joint[at]), at => IsNearPole(outOfPlane(joint[at])));
        }
    }

    private void AddPositions()
    {
        if (Joint(Sternum, UpperArm) is not { } upper || Joint(Sternum, Forearm) is not { } fore)
        {
            return;
        }

        // Without a usable hand sensor, the wrist counts as straight.
        var (lengths, hand) = (settings.Lengths, Joint(Sternum, Hand) is { } own && own.Any(one => one.IsFinite) ? own : fore);
        series.AddPosition("elbow", [Sternum, UpperArm], at => -lengths.UpperArmM * upper[at].ZAxis);
        series.AddPosition("hand", hand == fore ? [Sternum, UpperArm, Forearm] : [Sternum, UpperArm, Forearm, Hand],
            at => -((lengths.UpperArmM * upper[at].ZAxis) + (lengths.ForearmM * fore[at].ZAxis) + (lengths.HandM * hand[at].ZAxis)));
    }
}
