using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>The true envelopes of seven muscles. Each follows the lift with a burst as the arm rises, at its own delay.</summary>
/// <param name="deficit">As for <see cref="SimulatedArm"/>.</param>
/// <param name="person">The habits and electrodes that both conditions share.</param>
internal sealed class ArmMuscles(double deficit, Habits person, Random random)
{
    // Our own choices: the SDs of log amplitude and of delay between people, a person's conditions, and repetitions.
    private const double PersonLogSd = 0.35, ConditionLogSd = 0.08, RepetitionLogSd = 0.1;
    private const double PersonDelaySdS = 0.06, ConditionDelaySdS = 0.04, RepetitionDelaySdS = 0.04;
    private const double WaverLogSize = 0.12;

    private const double RestUv = 1.5;
    private const double LeadS = 0.05;

    // In Getrouw's flexor synergy the biceps follows the deltoid, but joins it when the synergy is acted.
    private const double BicepsDelayS = 0.3;

    // Mean envelopes, unaffected and affected, in the order of the names. The first five of the first three are Getrouw's medians.
    private static readonly Dictionary<string, (double Unaffected, double Affected)[]> MeansUv = new()
    {
        ["flexor-synergy"] = [(35, 20), (40, 22), (16, 10), (60, 35), (55, 38), (15, 15), (15, 15)],
        ["shoulder-flexion"] = [(24, 19), (24, 13), (18, 6), (35, 15), (67, 40), (8, 8), (10, 10)],
        ["shoulder-abduction"] = [(28, 16), (59, 27), (28, 14), (74, 40), (100, 42), (8, 8), (10, 10)],
        ["wrist"] = [(12, 12), (10, 10), (8, 8), (12, 12), (30, 30), (35, 24), (50, 32)],
        ["spherical-grip"] = [(25, 25), (10, 10), (8, 8), (8, 8), (10, 10), (40, 28), (45, 30)],
        ["cylinder"] = [(25, 25), (10, 10), (8, 8), (15, 15), (35, 35), (25, 20), (30, 22)],
    };

    private readonly Habits _own = new(random);

    public static IReadOnlyList<string> Names { get; } =
    [
        "biceps", "triceps_lateral", "triceps_long", "deltoid_medial", "deltoid_anterior", "flexor_carpi_radialis",
        "extensor_carpi_radialis",
    ];

    /// <summary>A muscle's mean rectified EMG in µV, at times that rise.</summary>
    public double[] EnvelopeUv(string muscle, IEnumerable<Lift> lifts, double[] timesS)
    {
        var envelope = Array.ConvertAll(timesS, _ => RestUv);
        foreach (var lift in lifts)
        {
            var trait = $"{lift.Task} {muscle}";
            var (unaffected, affected) = MeansUv[lift.Task][Names.ToList().IndexOf(muscle)];
            var stray = (PersonLogSd * person.Of(muscle)) + (ConditionLogSd * _own.Of(trait)) + Normal.Sample(random, 0, RepetitionLogSd);
            var meanUv = unaffected * Math.Pow(affected / unaffected, deficit) * Math.Exp(stray);
            var delayS = (PersonDelaySdS * person.Of($"{trait} delay")) + (ConditionDelaySdS * _own.Of($"{trait} delay"))
                + Normal.Sample(random, -LeadS, RepetitionDelaySdS);
            if (trait == "flexor-synergy biceps")
            {
                delayS += BicepsDelayS * Math.Max(0, 1 - (0.85 * deficit));
            }


            var course = Course(lift, delayS, timesS);
            var scale = (meanUv - RestUv) / course.Where((_, at) => timesS[at] >= lift.StartS && timesS[at] < lift.EndS).Average();
            for (var at = 0; at < envelope.Length; at++)
            {
                envelope[at] += scale * course[at];
            }
        }

        return envelope;
    }

    /// <summary>Holding, a burst on the way up, and a slow waver that no other muscle shares.</summary>
    private double[] Course(Lift lift, double delayS, double[] timesS)
    {
        var riseS = lift.RaisedS - lift.StartS;
        var burst = ContinuousUniform.Sample(random, 0.6, 1.4);
        var waves = Enumerable.Range(0, 4).Select(_ => (Hz: ContinuousUniform.Sample(random, 0.3, 2.5), Phase: random.NextDouble()))
            .ToArray();
        double At(double timeS)
        {
            var holding = MovementScript.MinimumJerk((timeS - lift.StartS) / riseS)
                - MovementScript.MinimumJerk((timeS - lift.LowerS) / (lift.EndS - lift.LowerS));
            var rising = Math.Pow(double.SinPi(Math.Min(1, (timeS - lift.StartS) / (1.3 * riseS))), 4);
            var waver = waves.Sum(wave => Math.Sin(Math.Tau * ((wave.Hz * timeS) + wave.Phase)));
            return (holding + (burst * rising)) * Math.Exp(WaverLogSize * waver);
        }

        return Array.ConvertAll(timesS, timeS => timeS - delayS > lift.StartS && timeS - delayS < lift.EndS ? At(timeS - delayS) : 0);
    }
}
