using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// A pose that is declared ideal has every angle at 0, or as stated. Real people never stand so, and forcing that on
/// the estimate would bend every joint's axes. So the sensors are calibrated as the person really stood, and the angles
/// are then counted from the pose.
/// </summary>
internal static class IdealPose
{
    /// <summary>What a looser pose may gain by its freedom alone, when the declared one is true: odds of about 7 to 1.</summary>
    private const double LooserPoseCost = 4;

    /// <summary>How much better a bent elbow must fit than a straight one to overrule the study.</summary>
    private const double ConvincingGain = 20;

    /// <summary>The estimate that takes the pose as declared if that fits, and else as the person really stood.</summary>
    public static (MountingSearch Search, bool IsElbowBent) Search(CalibrationProblem problem)
    {
        var declared = new MountingSearch(problem);
        if (problem.Posed is not { Expected.IsIdeal: true } posed)
        {
            return (declared, false);
        }

        var asPeopleStand = WithPoses(problem, worn => ExpectedPose.AsPeopleStand(worn.Recording, problem.Norms));
        var best = Better(declared, asPeopleStand, byCost: LooserPoseCost);
        if (posed.Recording.Settings.Calibration.PoseDeg.ContainsKey(ArmAngles.ElbowFlexion))
        {
            return (best, false);
        }

        var bent = Better(best, WithPoses(problem, worn => worn.Expected.WithBentElbow()), byCost: 0);
        var isElbowBent = ElbowDeg(bent) > ExpectedPose.BentElbowDeg && bent.Cost < declared.Cost - ConvincingGain;
        return (isElbowBent ? bent : best, isElbowBent);
    }

    public static void ReportBentElbow(MountingSearch search, QualityLog log) => log.Fault(
        Segments.Forearm, KinematicsFlags.PoseNotNeutral, Poses.Topic, Verdict.Doubtful,
        $"The elbow was bent by about {ElbowDeg(search):0}° in the n-pose, which was declared ideal. Its flexion is "
            + "counted from a straight elbow, as the mounting and the movement show it.",
        "Give the measured angle in kinematics.calibration.pose_deg.elbow_flexion, or set kinematics.calibration.posture.");

    /// <summary>Makes the angles read in the pose what was declared.</summary>
    public static BodyTracks CountedFrom(ExpectedPose declared, BodyTracks body, BodyFit fit, bool isElbowBent)
    {
        var problem = fit.Search.Problem;
        var tracks = fit.Model.Tracks[problem.Recordings.ToList().IndexOf(problem.Posed!)];
        var frames = new Dictionary<string, Quat>();
        if (problem.Posed!.PoseSampleOf(tracks.GetValueOrDefault(Segments.Sternum)) is { } trunk)
        {
            frames[Segments.Sternum] =
                Quat.Levelling(trunk.In(fit.State).Up).Inverse * Quat.Levelling(declared.JointOf(Segments.Sternum).Up);
            if (BodyFit.InPose(problem, fit.Model, Segments.UpperArm) is { } shoulder)
            {
                var joint = frames[Segments.Sternum].Inverse * shoulder.In(fit.State).Joint;
                frames[Segments.UpperArm] = joint.Inverse * declared.JointOf(Segments.UpperArm);
            }
        }

        var zerosDeg = new Dictionary<Angle, double>();
        foreach (var rule in AngleRule.OfArm.Where(rule => rule.Segment != Segments.UpperArm))
        {
            if (BodyFit.InPose(problem, fit.Model, rule.Segment) is { } sample && !(isElbowBent && rule.Angle == ArmAngles.ElbowFlexion))
            {
                double Read(Quat joint) => rule.Degrees(joint, ShoulderForm.Sagittal);
                zerosDeg[rule.Angle] =
                    AngleGradient.WrappedDeg(Read(sample.In(fit.State).Joint) - Read(declared.JointOf(rule.Segment)));
            }
        }

        return body with { ShoulderFrames = frames, ZerosDeg = zerosDeg };
    }

    /// <summary>The problem with another posture in each pose that was declared ideal.</summary>
    private static CalibrationProblem WithPoses(CalibrationProblem problem, Func<WornSensors, ExpectedPose> poseOf)
    {
        var recordings = problem.Recordings
            .Select(worn => worn.Expected.IsIdeal ? worn with { Expected = poseOf(worn) } : worn);
        return problem with { Recordings = [.. recordings] };
    }

    private static MountingSearch Better(MountingSearch found, CalibrationProblem other, double byCost)
    {
        var costToBeat = found.Cost - byCost;
        var tried = new MountingSearch(other, costToBeat);
        return tried.Cost < costToBeat ? tried : found;
    }

    private static double ElbowDeg(MountingSearch search) =>
        BodyFit.InPose(search.Problem, search.Model, Segments.Forearm) is JointSample elbow
            ? AngleGradient.WrappedDeg(JointAngles.ElbowFlexion(elbow.In(search.Solutions[0].State).Joint))
            : 0;
}
