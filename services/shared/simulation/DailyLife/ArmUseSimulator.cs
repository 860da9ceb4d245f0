using Biomech.Simulation.Movement;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Biomech.Simulation.DailyLife;

/// <summary>
/// Both wrists of patients and of as many controls, before and after therapy, as ActiGraph files. A paretic arm takes part less often and
/// moves less far, and therapy gives part of that back. The wrists start apart, and some people leave the sensors on a table for a while.
/// The southern site's devices sleep when still, and its left ones sample faster.
/// </summary>
public sealed class ArmUseSimulator : IProtocolSimulator
{
    private const int SecondsPerHour = 3600;
    private const double SmallHours = 3;
    private const double DeficitAfterTherapy = 0.55;
    private const int LatestStartS = 240;
    private const int OffTheWristS = 100 * 60;

    private static readonly SimulatedSignal Acceleration =
        new("acc", "forearm", ["Accelerometer X", "Accelerometer Y", "Accelerometer Z"]);

    /// <summary>How long the sensors are worn at each visit, unless the study is small.</summary>
    public double Hours { get; init; } = 24;

    public IReadOnlyList<string> Visits { get; init; } = ["pre", "post"];

    public string Protocol => "arm-use";

    /// <summary>Fewer than the 48 patients of Bailey et al. (2015), whose files would take gigabytes.</summary>
    public int PaperParticipants => 8;

    public int ControlsFor(int patients, bool small) => patients;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var person = new Habits(random);
        return [.. Visits.SelectMany(time => Visit(participant, time, person, random, studyFolder, small))];
    }

    private List<SimulatedRecording> Visit(
        SimulatedParticipant participant, string time, Habits person, Random random, string studyFolder, bool small)
    {
        var routine = RoutineOf(participant, time, person, random);
        var startOfDayS = random.Next(9 * SecondsPerHour, 15 * SecondsPerHour);
        var durationS = (int)((small ? SmallHours : Hours) * SecondsPerHour);
        var offFromS = random.Next(SecondsPerHour / 2, SecondsPerHour);
        var offTheWrist = person.Of("forgetful") > 0.5 ? (offFromS, offFromS + OffTheWristS) : default;
        var bouts = routine.Plan(startOfDayS, durationS, offTheWrist, random);

        var stem = $"{participant.Site}/{participant.Id}/wear-{time}";
        var weakerSide = participant.Affected == "right" ? "right" : "left";
        var lateS = random.Next(LatestStartS);
        var isSouth = participant.Site == "south";
        var effortsG = new Dictionary<bool, double[]>();
        SimulatedRecording Record(string side, WristDevice device)
        {
            var isWeaker = side == weakerSide;
            var wrist = new SimulatedWrist(isWeaker, isWeaker ? routine.WeakerReach : 1, random);
            var path = $"{stem}-{side}.gt3x";
            effortsG[isWeaker] = device.Record(Path.Combine(studyFolder, path), wrist, bouts, startOfDayS, random);
            return new SimulatedRecording($"{stem.Replace('/', '-')}-{side}", side, null, [new SimulatedFile(path, [Acceleration])])
            {
                Labels = new Dictionary<string, string> { ["time"] = time },
                Analysis = $"{{kinematics: {{arm_use: {{forearm_axis: y{(small ? ", min_wear_h: 1" : "")}}}}}}}",
            };
        }

        List<SimulatedRecording> recordings =
            [Record("left", new(isSouth ? 50 : 30, LateS: 0, isSouth)), Record("right", new(30, lateS, isSouth))];
        var medianLogRatio = MedianLogRatio(effortsG[true][lateS..], effortsG[false][lateS..]);
        WriteTruth(Path.Combine(studyFolder, $"{stem}_truth.csv"), bouts, lateS, medianLogRatio);
        return recordings;
    }

    /// <summary>Without effects nobody has a dominant hand either, which would set the controls' ratios apart.</summary>
    private static Routine RoutineOf(SimulatedParticipant participant, string time, Habits person, Random random)
    {
        double Varying(string habit, double betweenPeople) =>
            Math.Exp((betweenPeople * person.Of(habit)) + Normal.Sample(random, 0, betweenPeople / 3));
        var deficit = participant.Impairment * (time == "post" ? DeficitAfterTherapy : 1);
        var dominance = participant.HasEffects ? 0.05 : 0;
        return new Routine(
            ActiveShare: Math.Min(0.8, 0.55 * (1 - (0.3 * deficit)) * Varying("activity", 0.15)),
            StrongerAloneShare: (0.12 * Varying("stronger alone", 0.25)) + dominance + (0.27 * deficit),
            WeakerAloneShare: 0.12 * Varying("weaker alone", 0.25) * (1 - (0.8 * deficit)),
            WeakerReach: (1 - dominance) * (1 - (0.45 * deficit)) * Varying("reach", 0.06),
            Vigour: Varying("vigour", 0.12));
    }

    /// <summary>Of the hands' accelerations, over the seconds in which either moves. Infinite if one mostly moves alone.</summary>
    private static double MedianLogRatio(double[] weakerG, double[] strongerG) =>
        weakerG.Zip(strongerG, (weaker, stronger) => Math.Log(weaker / stronger)).Where(ratio => !double.IsNaN(ratio)).Median();

    /// <summary>Over the time that both sensors record.</summary>
    private static void WriteTruth(string path, List<Bout> bouts, int fromS, double medianLogRatio)
    {
        int SecondsOf(Bout bout) => Math.Max(0, bout.EndS - Math.Max(bout.StartS, fromS));
        double HoursOf(Func<Bout, bool> holds) => (double)bouts.Where(holds).Sum(SecondsOf) / SecondsPerHour;
        TextTableFile.WriteColumns(
            path,
            ("worn_h", [HoursOf(bout => bout.Doing != Doing.OffTheWrist)], 4),
            ("weaker_moves_h", [HoursOf(bout => bout.UsesWeaker)], 4),
            ("stronger_moves_h", [HoursOf(bout => bout.UsesStronger)], 4),
            ("both_move_h", [HoursOf(bout => bout.UsesWeaker && bout.UsesStronger)], 4),
            ("weaker_handles_h", [HoursOf(bout => bout.UsesWeaker && bout.Doing == Doing.Handling)], 4),
            ("stronger_handles_h", [HoursOf(bout => bout.UsesStronger && bout.Doing == Doing.Handling)], 4),
            ("median_log_ratio", [medianLogRatio], 4));
    }
}
