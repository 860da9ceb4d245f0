using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// A recording's angles and positions as they are found, each with the flags of what it was made from. The first of a
/// name stays.
/// </summary>
internal sealed class AngleSeries(MovementRecording recording, QualityLog log)
{
    public TimeGrid Grid => recording.Grid;

    public OrderedDictionary<string, double[]> Angles { get; } = [];

    /// <summary>In metres from the shoulder.</summary>
    public OrderedDictionary<string, double[]> Positions { get; } = [];

    /// <summary>Chosen from the first shoulder that is seen.</summary>
    public ShoulderForms? Forms { get; private set; }

    public ShoulderForm FormAt(int index) => Forms?.OfSamples[index] ?? ShoulderForm.Sagittal;

    /// <param name="isSingularAt">Where the angle is ill-defined.</param>
    /// <returns>Whether it was new.</returns>
    public bool Add(string angle, IReadOnlyList<string> sources,
        Func<int, double> degreesAt, Func<int, bool>? isSingularAt = null)
    {
        if (Angles.ContainsKey(angle))
        {
            return false;
        }

        Angles[angle] = [.. Grid.All.Indices.Select(degreesAt)];
        log.Inherit(angle, sources);
        if (isSingularAt is not null)
        {
            Flag(angle, KinematicsFlags.GimbalLock, isSingularAt);
        }

        return true;
    }

    /// <param name="joint">The rotation of the rule's segment in the one that it hangs from.</param>
    /// <returns>Whether it was new.</returns>
    public bool Add(AngleRule rule, IReadOnlyList<string> sources, Quat[] joint, double zeroDeg = 0)
    {
        if (rule.Segment == Segments.UpperArm && !Angles.ContainsKey(rule.Angle))
        {
            Forms ??= ShoulderForms.For(recording, joint);
        }

        bool IsSingularAt(int index) => rule.IsSingular?.Invoke(joint[index], FormAt(index)) == true;
        return Add(rule.Angle, sources, index => rule.Degrees(joint[index], FormAt(index)) - zeroDeg, IsSingularAt);
    }

    /// <param name="positionAt">Forward, outward and up.</param>
    public void AddPosition(string point, IReadOnlyList<string> sources, Func<int, Vec3> positionAt)
    {
        if (Positions.ContainsKey($"{point}_up"))
        {
            return;
        }

        var axes = Vec3.Unzip([.. Grid.All.Indices.Select(positionAt)]);
        Positions[$"{point}_forward"] = axes[0];
        Positions[$"{point}_outward"] = axes[1];
        Positions[$"{point}_up"] = axes[2];
        log.Inherit(point, sources);
    }

    public void Flag(string angle, Flag flag, Func<int, bool> holdsAt)
    {
        foreach (var run in Grid.All.Where(holdsAt))
        {
            log.FlagAngle(angle, flag, Grid.TimeOf(run.Start), Grid.TimeOf(run.End));
        }
    }
}
