namespace Biomech.Simulation.Synergies;

/// <summary>One arm in one condition: its synergies in each task, and the sets that it performs.</summary>
internal sealed class UrraArm(SimulatedParticipant person, string side, bool hasMirror)
{
    public const string MergedTask = "shoulder-abduction";

    /// <summary>From proximal to distal.</summary>
    public static readonly string[] Muscles =
    [
        "trapezius_upper",
        "infraspinatus",
        "pectoralis_major",
        "deltoid_anterior",
        "deltoid_medial",
        "triceps_long",
        "biceps",
        "brachioradialis",
    ];

    public static readonly (string Name, string Outward, string Back, double DurationS)[] Sets =
    [
        ("abduction-set", MergedTask, "shoulder-adduction", 1.45),
        ("elbow-set", "elbow-flexion", "elbow-extension", 1.2),
        ("rotation-set", "external-rotation", "internal-rotation", 1.3),
    ];

    // How far each muscle belongs to the late synergy rather than the early one. Muscles at 0 and 1 stay there in everyone,
    // because without them other synergies would explain the same EMG.
    private static readonly Dictionary<string, double[]> Lateness = new()
    {
        [MergedTask] = [0.8, 0.7, 1, 0.2, 0, 0.9, 0.2, 0.3],
        ["shoulder-adduction"] = [0.2, 0.3, 1, 0.2, 0, 0.8, 0.7, 0.9],
        ["elbow-flexion"] = [0.7, 0.8, 0.3, 0.2, 0.8, 1, 0, 0.1],
        ["elbow-extension"] = [0.3, 0.2, 0.7, 0.8, 0.2, 0, 1, 0.9],
        ["external-rotation"] = [0.2, 0, 1, 0.8, 0.2, 0.3, 0.7, 0.8],
        ["internal-rotation"] = [0.8, 1, 0, 0.2, 0.8, 0.7, 0.3, 0.2],
    };

    private double Impairment => side == person.Affected ? person.Impairment : 0;

    public Random Chance { get; } = new(unchecked(person.Seed + (side == "left" ? 7919 : 104729) + (hasMirror ? 1299709 : 0)));

    public List<Stroke> Strokes { get; } = [];

    public List<Move> Moves { get; } = [];

    public List<(double OnsetS, double DurationS, string TrialType)> Events { get; } = [];

    public double ClockS { get; private set; }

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

        var (startS, pace) = (ClockS, (1 + (0.3 * Impairment)) * (0.96 + (0.08 * Chance.NextDouble())));
        var synergies = new[] { Synergies(outward), Synergies(back) };
        ClockS += 1;
        for (var stroke = 0; stroke < 2 * repetitions; stroke++)
        {
            var durationS = typicalS * pace * (0.92 + (0.16 * Chance.NextDouble()));
            var recruited = 1 - (0.25 * Math.Exp(-stroke / 6.0));
            Strokes.Add(
                new Stroke(stroke % 2 == 0 ? outward : back, ClockS, durationS, recruited * (1 - (0.3 * Impairment)), synergies[stroke % 2])
            );
            var target = stroke % 2 == 0 ? home.Towards(away, 0.96 + (0.08 * Chance.NextDouble())) : home;
            Moves.Add(new Move(ClockS, durationS, target, (hasMirror ? 0.4 : 0.6) * Impairment));
            ClockS += cueS;
        }

        Events.Add((startS, ClockS - startS, name));
        ClockS += 0.5;
    }

    private (Posture Home, Posture Away) Postures(string set)
    {
        var (reach, compensation) = (
            (1 - (0.25 * Impairment)) * (0.96 + (0.08 * Chance.NextDouble())),
            1 + (2 * Chance.NextDouble()) + (12 * Impairment));
        return set switch
        {
            "abduction-set" => (default, new(Abduction: 90 * reach, Lean: compensation)),
            "elbow-set" => (default, new(Flexion: compensation, ForearmPitch: (90 * reach) + compensation)),
            _ => (new(ForearmPitch: 90), new(Flexion: -compensation, ForearmPitch: 90, Rotation: 60 * reach)),
        };
    }

    private PlantedSynergy[] Synergies(string task)
    {
        // A person's habits hold for both arms, and an arm's for both conditions.
        var number = Lateness.Keys.ToList().IndexOf(task);
        var habits = new Random(unchecked(person.Seed + (31 * number)));
        var own = new Random(unchecked(person.Seed + (31 * number) + (side == "left" ? 15485863 : 32452843)));
        static double Around(Random random, double reach) => reach * ((2 * random.NextDouble()) - 1);
        double Drifted(double usual)
        {
            var healthy = Math.Clamp(usual + Around(habits, 0.3) + Around(own, 0.25) + Around(Chance, 0.03), 0, 1);
            return own.NextDouble() < 0.35 * Impairment ? 1 - healthy : healthy;
        }

        double[] late = [.. Lateness[task].Select(usual => usual is 0 or 1 ? usual : Drifted(usual))];
        if (task == MergedTask && Impairment > 0)
        {
            return [new PlantedSynergy([.. late.Select(_ => 1.0)], 0.5, 0.2)];
        }

        var isWeaker = person.HasEffects && side == (person.Affected == "" ? "left" : person.Affected);
        var blur = isWeaker ? (hasMirror ? 0.3 : 1) * (0.03 + (0.03 * Impairment)) : 0;
        PlantedSynergy Burst(double[] weights, double centre) =>
            new(weights, centre + Around(habits, 0.02) + Around(Chance, 0.015), 0.09 + blur + Around(Chance, 0.005));
        return [Burst([.. late.Select(share => 1 - share)], 0.25), Burst(late, 0.75)];
    }
}
