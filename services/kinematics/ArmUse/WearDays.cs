using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>The wrists of one visit on one calendar, whose second 0 begins day 1, and which of their seconds count.</summary>
internal sealed class WearDays
{
    private readonly ArmUseSettings _settings;

    /// <param name="startsS">When each wrist starts, in seconds from the beginning of any one day.</param>
    public WearDays(IReadOnlyList<Wrist> wrists, IReadOnlyList<int> startsS, ArmUseSettings settings)
    {
        _settings = settings;
        var firstDayS = startsS.Min() - (int)Clock.OfDay(startsS.Min());
        var endS = wrists.Zip(startsS, (wrist, startS) => startS - firstDayS + wrist.Length).Max();
        All = new IndexRun(0, Clock.Day * (int)Math.Ceiling((double)endS / Clock.Day));
        Arms = [.. wrists.Zip(startsS, (wrist, startS) => wrist.PlacedAt(startS - firstDayS, All.End))];
        Days = [.. All.Cut(Clock.Day).Select(day => new WearPeriod(day, Counts, isKnown: _ => true, IsRecorded))];
        Overall = AverageDay();
    }

    /// <summary>One or two. The paretic or non-dominant arm comes first.</summary>
    public Wrist[] Arms { get; }

    public IndexRun All { get; }

    public WearPeriod[] Days { get; }

    public WearPeriod Overall { get; }

    public bool IsActive(Wrist arm, int second) => arm.Counts[second] >= _settings.ActiveCounts;

    public bool AreAllUnworn(int second) => Arms[0].IsUnworn(second) && Arms[^1].IsUnworn(second);

    public bool IsUnwornAlone(Wrist arm, int second) => arm.IsUnworn(second) && IsAnyWorn(second);

    public bool IsShort(WearPeriod period) => period.SecondsADay(_ => 1) < _settings.MinWearH * Clock.Hour;

    private bool IsAnyWorn(int second) => Arms[0].IsWorn(second) || Arms[^1].IsWorn(second);

    private bool IsRecorded(int second) => Arms[0].IsRecorded(second) && Arms[^1].IsRecorded(second);

    private bool Counts(int second) => _settings.KeepOneStillWrist
        ? IsRecorded(second) && IsAnyWorn(second)
        : Arms[0].IsWorn(second) && Arms[^1].IsWorn(second);

    /// <summary>
    /// Runs from the first wear to the last, so that days in the post do not pass for idle ones. Between them, a day with too little
    /// wear is left out, unless all are such. Time with every sensor off is taken as no use, as it is at night.
    /// </summary>
    private WearPeriod AverageDay()
    {
        var worn = All.Where(Counts);
        var span = worn.Count == 0 ? new IndexRun(0, 0) : new IndexRun(worn[0].Start, worn[^1].End);
        var inner = Days.Where(day => day.Run.Start >= span.Start && day.Run.End <= span.End).ToList();
        var leavesOutShortDays = !inner.TrueForAll(IsShort);
        var isLeftOut = Array.ConvertAll(Days, day => leavesOutShortDays && inner.Contains(day) && IsShort(day));
        bool IsKept(int second) => second >= span.Start && second < span.End && !isLeftOut[second / Clock.Day];
        return new WearPeriod(
            All,
            counts: second => IsKept(second) && Counts(second),
            isKnown: second => IsKept(second) && (Counts(second) || AreAllUnworn(second)),
            IsRecorded);
    }
}
