using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>What the figures of a visit need.</summary>
internal static class DayCourses
{
    private const int BinS = 15 * Clock.Minute;

    /// <param name="recordings">The id of each arm's recording.</param>
    public static WearVisit Of(WearDays days, IEnumerable<string> recordings) => new()
    {
        BinH = (double)BinS / Clock.Hour,
        Arms = { days.Arms.Zip(recordings, (arm, id) => CourseOf(days, arm, id)) },
        Unworn = { SpansWhere(days, days.AreAllUnworn) },
        Density = days.Arms.Length == 2 ? BilateralSeconds.Of(days, days.Overall).Density() : null,
    };

    private static ArmCourse CourseOf(WearDays days, Wrist arm, string recording)
    {
        float PercentIn(IndexRun bin) => 100f * bin.Indices.Count(second => days.IsActive(arm, second)) / bin.Indices.Count(arm.IsRecorded);
        return new ArmCourse
        {
            Recording = recording,
            ActivePercent = { days.All.Cut(BinS).Select(PercentIn).Select(WithOneNaN) },
            AverageDayPercent = { AverageDay(days, arm).Select(WithOneNaN) },
            UnwornAlone = { SpansWhere(days, second => days.IsUnwornAlone(arm, second)) },
        };
    }

    /// <summary>Processors differ in the sign that they give 0/0, which would change the stored bytes.</summary>
    private static float WithOneNaN(float value) => float.IsNaN(value) ? float.NaN : value;

    private static IEnumerable<float> AverageDay(WearDays days, Wrist arm)
    {
        var counted = new int[Clock.Day / BinS];
        var active = new int[counted.Length];
        foreach (var second in days.Overall.Seconds)
        {
            var bin = second % Clock.Day / BinS;
            counted[bin]++;
            active[bin] += days.IsActive(arm, second) ? 1 : 0;
        }

        return active.Zip(counted, (part, whole) => 100f * part / whole);
    }

    private static IEnumerable<HourSpan> SpansWhere(WearDays days, Func<int, bool> holds) => days.All.Where(holds)
        .Select(run => new HourSpan { FromH = (double)run.Start / Clock.Hour, ToH = (double)run.End / Clock.Hour });
}
