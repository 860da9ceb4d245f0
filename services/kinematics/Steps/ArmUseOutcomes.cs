using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.ArmUse;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Steps;

/// <summary>Records the use of one wrist, or of two that were worn together, overall and for each day.</summary>
/// <param name="wrists">In the order of the calendar's arms.</param>
internal sealed class ArmUseOutcomes(IReadOnlyList<RecordedWrist> wrists, WearDays days, StepOutput output)
{
    // Our own limits. An arm that looks unworn matters once this share of the other's use falls in that time.
    private const double MaxUnmatchedShare = 0.1;

    // From an hour on, the minute in which GMAC settles is under 2% of the recording.
    private const int ShortestSettledS = Clock.Hour;

    /// <summary>For all that compares the two arms.</summary>
    public IReadOnlyList<string> PairFlags { get; init; } = [];

    /// <summary>For what sets one arm over the other.</summary>
    public IReadOnlyList<string> RatioFlags { get; init; } = [];

    /// <summary>For what compares them second by second.</summary>
    public IReadOnlyList<string> TimingFlags { get; init; } = [];

    private bool IsPair => wrists.Count == 2;

    private ArmUseSettings Settings => wrists[0].Settings;

    /// <summary>Returns what the visit's figures need.</summary>
    public WearVisit Add()
    {
        AddPeriod(days.Overall, day: 0);
        foreach (var (index, day) in days.Days.Index())
        {
            if (days.Arms.Any(arm => day.Run.Indices.Any(arm.IsWorn)))
            {
                AddPeriod(day, index + 1);
            }
        }

        AddChecks();
        Describe();
        var visit = DayCourses.Of(days, wrists.Select(wrist => wrist.Recording.Id));
        if (wrists.Any(wrist => wrist.Details.HasStartOfDayS))
        {
            visit.DayStartsH = Settings.DayStartsH;
        }

        return visit;
    }

    private static double Hours(int seconds) => (double)seconds / Clock.Hour;

    private static string[] If(bool holds, Flag flag) => holds ? [flag] : [];

    private string[] GmacFlags => If(wrists.Any(wrist => wrist.Seconds.Length < ShortestSettledS), ArmUseFlags.GmacUnsettled);

    private void AddPeriod(WearPeriod period, int day)
    {
        string[] flags = [.. If(days.IsShort(period), ArmUseFlags.ShortWear), .. If(HasUnmatchedUse(period), ArmUseFlags.OneWristUnworn)];
        var uses = Array.ConvertAll(days.Arms, arm => UseOfArm.Of(arm, days, period));
        for (var arm = 0; arm < uses.Length; arm++)
        {
            var place = new OutcomeKey(WristStep.PlaceOf(Segments.Forearm)) { Repetition = day, Recording = wrists[arm].Recording.Id };
            AddWear(days.Arms[arm], period, place, wrists[arm].Details.Flags);
            AddArm(arm, uses[arm], period, place, [.. flags, .. wrists[arm].Details.Flags]);
        }

        if (IsPair)
        {
            var place = new OutcomeKey(WristStep.PlaceOf(Targets.BothArms)) { Repetition = day, Labels = { wrists[0].Recording.Labels } };
            string[] inherited = [.. wrists.SelectMany(wrist => wrist.Details.Flags), .. PairFlags];
            output.AddOutcome(ArmUseMeasures.WearTime, place, Hours(period.Seconds.Length), inherited);
            AddRatios(uses[0], uses[1], place, [.. flags, .. inherited]);
            AddSecondBySecond(period, place, [.. flags, .. inherited, .. TimingFlags]);
        }
    }

    private void AddWear(Wrist arm, WearPeriod period, OutcomeKey place, IList<string> flags)
    {
        output.AddOutcome(ArmUseMeasures.WearTime, place, Hours(period.Run.Indices.Count(arm.IsWorn)), flags);
        if (IsPair)
        {
            var aloneS = period.Run.Indices.Count(second => days.IsUnwornAlone(arm, second));
            output.AddOutcome(ArmUseMeasures.OneWristTime, place, Hours(aloneS), flags);
        }
    }

    private void AddArm(int arm, UseOfArm use, WearPeriod period, OutcomeKey place, string[] flags)
    {
        string[] ofTimes = [.. flags, .. If(period.IsPartial, ArmUseFlags.PartialDay)];
        output.AddOutcome(ArmUseMeasures.HoursOfUse, place, use.Hours, ofTimes);
        output.AddOutcome(ArmUseMeasures.ActiveMagnitude, place, use.MedianActiveCounts, flags);
        if (IsPair)
        {
            var aloneH = period.HoursADay(second => days.IsActive(days.Arms[arm], second) && !days.IsActive(days.Arms[1 - arm], second));
            output.AddOutcome(ArmUseMeasures.HoursOfUseAlone, place, aloneH, [.. ofTimes, .. PairFlags, .. TimingFlags]);
        }

        if (wrists[arm].Details.HasGmac)
        {
            output.AddOutcome(ArmUseMeasures.GmacTime, place, use.GmacS, [.. ofTimes, .. GmacFlags]);
            output.AddOutcome(ArmUseMeasures.GmacShare, place, use.GmacPercent, [.. flags, .. GmacFlags]);
        }
    }

    private void AddRatios(UseOfArm paretic, UseOfArm other, OutcomeKey place, string[] flags)
    {
        string[] ofRatios = [.. flags, .. RatioFlags];
        output.AddOutcome(ArmUseMeasures.UseRatio, place, paretic.Hours / other.Hours, ofRatios);
        output.AddOutcome(ArmUseMeasures.ActiveMagnitudeSum, place, paretic.MedianActiveCounts + other.MedianActiveCounts, flags);
        output.AddOutcome(ArmUseMeasures.ActiveMagnitudeRatio, place, paretic.MedianActiveCounts / other.MedianActiveCounts, ofRatios);
        if (wrists.All(wrist => wrist.Details.HasGmac))
        {
            output.AddOutcome(ArmUseMeasures.GmacRatio, place, paretic.GmacS / other.GmacS, [.. ofRatios, .. GmacFlags]);
        }
    }

    private void AddSecondBySecond(WearPeriod period, OutcomeKey place, string[] flags)
    {
        var togetherH = period.HoursADay(second => days.IsActive(days.Arms[0], second) && days.IsActive(days.Arms[1], second));
        var seconds = BilateralSeconds.Of(days, period);
        string[] ofTimes = [.. flags, .. If(period.IsPartial, ArmUseFlags.PartialDay)];
        output.AddOutcome(ArmUseMeasures.HoursOfBilateralUse, place, togetherH, ofTimes);
        output.AddOutcome(ArmUseMeasures.MagnitudeRatio, place, seconds.MagnitudeRatios.Median(), [.. flags, .. RatioFlags]);
        output.AddOutcome(ArmUseMeasures.BilateralMagnitude, place, seconds.Magnitudes.Median(), flags);
    }

    private bool HasUnmatchedUse(WearPeriod period) => IsPair && (UnmatchedShare(0, period) > MaxUnmatchedShare
        || UnmatchedShare(1, period) > MaxUnmatchedShare);

    /// <summary>The share of the other arm's use that fell in time when this one looks unworn.</summary>
    private double UnmatchedShare(int arm, WearPeriod period)
    {
        var other = days.Arms[1 - arm];
        var active = period.Run.Indices.Where(second => other.IsWorn(second) && days.IsActive(other, second)).ToList();
        return (double)active.Count(days.Arms[arm].IsUnworn) / active.Count;
    }

    private void AddChecks()
    {
        var dailyH = days.Overall.SecondsADay(_ => 1) / Clock.Hour;
        output.AddCheck(WristStep.Topic, days.IsShort(days.Overall) ? Verdict.Doubtful : Verdict.Good,
            $"The values of {RecordedWrist.NamesOf(wrists)} rest on {dailyH:0.##} h of wear a day.",
            $"Record a whole day or more; kinematics.arm_use.min_wear_h asks for {Settings.MinWearH} h.");
        for (var arm = 0; IsPair && arm < wrists.Count; arm++)
        {
            if (UnmatchedShare(arm, days.Overall) is > MaxUnmatchedShare and var share)
            {
                output.AddCheck(WristStep.Topic, Verdict.Doubtful,
                    $"'{wrists[arm].Recording.Id}' looks unworn during {100 * share:0}% of the other arm's use, and that time is "
                        + (Settings.KeepOneStillWrist ? "counted." : "left out."),
                    "Ask the wearer. kinematics.arm_use.keep_one_still_wrist should be true if the sensor stayed on, and else false.");
            }
        }
    }

    private void Describe()
    {
        output.Describe($"An arm was active in each second whose three axes' counts had a vector length of {Settings.ActiveCounts} or "
            + "more (Bailey and Lang 2013). Daily times are those of an average day, in which each time of day was averaged over the "
            + $"days that had it, leaving out whole days with under {Settings.MinWearH} h of wear where others had more.");
        if (IsPair)
        {
            var which = Settings.KeepOneStillWrist ? "either" : "each";
            output.Describe($"The wrists were aligned by their clocks, and compared while {which} "
                + "was worn. Magnitude ratio and bilateral magnitude are medians over the seconds with an active arm (Bailey et al. "
                + "2015). We added 1 to each arm's counts before dividing, and gave seconds with one arm alone a ratio of -7 or 7.");
        }
    }
}
