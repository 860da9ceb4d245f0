namespace Biomech.Simulation.Synergies;

/// <summary>One arm in one condition: the sets that it performs.</summary>
public sealed class UrraArm(SimulatedParticipant person, string side, bool hasMirror)
{
    /// <summary>Of one person: two arms in two conditions.</summary>
    public const int RecordingCount = 4;

    /// <summary>From proximal to distal.</summary>
    public static readonly string[] Muscles =
    [
        "trapezius_upper", "infraspinatus", "pectoralis_major", "deltoid_anterior", "deltoid_medial", "triceps_long", "biceps",
        "brachioradialis",
    ];

    public static readonly (string Name, string Outward, string Back, double DurationS)[] Sets =
    [
        ("abduction-set", "shoulder-abduction", "shoulder-adduction", 1.45),
        ("elbow-set", "elbow-flexion", "elbow-extension", 1.2),
        ("rotation-set", "external-rotation", "internal-rotation", 1.3),
    ];

    private double Impairment => side == person.Affected ? person.Impairment : 0;

    public Random Chance { get; } = StreamOf(person, (side == "left" ? 0 : 1) + (hasMirror ? 2 : 0));

    public List<Stroke> Strokes { get; } = [];

    public List<Move> Moves { get; } = [];

    public List<(double OnsetS, double DurationS, string TrialType)> Events { get; } = [];

    public double ClockS { get; private set; }

    /// <summary>
    /// One of a person's independent streams. Adding a constant to the seed would not do: <see cref="Random"/> is linear in its seed,
    /// so two arms would differ by the same amounts in everyone, which a paired test takes for an effect.
    /// </summary>
    public static Random StreamOf(SimulatedParticipant person, int number)
    {
        var seeds = new Random(person.Seed);
        return new(Enumerable.Range(0, number + 1).Select(_ => seeds.Next()).ToArray()[number]);
    }

    public void Perform(int set, int repetitions)
    {
        var (name, outward, back, typicalS) = Sets[set];
        var (home, away) = Postures(name);
        var cueS = person.Affected == "" ? 2.15 : 2.3;
        if (home != default || Moves is [.., { Target.ForearmPitch: > 0 }])
        {
            Moves.Add(new Move(ClockS, 1, home));
            ClockS += 1.5;
        }

        var startS = ClockS;
        var pace = (1 + (0.3 * Impairment)) * (0.96 + (0.08 * Chance.NextDouble()));
        var synergies = Array.ConvertAll([outward, back], task => UrraSynergies.Of(person, side, hasMirror, task, Chance));
        ClockS += 1;
        for (var stroke = 0; stroke < 2 * repetitions; stroke++)
        {
            var durationS = typicalS * pace * (0.92 + (0.16 * Chance.NextDouble()));
            var effort = (1 - (0.25 * Math.Exp(-stroke / 6.0))) * (1 - (0.3 * Impairment));
            var isOutward = stroke % 2 == 0;
            Strokes.Add(new Stroke(isOutward ? outward : back, ClockS, durationS, effort, synergies[stroke % 2]));
            var target = isOutward ? home.Towards(away, 0.96 + (0.08 * Chance.NextDouble())) : home;
            Moves.Add(new Move(ClockS, durationS, target, (hasMirror ? 0.4 : 0.6) * Impairment));
            ClockS += cueS;
        }

        Events.Add((startS, ClockS - startS, name));
        ClockS += 0.5;
    }

    private (Posture Home, Posture Away) Postures(string set)
    {
        var reach = (1 - (0.25 * Impairment)) * (0.96 + (0.08 * Chance.NextDouble()));
        var compensation = 1 + (2 * Chance.NextDouble()) + (12 * Impairment);
        return set switch
        {
            "abduction-set" => (default, new(Abduction: 90 * reach, Lean: compensation)),
            "elbow-set" => (default, new(Flexion: compensation, ForearmPitch: (90 * reach) + compensation)),
            _ => (new(ForearmPitch: 90), new(Flexion: -compensation, ForearmPitch: 90, Rotation: 60 * reach)),
        };
    }
}
