using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>How people really hold an arm when they are asked to keep it still. The means and spreads, in degrees, are our own.</summary>
public static class RestingPostures
{
    /// <summary>Standing, with the arm clear of the hip, turned a little inwards and not quite straight.</summary>
    public static Posture Relaxed(Habits habits) => Drawn(
        habits,
        (TrunkFlexion, 0, 2), (ArmForward, 0, 4), (ArmOutward, 6, 2.5), (ArmInternal, 8, 8),
        (Elbow, 12, 5), (Pronation, 10, 10), (WristFlexion, 0, 5), (WristRadial, -3, 3));

    /// <summary>Standing, with the arm drawn into the flexor pattern that is common after a stroke.</summary>
    public static Posture Spastic(Habits habits) => Drawn(
        habits,
        (TrunkFlexion, 3, 2), (ArmForward, 0, 4), (ArmOutward, 8, 3), (ArmInternal, 25, 8),
        (Elbow, 50, 12), (Pronation, 45, 12), (WristFlexion, 25, 8), (WristRadial, -8, 4));

    /// <summary>Sitting upright, with the forearm on the thigh and the palm nearly down.</summary>
    public static Posture Seated(Habits habits) => Drawn(
        habits,
        (TrunkFlexion, 0, 3), (ArmForward, 5, 4), (ArmOutward, 8, 3), (ArmInternal, 15, 8),
        (Elbow, 70, 8), (Pronation, 60, 12), (WristFlexion, -5, 5), (WristRadial, -3, 3));

    private static Posture Drawn(Habits habits, params (Dof Dof, double MeanDeg, double SdDeg)[] angles) =>
        Posture.Of([.. angles.Select(angle => (angle.Dof, angle.MeanDeg + (angle.SdDeg * habits.Of($"rest {angle.Dof}"))))]);
}
