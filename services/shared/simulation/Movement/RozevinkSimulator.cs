using MathNet.Numerics.Distributions;
using static Biomech.Simulation.Movement.MovementScript;

namespace Biomech.Simulation.Movement;

/// <summary>
/// The two angles of a pull, as a motion-capture suit exports them, at about the medians of Rozevink et al. (2023). An impaired arm moves
/// through less and in more pieces. Training makes both arms quicker, as those medians do, and gives the impaired one part of its range
/// back. The paper found neither change significant; here they are steady enough to be found in seven people.
/// </summary>
internal sealed class RozevinkSimulator : IProtocolSimulator
{
    private const double RateHz = 60;
    private const double RestS = 1;
    private const double DeficitAfterTraining = 0.55;
    private const double DurationAfterTraining = 0.76;
    private const double TypicalDurationS = 1.42;
    private const double NoiseDeg = 0.03;

    public string Protocol => "rozevink";

    public int PaperParticipants => 7;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var person = new Habits(random);
        SimulatedRecording Record(string side, string time)
        {
            var isTrained = time == "post" && participant.HasEffects;
            var deficit = side == participant.Affected ? SimulatedArm.DeficitOf(participant.Impairment) : 0;
            var durationS = TypicalDurationS * Math.Exp((0.35 * person.Of("pace")) + Normal.Sample(random, 0, 0.09));
            var (timesS, shoulder, elbow) = isTrained
                ? Pull(DeficitAfterTraining * deficit, DurationAfterTraining * durationS, side, person, random)
                : Pull(deficit, durationS, side, person, random);
            double[] Measured(double[] angle) => Array.ConvertAll(angle, value => value + Normal.Sample(random, 0, NoiseDeg));

            var stem = $"{participant.Site}/{participant.Id}/pull-{side}-{time}";
            var path = Path.Combine(studyFolder, stem);
            TextTableFile.WriteColumns(
                $"{path}.csv", ("time", timesS, 5), ("shoulder_abduction", Measured(shoulder), 3), ("elbow_flexion", Measured(elbow), 3));
            TextTableFile.WriteColumns(
                $"{path}_truth.csv", ("time_s", timesS, 5), ("shoulder_abduction", shoulder, 3), ("elbow_flexion", elbow, 3));
            SimulatedFile file = new($"{stem}.csv", [new("angle", null, ["shoulder_abduction", "elbow_flexion"], "deg")]);
            return new(stem.Replace('/', '-'), side, null, [file]) { Labels = new Dictionary<string, string> { ["time"] = time } };
        }

        return [Record("left", "pre"), Record("right", "pre"), Record("left", "post"), Record("right", "post")];
    }

    /// <summary>The shoulder leads, the elbow does most of the way, and the shoulder gives a little back at the end.</summary>
    private static (double[] TimesS, double[] Shoulder, double[] Elbow) Pull(
        double deficit, double durationS, string side, Habits person, Random random)
    {
        var elbowDeg = 65 - (21 * deficit) + (9 * person.Of("elbow")) + (3 * person.Of($"{side} elbow")) + Normal.Sample(random, 0, 2);
        var shoulderDeg = (14.5 - (5.5 * deficit)) * Math.Exp((0.25 * person.Of("shoulder")) + Normal.Sample(random, 0, 0.12));
        var lead = Normal.Sample(random, 0.03, 0.015 + (0.03 * deficit));
        var back = Math.Abs(Normal.Sample(random, 0.13 + (0.12 * deficit), 0.06 + (0.1 * deficit)));
        var wobbles = ContinuousUniform.Sample(random, 5, 7);
        var phase = random.NextDouble();
        double Elbow(double share) => 15 + (elbowDeg * MinimumJerk(share - (0.015 * deficit * Math.Sin(4 * Math.Tau * share))));
        double Shoulder(double share) =>
            20 + (shoulderDeg * (MinimumJerk((share + lead) / 0.33) - (back * MinimumJerk((share - 0.7) / 0.3))))
            + ((0.25 + (0.6 * deficit)) * Math.Sqrt(double.SinPi(share)) * Math.Sin(Math.Tau * ((wobbles * share) + phase)));

        var timesS = Enumerable.Range(0, (int)((durationS + (2 * RestS)) * RateHz)).Select(index => index / RateHz).ToArray();
        var shares = Array.ConvertAll(timesS, timeS => Math.Clamp((timeS - RestS) / durationS, 0, 1));
        return (timesS, Array.ConvertAll(shares, Shoulder), Array.ConvertAll(shares, Elbow));
    }
}
