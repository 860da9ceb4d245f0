using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>
/// Blocks placed on four targets with each arm, at about the means of Bhagubai (2019, Appendix B). An impaired arm reaches with a bent
/// elbow and more help from the trunk. A heavier block adds to that help, and a smaller one closes the fingers further.
/// </summary>
internal sealed class BhagubaiBlocksSimulator : IProtocolSimulator
{
    // Beyond this the arm would point above the shoulder, where the protocol's angles fold back.
    private const double HighestReachDeg = 86;

    private static readonly Block[] Blocks =
    [
        new("BL", 0.108, IsSmall: false), new("BH", 1.008, IsSmall: false), new("SH", 0.106, IsSmall: true),
        new("BW", 0.49, IsSmall: false), new("SL", 0.006, IsSmall: true), new("SW", 0.02, IsSmall: true),
    ];

    private static readonly Posture OnTheTable = Posture.Of((ArmForward, 10), (ArmOutward, 10), (Elbow, 80), (Pronation, 80), (Thumb, -40));

    private static readonly Aim[] Grasping =
        [new(ArmForward, 47, 35), new(ArmOutward, 22, 25), new(Elbow, 67, 76), new(Pronation, 64, 62), new(WristFlexion, -2, -14)];

    // By target, with a weightless block. The thesis's flexion is an angle out of the frontal plane, and so less than ArmForward.
    private static readonly Aim[][] Placing =
    [
        [
            new(ArmForward, 65, 51), new(ArmOutward, 16, 30), new(Elbow, 23, 47), new(Pronation, 62, 64), new(WristFlexion, -20, -29),
            new(TrunkFlexion, 8.9, 10), new(TrunkLateral, -5, -6.5), new(TrunkRotation, -10.4, -10.4),
        ],
        [
            new(ArmForward, 59, 37), new(ArmOutward, 42, 46), new(Elbow, 20, 43), new(Pronation, 74, 62), new(WristFlexion, -20, -34),
            new(TrunkFlexion, 3.5, 5), new(TrunkLateral, 4, 6.5), new(TrunkRotation, 3.5, 7),
        ],
        [
            new(ArmForward, 76, 71), new(ArmOutward, 24, 35), new(Elbow, 18, 47), new(Pronation, 72, 62), new(WristFlexion, -7, -29),
            new(TrunkFlexion, 7, 6.5), new(TrunkLateral, -8.5, -11), new(TrunkRotation, -10.5, -10.5),
        ],
        [
            new(ArmForward, 70, 65), new(ArmOutward, 43, 52), new(Elbow, 14, 46), new(Pronation, 85, 73), new(WristFlexion, -22, -41),
            new(TrunkFlexion, 5, 6.5), new(TrunkLateral, 6, 7), new(TrunkRotation, 6, 13),
        ],
    ];

    public string Protocol => "bhagubai-blocks";

    public int PaperParticipants => 10;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var person = new Habits(random);
        SimulatedRecording Record(string side)
        {
            var script = new MovementScript().Wait(1);
            var arm = SimulatedArm.AfterStroke(participant, side, person, random);
            var holdS = small ? 1 : 5;
            var items = Enumerable.Range(1, 8).Where(item => !small || item is not (3 or 4));
            CalibrationScripts.Bhagubai(script, items, holdS);
            var blocks = Blocks[..(small ? 3 : 6)];
            random.Shuffle(blocks);
            foreach (var (position, block) in blocks.Index())
            {
                if (!small || position == 0)
                {
                    CalibrationScripts.Bhagubai(script, [9, 10], holdS);
                }

                script.To(OnTheTable, 1.2);
                var handled = participant.HasEffects ? block : Blocks[0];
                foreach (var target in small ? [1, 4] : Enumerable.Range(1, 4).SelectMany(target => Enumerable.Repeat(target, 3)))
                {
                    script.Event($"target-{target}", () => Place(script, arm, handled, target), block.Name);
                }
            }

            var suit = small
                ? new SensorSuit(side, [.. SensorSuit.ArmSegments, "index"], GyroscopeHz: 50, AccelerometerHz: 50, random.Next())
                : new(side, SensorSuit.AllSegments, GyroscopeHz: 200, AccelerometerHz: 100, random.Next());
            return (suit with { HasForce = true, IsReaching = true })
                .Record(script, studyFolder, $"{participant.Site}/{participant.Id}/blocks-{side}");
        }

        return [Record("left"), Record("right")];
    }

    private static void Place(MovementScript script, SimulatedArm arm, Block block, int target)
    {
        Aim Loaded(Aim aim) => aim.Dof switch
        {
            TrunkFlexion => new(aim.Dof, aim.Unaffected + (2.5 * block.Kg), aim.Affected + (5.5 * block.Kg)),
            TrunkRotation when aim.Affected > 0 => new(aim.Dof, aim.Unaffected + (1.2 * block.Kg), aim.Affected + (6.5 * block.Kg)),
            _ => aim,
        };

        var grasp = arm.Reach("grasp", [.. Grasping, block.IsSmall ? new(Fingers, 85, 84) : new(Fingers, 53, 67), new(Thumb, 67, 50)]);
        var placing = arm.Reach($"target-{target}", Array.ConvertAll(Placing[target - 1], Loaded));
        var gripN = 2 + (8 * block.Kg);
        var held = placing.With(
            (ArmForward, Math.Min(placing[ArmForward], HighestReachDeg)), (Fingers, grasp[Fingers]), (Thumb, grasp[Thumb]), (GripN, gripN));
        script.Wait(0.5).To(grasp, 0.7).To(grasp.With((GripN, gripN)), 0.2).To(held, arm.NextMoveS(), arm.Hesitation)
            .To(held.With((GripN, 0)), 0.2).To(OnTheTable, arm.NextMoveS()).Wait(0.5);
    }

    private sealed record Block(string Name, double Kg, bool IsSmall);
}
