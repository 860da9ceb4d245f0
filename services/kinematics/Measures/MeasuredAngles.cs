using Biomech.Contracts.Vocabulary;

namespace Biomech.Kinematics.Measures;

/// <summary>Which of a recording's angles are measured in a trial. A task's own list wins over the defaults.</summary>
/// <param name="givenAngles">The ready-made angles, which are measured whatever their names.</param>
internal sealed class MeasuredAngles(IEnumerable<string> givenAngles)
{
    private static readonly string[] ClinicalAngles =
    [
        ArmAngles.TrunkFlexion,
        ArmAngles.ShoulderFlexion,
        ArmAngles.ShoulderAbduction,
        ArmAngles.ShoulderElevation,
        ArmAngles.ShoulderRotation,
        ArmAngles.ElbowFlexion,
        ArmAngles.ForearmPronation,
        ArmAngles.WristFlexion,
        ArmAngles.ThumbFlexion,
        ArmAngles.IndexFlexion,
        ArmAngles.MiddleFlexion,
    ];

    // Without these, the clinical angles are the eight by which Bhagubai (2019) describes a posture.
    private static readonly string[] NotOfAPosture =
        [ArmAngles.TrunkFlexion, ArmAngles.ShoulderElevation, ArmAngles.ShoulderRotation];

    /// <summary>Those whose range and peak are taken.</summary>
    public List<string> OverMovement(TrialMovement movement)
    {
        var angles = movement.Task.Angles.Count > 0 ? movement.Task.Angles : ClinicalAngles.Concat(givenAngles);
        return [.. angles.Distinct().Where(movement.Has)];
    }

    /// <summary>Those that are read at a hold, a grasp or a placing.</summary>
    public List<string> OfPosture(TrialMovement movement)
    {
        var angles = OverMovement(movement);
        if (movement.Task.Angles.Count == 0)
        {
            angles.RemoveAll(NotOfAPosture.Contains);
        }

        return [.. angles.Union(movement.Task.TargetsDeg.Keys.Where(movement.Has))];
    }
}
