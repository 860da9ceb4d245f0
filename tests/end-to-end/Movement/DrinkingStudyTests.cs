using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Movement;

/// <summary>Simulated studies of drinking, from raw files to tests. They take minutes, so they run on request.</summary>
public sealed class DrinkingStudyTests
{
    [Fact(Explicit = true)]
    public async Task SimulatedStudies_ShowWhatWasPlanted_AndAboutFivePercentWhereNothingWas()
    {
        async Task<List<Dictionary<string, string>>> TestsAsync(params string[] options)
        {
            using var folder = new ScratchFolder();
            await Command.SucceedAsync(["simulate", "drinking", "--small", "--out", folder.PathOf("study"), .. options]);
            await Command.SucceedAsync("run", folder.PathOf("study"), "--out", folder.PathOf("out"));
            var tests = new Results(folder.PathOf("out")).Rows("tests.csv").FindAll(row => row["p"] != "");
            TestContext.Current.TestOutputHelper.WriteLine($"{string.Join(' ', options)}: {tests.Count(IsSignificant)} of {tests.Count}");
            return tests;
        }

        static bool IsSignificant(Dictionary<string, string> test) => Results.Number(test["p"]) < 0.05;
        var planted = (await TestsAsync())
            .FindAll(test => test["conditions"].Contains("glass"))
            .FindAll(test => test["comparison"] == "arms" || test["conditions"].Contains("arm=affected"));
        (string Measure, int Sign)[] effects =
            [("duration", 1), ("movement_units", 1), ("elbow_peak_speed", -1), ("trunk_displacement", 1)];
        foreach (var (comparison, direction) in new[] { ("arms", 1), ("controls", 1), ("visits", -1) })
        {
            foreach (var (measure, sign) in effects)
            {
                var own = planted.FindAll(test => (test["comparison"], test["measure"]) == (comparison, measure));
                Assert.NotEmpty(own);
                Assert.All(own, test => Assert.True(
                    IsSignificant(test) && direction * sign * Results.Number(test["estimate"]) > 0, string.Join(' ', test.Values)));
            }
        }

        var none = new List<Dictionary<string, string>>();
        foreach (var seed in Enumerable.Range(1, 4))
        {
            none.AddRange(await TestsAsync("--no-effects", "--participants", "12", "--seed", $"{seed}"));
        }

        // A study's tests share their participants, so the rate scatters more than that of as many independent tests.
        Assert.InRange(none.Average(test => IsSignificant(test) ? 1.0 : 0), 0.015, 0.085);
    }
}
