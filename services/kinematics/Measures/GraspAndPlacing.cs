using Biomech.Contracts.Vocabulary;

namespace Biomech.Kinematics.Measures;

/// <summary>When an object is grasped and placed. Marks win over fingertip force, and that over the angles themselves.</summary>
/// <param name="HasGrip">Whether the force gauges show a grip.</param>
internal sealed record GraspAndPlacing(Moment? Grasp, Moment? Placing, bool HasGrip)
{
    private static readonly string[] Fingers = [ArmAngles.IndexFlexion, ArmAngles.MiddleFlexion];

    public static GraspAndPlacing Of(TrialMovement movement)
    {
        if (movement.Recorded.Force is { } force && MovementMoments.Grip(force[movement.Run.Range], movement.RateHz) is { } grip)
        {
            return new(
                movement.Locate(TrialMarks.Grasp, grip.Grasp, MomentRule.Force),
                movement.Locate(TrialMarks.Placing, grip.Placing, MomentRule.Force),
                HasGrip: true);
        }

        var placing = movement.Locate(TrialMarks.Placing, PeakElevation(movement), MomentRule.Angles);
        var grasp = movement.Locate(TrialMarks.Grasp, FingersClosed(movement, placing), MomentRule.Angles);
        return new(grasp, placing, HasGrip: false);
    }

    private static int? PeakElevation(TrialMovement movement) =>
        movement.Has(ArmAngles.ShoulderElevation) ? MovementMoments.Peak(movement[ArmAngles.ShoulderElevation]) : null;

    private static int? FingersClosed(TrialMovement movement, Moment? placing)
    {
        var fingers = Fingers.Where(movement.IsComplete).Select(finger => movement[finger]).ToList();
        if (fingers.Count == 0 || placing is null)
        {
            return null;
        }

        var meanFlexionDeg = fingers[0].Select((_, index) => fingers.Average(finger => finger[index]));
        return MovementMoments.Closing([.. meanFlexionDeg], placing.Index);
    }
}
