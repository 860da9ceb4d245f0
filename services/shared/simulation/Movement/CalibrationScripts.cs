using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>The two theses' calibrations, acted out as they describe them.</summary>
public static class CalibrationScripts
{
    private static readonly Posture Hanging = new();
    private static readonly Posture ThumbUp = Posture.Of((Elbow, 90));
    private static readonly Posture PalmDown = ThumbUp.With((Pronation, 90));
    private static readonly Posture PalmUp = ThumbUp.With((Pronation, -90));
    private static readonly Posture Abducted = ThumbUp.With((ArmSideways, 90));
    private static readonly Posture Flexed = ThumbUp.With((ArmForward, 90));

    public static IReadOnlyList<int> GetrouwsEight { get; } = [6, 7, 9, 11, 12, 19, 24, 25];

    public static void Bhagubai(MovementScript script, IEnumerable<int> items, double holdS)
    {
        foreach (var (item, type) in items.Select(item => (item, $"calibration-{item}")))
        {
            _ = item switch
            {
                1 or 4 or 5 => script.Pose(type, PalmDown, holdS),
                2 or 3 or 7 => script.Pose(type, ThumbUp, holdS),
                6 => script.Swing(type, ThumbUp.With((Pronation, -70)), Pronation, 140, times: 1),
                8 => script.Pose(type, Abducted, holdS),
                9 => script.Pose(type, Hanging, holdS),
                _ => script.Swing(type, Hanging, TrunkFlexion, 35, times: 1),
            };
        }
    }

    /// <param name="right">Trunk movements go to the left whichever arm is measured, but a posture counts them towards that arm.</param>
    /// <param name="slipDeg">How far each act is from what was asked.</param>
    public static void Getrouw(MovementScript script, IEnumerable<int> items, bool right, double holdS, int times, Func<double> slipDeg)
    {
        var leftward = right ? -1 : 1;
        foreach (var (item, type) in items.Select(item => (item, $"calibration-{item}")))
        {
            MovementScript Pose(Posture posture) => script.Pose(
                type, posture.With((Elbow, posture[Elbow] + slipDeg()), (Pronation, posture[Pronation] + slipDeg()),
                    (TrunkFlexion, posture[TrunkFlexion] + slipDeg())), holdS);
            MovementScript Swing(Posture start, Dof dof, double byDeg) =>
                script.Swing(type, start.With((Pronation, start[Pronation] + slipDeg()), (ArmInternal, slipDeg())), dof, byDeg, times);

            _ = item switch
            {
                1 or 5 or 14 => Pose(PalmDown),
                2 => Swing(PalmDown, Fingers, 70),
                3 or 6 or 13 or 15 => Pose(ThumbUp),
                4 => Swing(ThumbUp, Thumb, 45),
                7 => Pose(PalmUp),
                8 => Swing(PalmDown, WristFlexion, 55),
                9 => Swing(ThumbUp, Pronation, 75),
                10 => Swing(ThumbUp.With((Elbow, 30)), Elbow, 80),
                11 => Swing(PalmDown.With((Elbow, 30)), Elbow, 80),
                12 or 21 => Pose(Hanging),
                16 => Pose(Abducted),
                17 => Pose(Flexed),
                18 => Swing(ThumbUp, ArmSideways, 70),
                19 => Swing(ThumbUp, ArmForward, 70),
                20 => Swing(Flexed, ArmInternal, 60),
                22 => Pose(Posture.Of((TrunkFlexion, 90))),
                23 => Pose(Posture.Of((TrunkLateral, leftward * 35))),
                24 => Swing(Hanging, TrunkFlexion, 35),
                25 => Swing(Hanging, TrunkRotation, leftward * 35),
                _ => Swing(Hanging, TrunkLateral, leftward * 25),
            };
        }
    }
}
