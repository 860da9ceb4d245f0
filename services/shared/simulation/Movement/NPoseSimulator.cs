using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>
/// Both arms as a clinic records them: sensors strapped on by eye, skin that moves, steel nearby, the pose as the person can hold it in a
/// file of its own, and a trial in each further file.
/// </summary>
internal sealed class NPoseSimulator : IProtocolSimulator
{
    private const int RateHz = 100;
    private const double PoseS = 4;
    private const double GoniometerStepDeg = 5;

    // Our own choices.
    private const double CarryingAngleDeg = 10;
    private const double CarryingAngleSdDeg = 3;
    private const double SteelUt = 8;
    private const double HardIronSdUt = 2;
    private const double SeatedShare = 1 / 3.0;

    private static readonly string[] Tasks = ["flexor-synergy", "shoulder-flexion", "shoulder-abduction", "wrist"];

    public string Protocol => "n-pose";

    // No paper stands behind it. Six pairs are the fewest whose signed-rank test can reach p < 0.05.
    public int PaperParticipants => 6;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var person = new Habits(random);
        var isSeated = random.NextDouble() < SeatedShare;
        List<SimulatedRecording> RecordArm(string side)
        {
            var deficit = side == participant.Affected ? SimulatedArm.DeficitOf(participant.Impairment) : 0;
            var (arm, calibration) = ArmOf(deficit, isSeated, person, random);
            var suit = SuitOn(side, person, random);
            SimulatedRecording Record(MovementScript script, string name)
            {
                var stem = $"{participant.Site}/{participant.Id}/{side}-{name}";
                var recording = (suit with { Seed = random.Next() }).Record(script, studyFolder, stem);
                return recording with { Analysis = $"{{kinematics: {{calibration: {{{calibration}}}}}}}" };
            }

            var pose = Record(new MovementScript(arm.Rest).Pose("n-pose", arm.Rest, PoseS).Wait(1), "pose");
            List<SimulatedRecording> recordings = [pose];
            foreach (var task in Tasks.Take(small ? 2 : Tasks.Length))
            {
                for (var repetition = 1; repetition <= (small ? 1 : 3); repetition++)
                {
                    var script = new MovementScript(arm.Rest).Wait(1);
                    arm.Perform(script, task, FuglMeyerAims.AfterStroke);
                    recordings.Add(Record(script.Wait(1), $"{task}-{repetition}") with { Calibration = pose.Id });
                }
            }

            return recordings;
        }

        return [.. RecordArm("left"), .. RecordArm("right")];
    }

    /// <summary>The arm, and the settings by which a therapist would describe its pose.</summary>
    private static (SimulatedArm Arm, string Calibration) ArmOf(double deficit, bool isSeated, Habits person, Random random)
    {
        var habits = new Habits(random);
        if (isSeated)
        {
            return (new(deficit, person, random) { Rest = RestingPostures.Seated(habits) }, "posture: seated");
        }

        if (deficit == 0)
        {
            return (new(deficit, person, random) { Rest = RestingPostures.Relaxed(habits) }, "posture: relaxed");
        }

        var rest = RestingPostures.Spastic(habits);
        int Measured(Dof dof) => (int)(GoniometerStepDeg * Math.Round(rest[dof] / GoniometerStepDeg));
        var angles = $"elbow_flexion: {Measured(Elbow)}, forearm_pronation: {Measured(Pronation)}, wrist_flexion: {Measured(WristFlexion)}";
        return (new(deficit, person, random) { Rest = rest, LeastElbowDeg = rest[Elbow] / 2 }, $"posture: relaxed, pose_deg: {{{angles}}}");
    }

    private static SensorSuit SuitOn(string side, Habits person, Random random) =>
        new(side, SensorSuit.ArmSegments, RateHz, RateHz, Seed: 0)
        {
            Mountings = SensorMountings.Strapped(side, random),
            HasSkinMovement = true,
            CarryingAngleDeg = CarryingAngleDeg + (CarryingAngleSdDeg * person.Of("carrying angle")),
            Magnetometers = new Magnetometers(random.Next()) { SteelUt = SteelUt, HardIronSdUt = HardIronSdUt },
        };
}
