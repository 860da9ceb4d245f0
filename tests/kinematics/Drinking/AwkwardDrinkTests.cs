using Biomech.Simulation.Drinking;
using Biomech.Simulation.Movement;
using static Biomech.Kinematics.Tests.Drinking.DrinkingVisit;

namespace Biomech.Kinematics.Tests.Drinking;

/// <summary>What real people, cameras and analysts do to a drink.</summary>
public sealed class AwkwardDrinkTests
{
    private const string ByHand = "kinematics.drinking.rule=hand";

    [Theory]
    [InlineData("glass")]
    [InlineData("hand")]
    public async Task Hand_ThatNeverRests_StillGivesEachDrink_WithAFlag(string rule)
    {
        // Two joints a quarter of a cycle apart take the hand round a circle of about 10 mm, three times a second.
        static Posture Shaken(Posture posture, double timeS) => posture.With(
            (Dof.Elbow, posture[Dof.Elbow] + double.SinPi(6 * timeS)),
            (Dof.ArmInternal, posture[Dof.ArmInternal] + double.CosPi(6 * timeS)));
        var visit = new DrinkingVisit("right", 1, Finished(3), new MovementScript(Drinker.AtTable) { Tremor = Shaken }.Wait(6));

        var drinks = await visit.ByMarkersAsync($"kinematics.drinking.rule={rule}");

        Assert.Equal(Enumerable.Repeat("rest_not_reached", 3), drinks.Flags);
        Assert.All(Enumerable.Range(0, 3), index =>
            Assert.Equal(visit.TruthOf(index)["duration.movement"], drinks.Value("duration.movement", index + 1), 1.6));
        Assert.Empty(drinks.Outcome("phase_duration.drinking").Flags);
    }

    [Theory]
    [InlineData("glass")]
    [InlineData("hand")]
    public async Task Pause_OnTheWayToTheGlass_BelongsToReaching(string rule)
    {
        var partWay = Drinker.AtTable.With((Dof.ArmForward, 8), (Dof.Elbow, 84));
        var visit = new DrinkingVisit("left", 0, Finished(1), new MovementScript(Drinker.AtTable).Wait(1).To(partWay, 0.8));

        var drinks = await visit.ByMarkersAsync($"kinematics.drinking.rule={rule}");

        Assert.Equal(1, Assert.Single(drinks.All).Trial.OnsetS, 0.08);
        Assert.Equal(5, drinks.Value("movement_units.total"));
    }

    [Theory]
    [InlineData("glass")]
    [InlineData("hand")]
    public async Task TwoSips_AreOneDrink_WithAFlag(string rule)
    {
        var visit = new DrinkingVisit("left", 0, [DrinkEnding.TwoSips, DrinkEnding.Finished]);

        var drinks = await visit.ByMarkersAsync($"kinematics.drinking.rule={rule}");

        Assert.Equal(["several_sips", ""], drinks.Flags);
        Assert.Equal(visit.TruthOf(0)["phase_duration.drinking"], drinks.Value("phase_duration.drinking"), 0.3);
    }

    [Theory]
    [InlineData(0.4, "truncated_trial")]
    [InlineData(3, "no_lift")]
    public async Task Set_FromAPoseToACut_KeepsItsWholeDrinks(double lostS, string flagOfLast)
    {
        var visit = new DrinkingVisit("right", 0, Finished(4), AfterPose());
        visit.Trials[0].EndS = visit.Drinks[^1].EndS - lostS;

        Assert.Equal(["", "", "", flagOfLast], (await visit.ByMarkersAsync(ByHand)).Flags);
    }

    [Fact]
    public async Task Event_WithTwoDrinks_IsNotMeasured()
    {
        var visit = new DrinkingVisit("left", 0, Finished(2));
        visit.Trials = [Event(0, visit.Drinks[1].EndS + 1)];

        var drinks = await visit.ByMarkersAsync();

        Assert.Equal(["several_lifts"], drinks.Flags);
        Assert.False(drinks.Outcome("duration.movement").HasValue);
    }

    [Fact]
    public async Task Trial_ThatBeginsInMotion_LacksOnlyWhatNeedsItsStart()
    {
        var visit = new DrinkingVisit("left", 0, Finished(1));
        visit.Trials = [Event(visit.Drinks[0].StartS + 0.25, visit.Drinks[0].EndS + 1)];

        var drinks = await visit.ByMarkersAsync();

        Assert.False(drinks.Outcome("duration.movement").HasValue);
        Assert.Equal(["truncated_trial"], drinks.Outcome("hand_peak_speed.reaching").Flags);
        Assert.Equal(visit.TruthOf(0)["phase_duration.returning"], drinks.Value("phase_duration.returning"), 0.1);
        Assert.Empty(drinks.Outcome("phase_duration.returning").Flags);
    }

    [Fact]
    public async Task Glass_HiddenAtTheGrasp_ChangesTheRuleOfThatDrinkAlone_AndSaysSo()
    {
        var visit = new DrinkingVisit("right", 0, Finished(2));
        visit.Hide("glass", visit.Drinks[1].TakenS - 0.3, visit.Drinks[1].TakenS + 0.3);

        var drinks = await visit.ByMarkersAsync();

        Assert.Equal(["glass", "hand-face"], drinks.Rules);
        Assert.Equal("hand-face", drinks.Outcome("duration.movement", 2).Key.Labels["phase_rule"]);
        Assert.Contains("kept apart", drinks.Warnings);
    }

    [Fact]
    public async Task Hand_HiddenAtItsPeak_KeepsTheTimes_AndEmptiesTheSpeeds()
    {
        var visit = new DrinkingVisit("right", 0, Finished(1));
        visit.Hide("hand", visit.Drinks[0].StartS + 0.3, visit.Drinks[0].StartS + 0.55);

        var drinks = await visit.ByMarkersAsync();

        Assert.Equal(visit.TruthOf(0)["duration.movement"], drinks.Value("duration.movement"), 0.1);
        Assert.All(["hand_peak_speed.reaching", "movement_units.total"], name =>
        {
            Assert.False(drinks.Outcome(name).HasValue);
            Assert.Equal(["missing_samples"], drinks.Outcome(name).Flags);
        });
        Assert.Equal(2, drinks.Value("movement_units.back_and_returning"));
    }

    [Fact]
    public async Task HandMarker_Alone_GivesTimesAndSpeeds_ButNotInTheWrongUnit()
    {
        var visit = new DrinkingVisit("right", 0, Finished(2));
        visit.Markers.Keys.Except(["hand"]).ToList().ForEach(marker => visit.Markers.Remove(marker));

        var drinks = await visit.ByMarkersAsync();

        Assert.Equal(visit.TruthOf(1)["duration.movement"], drinks.Value("duration.movement", 2), 0.1);
        Assert.Null(drinks.Outcome("elbow_peak_speed.reaching"));
        Assert.Equal("", drinks.Warnings);

        visit.Markers["hand"] = Array.ConvertAll(visit.Markers["hand"], axis => Array.ConvertAll(axis, value => 10 * value));
        var inCentimetres = await visit.ByMarkersAsync();

        Assert.DoesNotContain(inCentimetres.All, drink => drink.IsComplete);
        Assert.Contains("unit", inCentimetres.Warnings);
    }

    [Fact]
    public async Task Lift_WellBelowTheOtherDrinks_FailsWithoutFaceOrShoulder()
    {
        var visit = new DrinkingVisit("right", 0, Finished(3));
        visit.Markers.Keys.Except(["hand"]).ToList().ForEach(marker => visit.Markers.Remove(marker));
        var heightsMm = visit.Markers["hand"][2];
        var (taken, putDown) = ((int)(visit.Drinks[1].TakenS * CameraHz), (int)(visit.Drinks[1].PutDownS * CameraHz));
        for (var index = taken; index < putDown; index++)
        {
            heightsMm[index] = double.Lerp(heightsMm[taken], heightsMm[index], 0.6);
        }

        Assert.Equal(["", "mouth_not_reached", ""], (await visit.ByMarkersAsync()).Flags);
    }

    [Fact]
    public async Task Marks_WinOverTheRule_UnlessTheyAreOutOfOrder()
    {
        var visit = new DrinkingVisit("left", 0, Finished(1));
        var drink = visit.Drinks[0];
        visit.Trials = [Event(0, drink.EndS + 1)];
        var marksS = visit.Trials[0].MarksS;
        (marksS["drinking_start"], marksS["back_transport_start"]) = (drink.SipStartS, drink.SipEndS);

        var marked = await visit.ByMarkersAsync(ByHand);
        marksS["drinking_start"] = drink.StartS;
        var muddled = await visit.ByMarkersAsync(ByHand);

        Assert.Equal(drink.SipEndS - drink.SipStartS, marked.Value("phase_duration.drinking"), 0.02);
        Assert.Equal(["edited"], marked.Flags);
        Assert.Equal(visit.TruthOf(0)["phase_duration.drinking"], muddled.Value("phase_duration.drinking"), 0.3);
        Assert.Equal(["mark_ignored"], muddled.Flags);
    }

    [Fact]
    public async Task Marks_OfAllPhases_RescueADrinkThatTheRuleRefuses()
    {
        var visit = new DrinkingVisit("left", 0, [DrinkEnding.HalfLifted]);
        var drink = visit.Drinks[0];
        visit.Trials = [Event(0, drink.EndS + 1)];
        string[] names = ["forward_transport_start", "drinking_start", "back_transport_start", "returning_start"];
        visit.Trials[0].MarksS.Add(names.Zip([drink.TakenS, drink.SipStartS, drink.SipEndS, drink.PutDownS]).ToDictionary());

        Assert.Equal(drink.EndS - drink.StartS, (await visit.ByMarkersAsync()).Value("duration.movement"), 0.1);
    }

    [Fact]
    public async Task Rule_WhoseMarkerIsLacking_MeasuresNothing_AndNamesIt()
    {
        var visit = new DrinkingVisit("left", 0, Finished(1));
        visit.Markers.Remove("glass");

        var drinks = await visit.ByMarkersAsync("kinematics.drinking.rule=zurich");

        Assert.False(Assert.Single(drinks.All).IsComplete);
        Assert.Contains("needs a marker named glass", drinks.Warnings);
    }
}
