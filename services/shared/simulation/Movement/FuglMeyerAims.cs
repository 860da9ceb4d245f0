using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>The posture that is held in each task. The wrist task also has the two ends of its swing.</summary>
public static class FuglMeyerAims
{
    public const string WristFlexed = "wrist-flexed";
    public const string WristExtended = "wrist-extended";

    /// <summary>
    /// The means of Bhagubai (2019, Table A.1), with the two fingers averaged. The thesis's pronation has no fixed zero, so only its
    /// differences are kept. Trunk and humeral rotation are our own.
    /// </summary>
    public static IReadOnlyDictionary<string, Aim[]> AfterStroke { get; } = new Dictionary<string, Aim[]>
    {
        ["flexor-synergy"] =
        [
            new(ArmSideways, 102, 92), new(ArmForward, 25, 26), new(ArmInternal, -45, -35), new(Elbow, 121, 118), new(Pronation, -75, -60),
            new(WristFlexion, 24, 29), new(Fingers, 21, 35), new(Thumb, -49, -53), new(TrunkLateral, -1, -5),
        ],
        ["shoulder-flexion"] =
        [
            new(ArmForward, 88, 81), new(ArmOutward, 13, 27), new(Elbow, 4, 8), new(Pronation, -6, -28), new(WristFlexion, 4, -18),
            new(Fingers, -1, 14), new(Thumb, -29, -50), new(TrunkFlexion, -1, -4),
        ],
        ["shoulder-abduction"] =
        [
            new(ArmSideways, 97, 80), new(ArmForward, 15, 14), new(Elbow, 2, 6), new(Pronation, -10, -15), new(WristFlexion, -6, -31),
            new(Fingers, 3, 12), new(Thumb, -50, -59), new(TrunkLateral, -1, -6),
        ],
        ["wrist"] =
        [
            new(ArmForward, 65, 56), new(ArmOutward, 15, 31), new(Elbow, -1, 7), new(Pronation, 62, 42), new(Fingers, 21, 52),
            new(Thumb, -18, -25),
        ],
        [WristFlexed] = [new(WristFlexion, 43.5, 30.4)],
        [WristExtended] = [new(WristFlexion, -72.5, -65.2)],
    };

    /// <summary>
    /// Healthy people who act the flexor synergy. The first three tasks have Getrouw's median peaks, but for the 31° of abduction in
    /// plain flexion, which the thesis's angle sequence is likely to have caused. The others follow its instructions.
    /// </summary>
    public static IReadOnlyDictionary<string, Aim[]> Acted { get; } = new Dictionary<string, Aim[]>
    {
        ["flexor-synergy"] =
        [
            new(ArmSideways, 110, 73), new(ArmForward, 25, 25), new(ArmInternal, -45, -35), new(Elbow, 125, 88), new(Pronation, -38, -31),
            new(WristFlexion, 20, 20), new(Fingers, 30, 55), new(Thumb, -20, -5),
        ],
        ["shoulder-flexion"] =
        [
            new(ArmForward, 83, 59), new(ArmOutward, 14, 14), new(Elbow, 8, 56), new(Pronation, 3, 3), new(WristFlexion, 3, 12),
            new(Fingers, 8, 40), new(Thumb, -8, 3),
        ],
        ["shoulder-abduction"] =
        [
            new(ArmSideways, 91, 70), new(ArmForward, 10, 10), new(Elbow, 9, 51), new(Pronation, 21, 27), new(WristFlexion, -4, 6),
            new(Fingers, 8, 40), new(Thumb, -8, 3),
        ],
        ["wrist"] = [new(ArmForward, 34, 28), new(ArmOutward, 8, 22), new(Elbow, 2, 25), new(Pronation, 80, 73), new(Fingers, 15, 40)],
        [WristFlexed] = [new(WristFlexion, 50, 35)],
        [WristExtended] = [new(WristFlexion, -50, -32)],
        ["spherical-grip"] =
        [
            new(Elbow, 90, 98), new(Pronation, 30, 37), new(WristFlexion, -8, 10), new(Fingers, 85, 92), new(Thumb, 20, 20),
            new(GripN, 12, 8),
        ],
        ["cylinder"] =
        [
            new(ArmForward, 35, 29), new(ArmOutward, 3, 18), new(Elbow, 70, 77), new(WristFlexion, -4, 13), new(Fingers, 110, 114),
            new(Thumb, 15, 15), new(GripN, 6, 4.5),
        ],
    };
}
