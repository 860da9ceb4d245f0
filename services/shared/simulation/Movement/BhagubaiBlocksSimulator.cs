using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>
/// Blocks placed on four targets with each arm. An impaired arm reaches with a bent elbow and a leaning trunk. Where effects are planted,
/// a heavier block also adds to the lean, and a smaller one closes the fingers further.
/// </summary>
internal sealed class BhagubaiBlocksSimulator : IProtocolSimulator
{
    private static readonly (string Name, double Kg)[] Blocks =
        [("BL", 0.108), ("BH", 1.008), ("SH", 0.106), ("BW", 0.49), ("SL", 0.006), ("SW", 0.02)];
    private static readonly Posture OnTheTable = Posture.Of((ArmForward, 10), (ArmOutward, 10), (Elbow, 80), (Pronation, 80), (Thumb, -40));

    public string Protocol => "bhagubai-blocks";

    public int PaperParticipants => 10;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        SimulatedRecording Record(string side)
        {
            var (script, arm) =
                (new MovementScript().Wait(1), new SimulatedArm(side == participant.Affected ? participant.Impairment : 0, random));
            CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 8).Where(item => !small || item is not (3 or 4)), holdS: small ? 1 : 5);
            var blocks = Blocks[..(small ? 3 : 6)];
            random.Shuffle(blocks);
            foreach (var (position, block) in blocks.Index())
            {
                CalibrationScripts.Bhagubai(script, small && position > 0 ? [] : [9, 10], holdS: small ? 1 : 5);
                script.To(OnTheTable, 1.2);
                foreach (var target in small ? [1, 4] : Enumerable.Range(1, 4).SelectMany(target => Enumerable.Repeat(target, 3)))
                {
                    script.Event($"target-{target}", () => Place(script, arm, block, target, participant.Impairment > 0), block.Name);
                }
            }

            var suit = small
                ? new SensorSuit(side, [.. SensorSuit.ArmSegments, "index"], 50, 50, random.Next())
                : new(side, SensorSuit.AllSegments, 200, 100, random.Next());
            return (suit with { HasForce = true, IsReaching = true })
                .Record(script, studyFolder, $"{participant.Site}/{participant.Id}/blocks-{side}");
        }

        return [Record("left"), Record("right")];
    }

    private static void Place(MovementScript script, SimulatedArm arm, (string Name, double Kg) block, int target, bool blocksMatter)
    {
        var (isOutward, isHigh, isSmall, kg) =
            (target % 2 == 0, target > 2, blocksMatter && block.Name[0] == 'S', blocksMatter ? block.Kg : 0.3);
        var grasp = arm.Aim("grasp", (ArmForward, 20, -4), (ArmOutward, 14, 8), (Elbow, 72, 6), (Pronation, 72, 0), (WristFlexion, -18, 12),
            (Fingers, isSmall ? 85 : 50, 10), (Thumb, isSmall ? 5 : -15, 0));
        var placing = arm.Aim(
            $"target-{target}", (ArmForward, isHigh ? 80 : 60, -22), (ArmOutward, isOutward ? 48 : 16, isOutward ? 4 : 16), (Elbow, 23, 30),
            (Pronation, 70, 0), (WristFlexion, -12, 14), (TrunkFlexion, (isHigh ? 3 : 6) + (5 * kg), 7),
                (TrunkLateral, isOutward ? 3 : 0, -4),
            (TrunkRotation, isOutward ? 7 : -4, isOutward ? 16 : -5));
        var held = placing.With((Fingers, grasp[Fingers]), (Thumb, grasp[Thumb]), (GripN, 2 + (8 * block.Kg)));
        script.Wait(0.5).To(grasp, 0.7).To(grasp.With((GripN, held[GripN])), 0.2).To(held, arm.MoveS, 0.7 * arm.Impairment)
            .To(held.With((GripN, 0)), 0.2).To(OnTheTable, arm.MoveS).Wait(0.5);
    }
}
