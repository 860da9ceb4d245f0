using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>
/// The two angles of a pull, as a motion-capture suit exports them. An impaired arm moves through less, in more pieces and with no fixed
/// order of the joints. Training changes nothing, as in the paper.
/// </summary>
internal sealed class RozevinkSimulator : IProtocolSimulator
{
    private const double RateHz = 60;
    private const double RestS = 1;

    public string Protocol => "rozevink";

    public int PaperParticipants => 7;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var reachDeg = Normal.Sample(random, 65, 5);
        SimulatedRecording Pull(string side, string time)
        {
            var impairment = side == participant.Affected ? participant.Impairment : 0;
            var (durationS, lead) = ((1.3 + (0.7 * impairment)) * Math.Exp(Normal.Sample(random, 0, 0.15)),
                Normal.Sample(random, 0.15, 0.02 + (0.15 * impairment)));
            var (elbowDeg, shoulderDeg) =
                (reachDeg - (28 * impairment) + Normal.Sample(random, 0, 4), 14 - (9 * impairment) + Normal.Sample(random, 0, 1.2));
            var timesS = Enumerable.Range(0, (int)((durationS + (2 * RestS)) * RateHz)).Select(index => index / RateHz).ToArray();
            var shares = Array.ConvertAll(timesS, timeS => Math.Clamp((timeS - RestS) / durationS, 0, 1));
            var elbow = Array.ConvertAll(shares,
                share => 15 + (elbowDeg * MovementScript.MinimumJerk(share - (0.03 * impairment * Math.Sin(4 * Math.Tau * share)))));
            var shoulder = Array.ConvertAll(shares, share =>
                20 + (shoulderDeg
                    * (MovementScript.MinimumJerk((share + lead) / 0.55) - (0.3 * MovementScript.MinimumJerk((share - 0.65) / 0.35))))
                + (1.5 * impairment * Math.Sin(3 * Math.Tau * share)));
            double[] Measured(double[] angle) => Array.ConvertAll(angle, value => value + Normal.Sample(random, 0, 0.03));

            var stem = $"{participant.Site}/{participant.Id}/pull-{side}-{time}";
            var path = Path.Combine(studyFolder, stem);
            TextTableFile.WriteColumns($"{path}.csv", ("time", timesS, 5), ("shoulder_abduction", Measured(shoulder), 3),
                ("elbow_flexion", Measured(elbow), 3));
            TextTableFile.WriteColumns($"{path}_truth.csv", ("time_s", timesS, 5), ("shoulder_abduction", shoulder, 3),
                ("elbow_flexion", elbow, 3));
            SimulatedFile file = new($"{stem}.csv", [new("angle", null, ["shoulder_abduction", "elbow_flexion"], "deg")]);
            return new(stem.Replace('/', '-'), side, null, [file]) { Labels = new Dictionary<string, string> { ["time"] = time } };
        }

        return [Pull("left", "pre"), Pull("right", "pre"), Pull("left", "post"), Pull("right", "post")];
    }
}
