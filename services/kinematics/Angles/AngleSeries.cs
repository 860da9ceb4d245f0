using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>A recording's angles and positions as they are found, each with the doubts of what it was made from.</summary>
internal sealed class AngleSeries(TimeGrid grid, QualityLog log)
{
    public TimeGrid Grid => grid;

    public OrderedDictionary<string, double[]> Angles { get; } = [];

    /// <summary>In metres from the shoulder.</summary>
    public OrderedDictionary<string, double[]> Positions { get; } = [];

    /// <summary>Keeps an angle of that name that is already there.</summary>
    public bool Add(string angle, IReadOnlyList<string> sources, Func<int, double> valueAt)
    {
        if (Angles.ContainsKey(angle))
        {
            return false;
        }

        var values = Angles[angle] = new double[grid.Length];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = valueAt(index);
        }

        log.Inherit(angle, sources);
        return true;
    }

    /// <summary>Adds an angle that is flagged wherever it is ill-defined.</summary>
    public void Add(string angle, IReadOnlyList<string> sources, Func<int, double> valueAt, Func<int, bool> isSingularAt)
    {
        if (Add(angle, sources, valueAt))
        {
            Flag(angle, KinematicsFlags.GimbalLock, isSingularAt);
        }
    }

    /// <param name="positionAt">Forward, outward and up.</param>
    public void AddPosition(string point, IReadOnlyList<string> sources, Func<int, Vec3> positionAt)
    {
        if (!Positions.ContainsKey($"{point}_up"))
        {
            var axes = Vec3.Unzip([.. grid.All.Indices.Select(positionAt)]);
            (Positions[$"{point}_forward"], Positions[$"{point}_outward"], Positions[$"{point}_up"]) = (axes[0], axes[1], axes[2]);
            log.Inherit(point, sources);
        }
    }

    public void Flag(string angle, string flag, Func<int, bool> holdsAt) => log.Details.Doubts.Add(grid.All.Where(holdsAt)
        .Select(run => new AngleDoubt { Angle = angle, Flag = flag, StartS = grid.TimeOf(run.Start), EndS = grid.TimeOf(run.End) }));

    /// <summary>Shoulder flexion and abduction, each sample in its own form.</summary>
    /// <param name="armAt">The unit vector from shoulder to elbow: x forward, y outward, z up.</param>
    public void AddArmDirection(IReadOnlyList<string> sources, ShoulderForm[] forms, Func<int, Vec3> armAt)
    {
        var arm = grid.All.Indices.Select(armAt).ToArray();
        var angles = arm.Zip(forms, JointAngles.ArmDirection).ToArray();
        bool IsSingular(int at, ShoulderForm fullCircle, double across) => forms[at] == ShoulderForm.OutOfPlane
            ? arm[at].Z > 0
            : (forms[at] == fullCircle || forms[at] == ShoulderForm.Projected) && double.Hypot(across, arm[at].Z) < JointAngles.LeastLever;

        Add(ArmAngles.ShoulderFlexion, sources, at => angles[at].Flexion, at => IsSingular(at, ShoulderForm.Sagittal, arm[at].X));
        Add(ArmAngles.ShoulderAbduction, sources, at => angles[at].Abduction, at => IsSingular(at, ShoulderForm.Frontal, arm[at].Y));
        Add(ArmAngles.ShoulderElevation, sources, at => arm[at].DegreesTo(-Vec3.UnitZ));
    }
}
