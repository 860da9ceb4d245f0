namespace Biomech.Simulation.Movement;

/// <summary>Four Fugl-Meyer items with each arm.</summary>
internal sealed class BhagubaiFmaSimulator : IProtocolSimulator
{
    private static readonly string[] Tasks = ["flexor-synergy", "shoulder-flexion", "shoulder-abduction", "wrist"];

    // One repetition cannot show the thesis's few degrees at the elbow. In a small study, as when Getrouw's participants acted the
    // synergy, the elbow bends markedly and the arm falls short, but it does not stray sideways and the wrist is spared.
    private static readonly Dictionary<string, Aim[]> Pronounced = FuglMeyerAims.AfterStroke.ToDictionary(
        task => task.Key,
        task => Array.ConvertAll(task.Value, aim => (task.Key, aim.Dof) switch
        {
            ("shoulder-flexion" or "shoulder-abduction", Dof.Elbow) => aim with { Affected = 50 },
            ("shoulder-abduction", Dof.ArmSideways) => aim with { Affected = 65 },
            (_, Dof.ArmOutward or Dof.WristFlexion) => aim with { Affected = aim.Unaffected },
            _ => aim,
        }));

    public string Protocol => "bhagubai-fma";

    public int PaperParticipants => 10;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var person = new Habits(random);
        SimulatedRecording Record(string side)
        {
            var script = new MovementScript().Wait(1);
            var arm = SimulatedArm.AfterStroke(participant, side, person, random);
            var items = Enumerable.Range(1, 10).Where(item => !small || item is not (3 or 4));
            CalibrationScripts.Bhagubai(script, items, holdS: small ? 1 : 5);
            foreach (var task in Tasks.SelectMany(task => Enumerable.Repeat(task, small ? 1 : 3)))
            {
                arm.Perform(script, task, small ? Pronounced : FuglMeyerAims.AfterStroke);
            }

            var suit = small
                ? new SensorSuit(side, SensorSuit.ArmSegments, GyroscopeHz: 50, AccelerometerHz: 50, random.Next())
                : new(side, SensorSuit.AllSegments, GyroscopeHz: 200, AccelerometerHz: 100, random.Next());
            return suit.Record(script, studyFolder, $"{participant.Site}/{participant.Id}/fma-{side}");
        }

        return [Record("left"), Record("right")];
    }
}
