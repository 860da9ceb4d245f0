namespace Biomech.Simulation.Movement;

/// <summary>Four Fugl-Meyer items with each arm.</summary>
internal sealed class BhagubaiFmaSimulator : IProtocolSimulator
{
    private static readonly string[] Tasks = ["flexor-synergy", "shoulder-flexion", "shoulder-abduction", "wrist"];

    public string Protocol => "bhagubai-fma";

    public int PaperParticipants => 10;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        SimulatedRecording Record(string side)
        {
            var (script, arm) =
                (new MovementScript().Wait(1), new SimulatedArm(side == participant.Affected ? participant.Impairment : 0, random));
            CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 10).Where(item => !small || item is not (3 or 4)),
                holdS: small ? 1 : 5);
            foreach (var task in Tasks.SelectMany(task => Enumerable.Repeat(task, small ? 1 : 3)))
            {
                arm.Perform(script, task);
            }

            var suit = small
                ? new SensorSuit(side, SensorSuit.ArmSegments, 50, 50, random.Next())
                : new(side, SensorSuit.AllSegments, 200, 100, random.Next());
            return suit.Record(script, studyFolder, $"{participant.Site}/{participant.Id}/fma-{side}");
        }

        return [Record("left"), Record("right")];
    }
}
