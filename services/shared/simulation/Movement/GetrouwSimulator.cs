using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>
/// Healthy left arms that do each task normally and then imitate the flexor synergy, with EMG on an amplifier's own clock.
/// </summary>
internal sealed class GetrouwSimulator : IProtocolSimulator
{
    private static readonly string[] Tasks =
        ["flexor-synergy", "shoulder-flexion", "shoulder-abduction", "wrist", "spherical-grip", "cylinder"];

    public string Protocol => "getrouw";

    public int PaperParticipants => 8;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var suitSeed = random.Next();
        var calibrationSeed = random.Next();
        var person = new Habits(random);
        SimulatedRecording Record(string condition)
        {
            // Sensors, calibration and electrodes are the same in both conditions.
            var script = new MovementScript().Wait(1);
            var slips = new Random(calibrationSeed);
            double SlipDeg() => Normal.Sample(slips, 0, 0.5);
            if (small)
            {
                CalibrationScripts.Getrouw(script, CalibrationScripts.GetrouwsEight, right: false, holdS: 1, times: 1, SlipDeg);
            }
            else
            {
                CalibrationScripts.Getrouw(script, Enumerable.Range(1, 26), right: false, holdS: 3, times: 3, SlipDeg);
            }

            var firstTaskS = script.To(new Posture(), 1).NowS;
            var deficit = condition == "affected" ? SimulatedArm.DeficitOf(participant.Impairment) : 0;
            var arm = new SimulatedArm(deficit, person, random);
            var muscles = new ArmMuscles(deficit, person, random);
            var lifts = Tasks.Take(small ? 2 : 6).SelectMany(task => Enumerable.Repeat(task, 3))
                .Select(task => arm.Perform(script, task, FuglMeyerAims.Acted)).ToList();

            double[] resetsS = [.. script.Wait(0.5).Events.Where(row => row.OnsetS > firstTaskS)
                .SelectMany(row => new[] { row.OnsetS, row.OnsetS + row.DurationS })];
            var suit = small
                ? new SensorSuit("left", SensorSuit.ArmSegments, GyroscopeHz: 100, AccelerometerHz: 100, suitSeed)
                : new("left", SensorSuit.AllSegments, GyroscopeHz: 200, AccelerometerHz: 100, suitSeed);
            var stem = $"{participant.Site}/{participant.Id}/tasks-{condition}";
            var recording = (suit with { HasForce = !small, ResetsS = resetsS }).Record(script, studyFolder, stem);
            var driftPpm = Normal.Sample(random, 0, 150);
            var amplifier = small
                ? new EmgAmplifier(RateHz: 1024, StartS: firstTaskS - 1, driftPpm)
                : new EmgAmplifier(RateHz: 2048, StartS: -2, driftPpm);
            var emg = amplifier.Record(
                (muscle, timesS) => muscles.EnvelopeUv(muscle, lifts, timesS), script.NowS, [0, .. resetsS], random, studyFolder,
                $"{stem}_emg");
            return recording with
            {
                Files = [.. recording.Files, emg],
                Labels = new Dictionary<string, string> { ["condition"] = condition },
            };
        }

        return [Record("unaffected"), Record("affected")];
    }
}
