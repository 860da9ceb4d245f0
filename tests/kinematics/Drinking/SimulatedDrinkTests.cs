using Biomech.Simulation.Drinking;
using Biomech.Simulation.Movement;
using static Biomech.Kinematics.Tests.Drinking.DrinkingVisit;

namespace Biomech.Kinematics.Tests.Drinking;

/// <summary>Drinks against what was scripted. The bounds are those that docs/methods/drinking.md states.</summary>
public sealed class SimulatedDrinkTests
{
    private const string StatedTrunk = "kinematics.lengths.trunk_m=0.45";

    // A deficit of 1.4 is the worst that `biomech simulate` plants: twice as slow, and in about 15 pieces.
    public static TheoryData<string, double> Arms { get; } = new() { { "left", 0 }, { "right", 0.7 }, { "left", 1.4 }, { "right", 1.4 } };

    [Theory]
    [MemberData(nameof(Arms))]
    public async Task Markers_GiveTheScriptedMeasures_ByEveryRule(string side, double deficit)
    {
        var visit = new DrinkingVisit(side, deficit, Finished(2));
        foreach (var rule in new[] { "glass", "zurich", "hand-face", "hand" })
        {
            var drinks = await visit.ByMarkersAsync($"kinematics.drinking.rule={rule}");

            Assert.Equal("", drinks.Warnings);
            Assert.Equal([rule, rule], drinks.Rules);
            AssertNearTruth(visit, drinks, isFromSensors: false);
        }
    }

    [Theory]
    [InlineData("right", 0, 1)]
    [InlineData("left", 1.4, 1)]

    // These sensors tilt away from how real people's lie against their landmarks, which says nothing of the pose. The first one's
    // chest also slopes as a back would, and taking it for one would reverse the lean and slow the hand.
    [InlineData("right", 0, 3)]
    [InlineData("right", 1.2, 17)]
    public async Task Sensors_GiveTheScriptedMeasures(string side, double deficit, int seed)
    {
        DrinkEnding[] endings = [DrinkEnding.Finished, DrinkEnding.HalfLifted, DrinkEnding.Finished];
        var visit = new DrinkingVisit(side, deficit, endings, Drinker.AfterCalibration(), seed);

        var drinks = await visit.BySensorsAsync(StatedTrunk);

        Assert.Equal(["", "mouth_not_reached", ""], drinks.Flags);
        AssertNearTruth(visit, drinks, isFromSensors: true);
    }

    [Fact]
    public async Task Abduction_ThatRestsOnTheUsualRotationInThePose_IsFlagged_ButNotTheTimes()
    {
        var visit = new DrinkingVisit("right", 0, Finished(2), Drinker.AfterCalibration(), seed: 27);

        var drinks = await visit.BySensorsAsync("kinematics.calibration.posture=relaxed");

        Assert.Equal(["assumed_heading"], drinks.Outcome("greatest_shoulder_abduction.drinking").Flags);
        Assert.Contains("Record magnetometers", drinks.Warnings);
        Assert.All(["duration.movement", "movement_units.total"], name => Assert.Empty(drinks.Outcome(name).Flags));
    }

    [Theory]
    [InlineData("left")]
    [InlineData("right")]
    public async Task BodyModel_GivesThem_AndADisplacementOnlyWithAStatedTrunk(string side)
    {
        var visit = new DrinkingVisit(side, 1, Finished(1));

        var (stated, unstated) = (await visit.ByBodyModelAsync(StatedTrunk), await visit.ByBodyModelAsync());

        AssertNearTruth(visit, stated, isFromSensors: false);
        Assert.Null(unstated.Outcome("trunk_displacement.sternum"));
        var leanDeg = double.RadiansToDegrees(2 * Math.Asin(visit.TruthOf(0)["trunk_displacement.sternum"] / (2 * DrinkingMarkers.TrunkM)));
        Assert.Equal(leanDeg, unstated.Value("trunk_lean.sternum"), 0.1);
    }

    [Theory]
    [InlineData("glass", "hand-face")]
    [InlineData("glass face", "hand")]
    [InlineData("", "glass")]
    public async Task Drinks_ThatFail_AreFlaggedAndEmpty_AndLeaveTheOthersAlone(string lacking, string rule)
    {
        DrinkEnding[] endings = [DrinkEnding.NotLifted, DrinkEnding.Finished, DrinkEnding.HalfLifted, DrinkEnding.Finished];
        var visit = new DrinkingVisit("left", 1, endings);
        Array.ForEach(lacking.Split(' '), marker => visit.Markers.Remove(marker));

        var drinks = await visit.ByMarkersAsync();

        Assert.Equal(["no_lift", "", "mouth_not_reached", ""], drinks.Flags);
        Assert.All(drinks.Rules, own => Assert.Equal(rule, own));
        Assert.All(drinks.Output.Outcomes.Where(outcome => outcome.Key.Repetition is 1 or 3), outcome => Assert.False(outcome.HasValue));
        Assert.Equal((4, 2), (drinks.Value("drink_count.attempted", 0), drinks.Value("drink_count.completed", 0)));
        AssertNearTruth(visit, drinks, isFromSensors: false);
    }

    [Theory]
    [InlineData(90, 0)]
    [InlineData(-90, 0)]
    [InlineData(0, 90)]
    [InlineData(180, 0)]
    [InlineData(50, 40)]
    public async Task Markers_InAnyLaboratoryFrame_GiveTheSame(double aboutXDeg, double aboutYDeg)
    {
        var visit = new DrinkingVisit("right", 0.5, Finished(1));
        visit.Film(Rotation.AboutX(aboutXDeg) * Rotation.AboutY(aboutYDeg) * Rotation.AboutZ(200));

        AssertNearTruth(visit, await visit.ByMarkersAsync("kinematics.drinking.rule=hand"), isFromSensors: false);
    }

    private static void AssertNearTruth(DrinkingVisit visit, Drinks drinks, bool isFromSensors)
    {
        Assert.Equal(visit.Drinks.Count, drinks.All.Count);
        var misses =
            from index in Enumerable.Range(0, visit.Drinks.Count)
            let truths = visit.TruthOf(index)
            from truth in truths
            let value = drinks.Value(truth.Key, index + 1)
            let bound = BoundOf(truth.Key, truth.Value, truths["duration.movement"], isFromSensors)
            where !(Math.Abs(value - truth.Value) <= bound || (double.IsNaN(value) && double.IsNaN(truth.Value)))
            select $"{drinks.Rules.First()}, drink {index + 1}, {truth.Key}: {value:0.###}, not {truth.Value:0.###}";
        Assert.False(misses.Any(), string.Join('\n', misses));
    }

    private static double BoundOf(string name, double truth, double totalS, bool isFromSensors) => name.Split('.')[0] switch
    {
        "duration" => 0.02 * totalS,
        "phase_duration" => 0.1 * totalS,
        "time_to_peak_speed" => 0.1,
        "movement_units" => Math.Floor(0.2 * truth),
        "hand_peak_speed" or "elbow_peak_speed" => (isFromSensors ? 0.1 : 0.04) * truth,
        "trunk_displacement" => isFromSensors ? 0.005 : 0.002,
        _ => isFromSensors ? 5 : 0.5,
    };
}
