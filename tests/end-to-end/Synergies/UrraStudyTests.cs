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

        foreach (var (site, person) in new[] { ("north", "P01"), ("south", "P02"), ("north", "C01") })
        {
            static IEnumerable<double[]> Adduction(List<Dictionary<string, string>> rows) =>
                rows.Where(row => row["task"] == "shoulder-adduction")
                    .GroupBy(row => row["synergy"], row => Number(row["weight"]))
                    .Select(weights => weights.ToArray());
            var planted = Adduction(truth.Rows($"{site}/{person}/left-none_true_synergies.csv"));
            var found = Adduction(results.Rows($"recordings/{site}-{person}-left-none/synergy_weights.csv"));
            Assert.Equal([true, true], planted.Zip(found, (one, other) => 1 - Distance.Cosine(one, other) >= 0.95));
        }

        Assert.Equal([1, 1, 1, 1], Values("merged_synergies", "all", row => IsPatient(row) && row["task"] == "shoulder-abduction"));
        Assert.Equal(0, Values("merged_synergies", "all", row => !IsPatient(row) || row["task"] != "shoulder-abduction").Max());
        Assert.True(
            Values("weight_similarity", "mean", IsPatient).Average() < Values("weight_similarity", "mean", row => !IsPatient(row)).Average()
        );
        Assert.True(Values("similarity_improvement", "mean", row => row["task"] == "shoulder-adduction").Min() > 0);
        Assert.True(
            Values("duration_mean", "movement", row => row["arm"] == "affected").Min()
                > Values("duration_mean", "movement", row => row["arm"] == "unaffected").Max());
        Assert.Equal(12, Values("activation_similarity_learning", "mean", _ => true).Count());
        Assert.Equal(16, Values("between_people_weight_similarity", "mean", _ => true).Count());
        Assert.Contains("Effect of feedback", results.Text("report/synergies.html"));
    }
}
