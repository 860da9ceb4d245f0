using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Trial;

/// <param name="RangeDeg">How far the affected elbow truly bends on that day.</param>
public sealed record TrialVisit(string Time, double RangeDeg, int FuglMeyer);

/// <param name="Affected"><c>left</c> or <c>right</c>; empty for a healthy control, who has no group and no visits.</param>
/// <param name="SoundRangeDeg">Of a patient's unaffected elbow, or of a control's.</param>
public sealed record TrialPerson(
    string Id, string Site, string Affected, string Group, int Age, double SoundRangeDeg, IReadOnlyList<TrialVisit> Visits);

/// <summary>
/// The people of a randomised trial of robot training against usual care, at three sites and three visits. Sites, people and days each
/// have their own offset. Those who did badly at their last visit drop out more often, so that those who stay are a flattering sample.
/// </summary>
public static class TrialCohort
{
    public const int UsualPatients = 48;

    public static readonly IReadOnlyList<string> Sites = ["north", "south", "east"];

    /// <summary>What usual care gains at each visit, and what the robot adds to it.</summary>
    public static readonly IReadOnlyList<(string Time, double RecoveryDeg, double EffectDeg)> Visits =
        [("pre", 0, 0), ("post", 6, 10), ("follow-up", 8, 7)];

    /// <summary>A Fugl-Meyer point is worth this much of the elbow's range, so the planted effects are 4 and 2.8 points.</summary>
    public const double DegPerFuglMeyerPoint = 2.5;

    private const double PatientRangeDeg = 65, HealthyRangeDeg = 115;
    private const double SiteSdDeg = 3, PatientSdDeg = 12, HealthySdDeg = 7, RecoverySdDeg = 4, DaySdDeg = 4;
    private const double MeanFuglMeyer = 30, FuglMeyerSd = 2, HighestFuglMeyer = 66;
    private const double DropOutBelowAverage = 0.2, DropOutAboveAverage = 0.05;
    private const int PatientsPerControl = 4;

    public static List<TrialPerson> Draw(int seed, int patients = UsualPatients, bool hasEffects = true)
    {
        var random = new Random(seed);
        var offsetsDeg = Sites.Select(_ => Normal.Sample(random, 0, SiteSdDeg)).ToList();
        var people = new List<TrialPerson>();
        TrialPerson Person(string id, int index, string affected, string group, IReadOnlyList<TrialVisit> visits) => new(
            id, Sites[index % Sites.Count], affected, group, random.Next(40, 81),
            Normal.Sample(random, HealthyRangeDeg + offsetsDeg[index % Sites.Count], HealthySdDeg), visits);

        // Each site randomises in blocks of two.
        var isRobotFirst = new bool[Sites.Count];
        for (var index = 0; index < patients; index++)
        {
            var site = index % Sites.Count;
            var opensBlock = index / Sites.Count % 2 == 0;
            if (opensBlock)
            {
                isRobotFirst[site] = random.Next(2) == 0;
            }

            var isRobot = isRobotFirst[site] == opensBlock;
            var visits = VisitsOf(offsetsDeg[site], isTreated: isRobot && hasEffects, random);
            people.Add(Person($"P{index + 1:00}", index, random.Next(2) == 0 ? "left" : "right", isRobot ? "robot" : "usual", visits));
        }

        var controls = Math.Max(Sites.Count, patients / PatientsPerControl);
        people.AddRange(Enumerable.Range(0, controls).Select(index => Person($"C{index + 1:00}", index, "", "", [])));
        return people;
    }

    private static List<TrialVisit> VisitsOf(double siteOffsetDeg, bool isTreated, Random random)
    {
        var ownDeg = Normal.Sample(random, siteOffsetDeg, PatientSdDeg);
        var ownRecoveryDeg = Normal.Sample(random, 0, RecoverySdDeg);
        var visits = new List<TrialVisit>();
        foreach (var (time, recoveryDeg, effectDeg) in Visits)
        {
            var gainDeg = visits.Count == 0 ? 0 : recoveryDeg + ownRecoveryDeg + (isTreated ? effectDeg : 0);
            var rangeDeg = Normal.Sample(random, PatientRangeDeg + ownDeg + gainDeg, DaySdDeg);
            var score = Normal.Sample(random, MeanFuglMeyer + ((ownDeg + gainDeg) / DegPerFuglMeyerPoint), FuglMeyerSd);
            visits.Add(new TrialVisit(time, rangeDeg, (int)Math.Round(Math.Clamp(score, 0, HighestFuglMeyer))));
            if (random.NextDouble() < (rangeDeg < PatientRangeDeg + recoveryDeg ? DropOutBelowAverage : DropOutAboveAverage))
            {
                break;
            }
        }

        return visits;
    }
}
