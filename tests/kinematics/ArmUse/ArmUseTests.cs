using Biomech.Contracts.V1;
using static Biomech.Kinematics.Tests.ArmUse.WornWrists;

namespace Biomech.Kinematics.Tests.ArmUse;

/// <summary>Days of wear whose measures can be worked out by hand.</summary>
public sealed class ArmUseTests
{
    private const double Exact = 1e-9;

    /// <summary>
    /// Of every ten busy seconds the left arm has 19 counts in four and 49 in one, and the right 59 in those four and three more.
    /// </summary>
    [Theory]
    [InlineData(Side.Left, Side.Right, 1)]
    [InlineData(Side.Right, Side.Right, -1)]
    [InlineData(Side.Unspecified, Side.Right, 1)]
    [InlineData(Side.Unspecified, Side.Left, -1)]
    public async Task WristsThatStartApart_GiveThePareticOrNonDominantArmOverTheOther(Side affected, Side dominant, int power)
    {
        double[] left = [19, 19, 19, 19, 1, 0, 0, 0, 0, 49], right = [59, 59, 59, 59, 59, 59, 59, 0, 0, 0];
        var wrists = new WornWrists { Participant = new() { Affected = affected, Dominant = dominant } };
        await wrists.AddAsync(Side.Left, (23 * Hour) + 1777, 28 * Hour, timeS => IsBusy(timeS) ? left[timeS % 10] : 0);
        await wrists.AddAsync(Side.Right, 24 * Hour, (28 * Hour) + 13, timeS => IsBusy(timeS) ? right[timeS % 10] : 0);
        var busyH = (double)Enumerable.Range(24 * Hour, 4 * Hour).Count(IsBusy) / Hour;

        var output = await wrists.RunAsync("min_wear_h=1");

        Assert.Empty(output.Warnings);
        Assert.Equal(4, Find(output, "wear_time").Value, Exact);
        Assert.Equal(0.5 * busyH, Find(output, "hours_of_use", "Left-pre").Value, Exact);
        Assert.Equal(0.3 * busyH, Find(output, "hours_of_use_alone", "Right-pre").Value, Exact);
        Assert.Equal(0.4 * busyH, Find(output, "hours_of_bilateral_use").Value, Exact);
        Assert.Equal(Math.Pow(5.0 / 7, power), Find(output, "use_ratio").Value, Exact);
        Assert.Equal(power * Math.Log(20.0 / 60), Find(output, "magnitude_ratio").Value, Exact);
        Assert.Equal((60 + 78) / 2, Find(output, "bilateral_magnitude").Value, Exact);
        Assert.Equal(78, Find(output, "active_magnitude_sum").Value, Exact);
        Assert.Equal(Math.Pow(19.0 / 59, power), Find(output, "active_magnitude_ratio").Value, Exact);
        Assert.Equal(["partial_day"], Find(output, "hours_of_use", "Left-pre").Flags);
        Assert.Empty(Find(output, "use_ratio").Flags);
    }

    /// <summary>The arm is active from 8 to 18 h. A plain mean over the time would give 11.2 h a day.</summary>
    [Fact]
    public async Task PartialDays_FollowTheCalendar_AndMakeOneAverageDay()
    {
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 10 * Hour, Day + (16 * Hour), timeS => timeS % Day is >= 8 * Hour and < 18 * Hour ? 50 : 0);

        var output = await wrists.RunAsync();

        Assert.Equal([10, 8, 8], Hours(output).Select(outcome => Math.Round(outcome.Value, 9)));
        Assert.Equal(["", "partial_day", "partial_day"], Hours(output).Select(outcome => string.Join(';', outcome.Flags)));
        Assert.Equal([10, 2, 10, 4], Hours(await wrists.RunAsync("day_starts_h=12")).Select(outcome => Math.Round(outcome.Value, 9)));
        Assert.Empty(output.Warnings);
    }

    /// <summary>Worn from 8 to 20 h, then from 6 to 18 h, for one hour only, and for a last morning; active half the time.</summary>
    [Fact]
    public async Task NightsOff_AForgottenDay_AndDaysInThePost_DoNotBiasTheAverageDay()
    {
        (int From, int To)[] wornH = [(8, 20), (6, 18), (12, 13), (7, 12), (0, 0)];
        bool IsWorn(int timeS) => timeS % Day >= wornH[timeS / Day].From * Hour && timeS % Day < wornH[timeS / Day].To * Hour;
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 0, 5 * Day, timeS => IsWorn(timeS) ? 50 * (timeS % 2) : Off);

        var output = await wrists.RunAsync();

        // 6 to 7 h is worn on one of the two days that know it, and 18 to 20 h likewise.
        Assert.Equal((0.5 + 11 + 1) / 2, Hours(output)[0].Value, 1e-6);
        Assert.Equal([0, 1, 2, 3, 4], Hours(output).Select(outcome => outcome.Key.Repetition));
        Assert.Equal(["short_wear"], Hours(output)[3].Flags);
        Assert.Empty(Hours(output)[0].Flags);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 6)]
    public async Task OneStillWrist_IsShownAndFlagged_AndLeftOutUnlessKept(bool keeps, double countedH)
    {
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 0, 6 * Hour, timeS => timeS / Hour is 2 or 3 ? Off : Busy(timeS));
        await wrists.AddAsync(Side.Right, 0, 6 * Hour, Busy);

        var output = await wrists.RunAsync("min_wear_h=1", $"keep_one_still_wrist={keeps}");

        Assert.Equal(4 / countedH, Find(output, "use_ratio").Value, 0.04);
        Assert.Equal((countedH, 2), (Find(output, "wear_time").Value, Find(output, "one_wrist_time", "Left-pre").Value));
        Assert.Equal(["one_wrist_unworn"], Find(output, "use_ratio").Flags);
        Assert.Equal([new HourSpan { FromH = 2, ToH = 4 }], output.DetailsAs<ArmUseDetails>().Visits[0].Arms[0].UnwornAlone);
    }

    [Fact]
    public async Task SleepingArm_ThatLooksUnworn_RaisesNoFlag()
    {
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 0, 6 * Hour, timeS => timeS < 3 * Hour ? Off : Busy(timeS));
        await wrists.AddAsync(Side.Right, 0, 6 * Hour, timeS => timeS < 3 * Hour && timeS % Hour > 20 ? 0 : Busy(timeS));

        var output = await wrists.RunAsync("min_wear_h=1");

        Assert.Empty(output.Warnings);
        Assert.Equal((1, 0), (Find(output, "use_ratio").Value, Find(output, "use_ratio").Flags.Count));
    }

    /// <summary>The times of day alone would put the second wrist's start 4 h before the first's.</summary>
    [Fact]
    public async Task WristThatStartsOnTheNextDay_IsPlacedThere()
    {
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 10 * Hour, 36 * Hour, Busy);
        await wrists.AddAsync(Side.Right, 30 * Hour, 36 * Hour, Busy);

        var output = await wrists.RunAsync("min_wear_h=1");

        Assert.Empty(output.Warnings);
        Assert.Equal((6, 0), (Find(output, "wear_time", day: 2).Value, Find(output, "hours_of_use_alone", "Left-pre").Value));
    }

    [Theory]
    [InlineData(null, "", "")]
    [InlineData(12, "Add -12 to kinematics.arm_use.clock_offset_s of 'Right-pre'", "magnitude_ratio")]
    [InlineData(Hour, "do not move together", "use_ratio magnitude_ratio")]
    public async Task Clocks_AreCheckedByTheMovement(int? clockErrorS, string warning, string flagged)
    {
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 9 * Hour, 15 * Hour, Busy);
        await wrists.AddAsync(Side.Right, 9 * Hour, 15 * Hour, Busy, clockErrorS);

        var output = await wrists.RunAsync("min_wear_h=1");

        string[] measures = ["use_ratio", "magnitude_ratio"];
        Assert.Equal(warning == "" ? 0 : 1, output.Warnings.Count(found => found.Contains(warning)));
        Assert.Equal(flagged, string.Join(' ', measures.Where(measure => Find(output, measure).Flags.Contains("wrists_not_aligned"))));
    }

    [Theory]
    [InlineData("post", false, "make no pair")]
    [InlineData("pre", true, "never look worn at the same time")]
    public async Task WristsThatWereNotWornTogether_AreMeasuredAlone(string timeOfLeft, bool isLeftOff, string warning)
    {
        var wrists = new WornWrists();
        await wrists.AddAsync(Side.Left, 0, Hour, timeS => isLeftOff ? Off : Busy(timeS), time: timeOfLeft);
        await wrists.AddAsync(Side.Right, 0, Hour, _ => 50);

        var output = await wrists.RunAsync("min_wear_h=0");

        Assert.Contains(warning, Assert.Single(output.Warnings));
        Assert.Equal(1, Find(output, "hours_of_use", "Right-pre").Value, Exact);
        Assert.DoesNotContain(output.Outcomes, outcome => outcome.Key.Target == "both_arms");
    }

    [Fact]
    public async Task UnknownDominance_IsFlaggedOnTheRatiosAlone()
    {
        var wrists = new WornWrists { Participant = new() };
        await wrists.AddAsync(Side.Left, 0, Hour, Busy);
        await wrists.AddAsync(Side.Right, 0, Hour, Busy);

        var output = await wrists.RunAsync("min_wear_h=0");

        var flagged = output.Outcomes.Where(outcome => outcome.Flags.Contains("assumed_dominance")).Select(outcome => outcome.Key.Measure);
        Assert.Equal(["use_ratio", "active_magnitude_ratio", "magnitude_ratio"], flagged.Distinct());
    }

    private static double Busy(int timeS) => IsBusy(timeS) ? 50 : 0;

    private static List<Outcome> Hours(StepOutput output) => [.. output.Outcomes.Where(outcome => outcome.Key.Measure == "hours_of_use")];

    private static Outcome Find(StepOutput output, string measure, string recording = "", int day = 0) =>
        output.Outcomes.Single(outcome =>
            (outcome.Key.Measure, outcome.Key.Recording, outcome.Key.Repetition) == (measure, recording, day));
}
