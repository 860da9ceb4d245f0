using Biomech.Simulation;
using Biomech.Simulation.Synergies;
using Biomech.Testing;
using MathNet.Numerics;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Synergies;

public class UrraStudyTests
{
    [Fact]
    public async Task SimulatedStudy_ShowsWhatWasPlanted()
    {
        using var folder = new ScratchFolder();
        await Command.SucceedAsync("simulate", "urra", "--small", "--participants", "2", "--out", folder.PathOf("study"));
        await Command.SucceedAsync("run", folder.PathOf("study"), "--out", folder.PathOf("out"), "--set", "synergy-analysis.max_rank=3");
        var (results, truth) = (new Results(folder.PathOf("out")), new Results(folder.PathOf("study")));
        var outcomes = results.Rows("outcomes.csv");
        IEnumerable<double> Values(string measure, string target, Func<Dictionary<string, string>, bool> where) =>
            outcomes.Where(row => row["measure"] == measure && row["target"] == target && where(row)).Select(row => Number(row["value"]));
        static bool IsPatient(Dictionary<string, string> row) => row["participant"][0] == 'P';
        static bool IsAdduction(Dictionary<string, string> row) => row["task"] == "shoulder-adduction";

        static IEnumerable<double[]> Adduction(List<Dictionary<string, string>> rows) =>
            rows.Where(IsAdduction).GroupBy(row => row["synergy"], row => Number(row["weight"])).Select(weights => weights.ToArray());
        static List<double> Products(IEnumerable<double[]> one, IEnumerable<double[]> other) =>
            [.. one.Zip(other, (first, second) => 1 - Distance.Cosine(first, second))];

        foreach (var (site, person) in new[] { ("north", "P01"), ("south", "P02"), ("north", "C01") })
        {
            IEnumerable<double[]> Planted(string side) => Adduction(truth.Rows($"{site}/{person}/{side}-none_true_synergies.csv"));
            var found = Adduction(results.Rows($"recordings/{site}-{person}-left-none/synergy_weights.csv"));
            Assert.Equal([true, true], Products(Planted("left"), found).Select(product => product >= 0.95));
            var similarity =
                Values("weight_similarity", "mean", row => IsAdduction(row) && (row["participant"], row["feedback"]) == (person, "none"));
            Assert.Equal(Products(Planted("left"), Planted("right")).Average(), similarity.Single(), 0.03);
        }

        Assert.Equal([1, 1, 1, 1], Values("merged_synergies", "all", row => IsPatient(row) && row["task"] == "shoulder-abduction"));
        Assert.All(
            outcomes.Where(row => row["measure"] == "synergy_count"),
            row => Assert.Equal(row["arm"] == "affected" && !IsAdduction(row) ? "1" : "2", row["value"]));
        Assert.True(Values("weight_difference_reduction", "mean", row => IsPatient(row) && IsAdduction(row)).Max() < 0);
        Assert.True(Values("similarity_improvement", "mean", row => !IsPatient(row)).Min() > 0);
        IEnumerable<double> Durations(string person, string arm) =>
            Values("duration_mean", "movement", row => (row["participant"], row["arm"]) == (person, arm));
        Assert.All(["P01", "P02"], person => Assert.True(Durations(person, "affected").Min() > Durations(person, "unaffected").Max()));
        Assert.Equal(12, Values("activation_similarity_learning", "mean", _ => true).Count());
        Assert.Equal(16, Values("between_people_weight_similarity", "mean", _ => true).Count());
        Assert.Contains("Effect of feedback", results.Text("report/synergies.html"));

        // The merged arm has one synergy, but the protocol forces two.
        string[] resting = ["synergy_vaf", "weight_similarity", "transfer_gain", "crossed_weights_vaf", "between_people_weight_similarity"];
        var doubted = outcomes.Where(row => IsPatient(row) && !IsAdduction(row) && row["arm"] != "unaffected")
            .Where(row => resting.Contains(row["measure"])).ToList();
        Assert.Equal(resting.Length, doubted.DistinctBy(row => row["measure"]).Count());
        Assert.All(doubted, row => Assert.Contains("rank_above_rule", row["flags"]));
        Assert.All(
            results.Rows("recordings/north-P01-left-none/synergy_weights.csv"),
            row => Assert.Equal(!IsAdduction(row), row["flags"].Contains("rank_above_rule")));
    }

    [Fact]
    public void SimulatedPeople_WithoutEffects_FavourNeitherArmNorCondition()
    {
        var seeds = new Random(1);
        var people = Enumerable.Range(0, 400).Select(_ => new SimulatedParticipant("", "", "left", 0, seeds.Next()) { HasEffects = false });
        var recordings = people
            .Select(person => new[] { Traits(person, "left", false), Traits(person, "right", false), Traits(person, "left", true) })
            .ToList();

        // A count of 400 fair signs has a standard deviation of 10.
        foreach (var (trait, other) in from trait in Enumerable.Range(0, 4) from other in Enumerable.Range(1, 2) select (trait, other))
        {
            Assert.InRange(recordings.Count(own => own[0][trait] > own[other][trait]), 160, 240);
        }
    }

    private static double[] Traits(SimulatedParticipant person, string side, bool hasMirror)
    {
        var arm = new UrraArm(person, side, hasMirror);
        arm.Perform(set: 0, repetitions: 1);
        return [arm.Strokes[0].DurationS, arm.Moves[0].Target.Abduction, arm.Moves[0].Target.Lean, arm.Strokes[0].Synergies[0].Width];
    }
}
