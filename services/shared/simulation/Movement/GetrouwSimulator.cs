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
        var (suitSeed, calibrationSeed, person) = (random.Next(), random.Next(), new Habits(random));
        SimulatedRecording Record(string condition)
        {
            // Sensors, calibration and electrodes are the same in both conditions.
            var (script, slips) = (new MovementScript().Wait(1), new Random(calibrationSeed));
            CalibrationScripts.Getrouw(script, small ? CalibrationScripts.GetrouwsEight : Enumerable.Range(1, 26), right: false,
                holdS: small ? 1 : 3, times: small ? 1 : 3, () => Normal.Sample(slips, 0, 0.5));
            var firstTaskS = script.To(new Posture(), 1).NowS;
            var deficit = condition == "affected" ? SimulatedArm.DeficitOf(participant.Impairment) : 0;
            var (arm, muscles) = (new SimulatedArm(deficit, person, random), new ArmMuscles(deficit, person, random));
            var lifts = Tasks.Take(small ? 2 : 6).SelectMany(task => Enumerable.Repeat(task, 3))
                .Select(task => arm.Perform(script, task, FuglMeyerAims.Acted)).ToList();

            double[] resetsS = [.. script.Wait(0.5).Events.Where(row => row.OnsetS > firstTaskS)
                .SelectMany(row => new[] { row.OnsetS, row.OnsetS + row.DurationS })];
            var suit = small
                ? new SensorSuit("left", SensorSuit.ArmSegments, 100, 100, suitSeed)
                : new("left", SensorSuit.AllSegments, 200, 100, suitSeed);
            var stem = $"{participant.Site}/{participant.Id}/tasks-{condition}";
            var recording = (suit with { HasForce = !small, ResetsS = resetsS }).Record(script, studyFolder, stem);
            var amplifier = new EmgAmplifier(
                small ? 1024 : 2048, StartS: small ? firstTaskS - 1 : -2, DriftPpm: Normal.Sample(random, 0, 150));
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
