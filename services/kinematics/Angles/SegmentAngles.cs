using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using static Biomech.Kinematics.Segments;

namespace Biomech.Kinematics.Angles;

/// <summary>Adds every angle for which both segments are tracked.</summary>
/// <param name="sourcesOf">The sensors or markers whose flags a segment has.</param>
internal sealed class SegmentAngles(
    BodyTracks body, MovementRecording recording, AngleSeries series, Func<string, IEnumerable<string>> sourcesOf)
{
    /// <returns>The rules of the angles that were new.</returns>
    public List<AngleRule> AddAngles()
    {
        var added = Add(AngleRule.OfTrunk);
        if (recording.Settings.IntegratedPronation && body.Has(Forearm))
        {
            AddIntegratedPronation(body.Orientations[Forearm]);
        }

        if (recording.Settings.CardanAsPrinted)
        {
            added.AddRange(Add(AngleRule.AsPrinted));
        }

        added.AddRange(Add(AngleRule.OfArm));
        return added;
    }

    /// <summary>Against the trunk, from the segments' lengths.</summary>
    public void AddPositions()
    {
        if (!body.Has(Sternum) || !body.Has(UpperArm) || !body.Has(Forearm))
        {
            return;
        }

        // Without a usable hand, the wrist counts as straight.
        var last = body.IsSeen(Hand) ? Hand : Forearm;
        var lengths = recording.Settings.Lengths;
        var trunk = body.Orientations[Sternum];
        Func<int, Vec3> Along(string segment, double lengthM)
        {
            var orientations = body.Orientations[segment];
            return index => -lengthM * (trunk[index].Inverse * orientations[index].ZAxis);
        }

        var upperArm = Along(UpperArm, lengths.UpperArmM);
        var forearm = Along(Forearm, lengths.ForearmM);
        var hand = Along(last, lengths.HandM);
        series.AddPosition("elbow", Sources(Sternum, UpperArm), upperArm);
        series.AddPosition("hand", Sources(Sternum, UpperArm, Forearm, last), index =>
            upperArm(index) + forearm(index) + hand(index));
    }

    private List<string> Sources(params string[] segments) => [.. segments.SelectMany(sourcesOf)];

    private List<AngleRule> Add(IEnumerable<AngleRule> rules)
    {
        var added = new List<AngleRule>();
        foreach (var ofJoint in rules.GroupBy(rule => rule.Segment))
        {
            if (body.JointOf(ofJoint.Key) is not { } joint)
            {
                continue;
            }

            foreach (var rule in ofJoint)
            {
                if (series.Add(rule, Sources(rule.Sides), joint, body.ZerosDeg.GetValueOrDefault(rule.Angle)))
                {
                    added.Add(rule);
                }
            }
        }

        return added;
    }

    private void AddIntegratedPronation(Quat[] forearm)
    {
        var starts = recording.Trials.Select(trial => series.Grid.IndexAt(trial.StartS)).Append(0).ToHashSet();
        var turnsRad = new double[forearm.Length];
        for (var index = 0; index < forearm.Length; index++)
        {
            if (!forearm[index].IsFinite)
            {
                turnsRad[index] = double.NaN;
            }
            else if (!starts.Contains(index))
            {
                turnsRad[index] = turnsRad[index - 1] - (forearm[index - 1].Inverse * forearm[index]).RotationVector.Z;
            }
        }

        var startDeg = recording.Settings.StartPronationDeg;
        series.Add(ArmAngles.ForearmPronation, Sources(Forearm), index =>
            startDeg + double.RadiansToDegrees(turnsRad[index]));
    }
}
