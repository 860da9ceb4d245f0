using Biomech.Testing;

namespace Biomech.EndToEnd.Tests;

/// <summary>
/// Each paper's study at its own size, from raw files to its tables. They take minutes, so they run on request; each method's own
/// folder has a small form that always runs.
/// </summary>
public sealed class PaperStudyTests
{
    // For each protocol, the planned comparisons whose contrast is planted, and so absent with --no-effects.
    private static readonly Dictionary<string, string[]> Contrasts = new()
    {
        ["getrouw"] = ["angles", "activity"],
        ["bhagubai-fma"] = ["arms", "arm-curves", "impairment"],
        ["bhagubai-blocks"] = ["arms-grasp", "arms-placing", "arms-by-block"],
        ["rozevink"] = ["arms", "arm-curves"],
        ["urra"] = ["cohorts", "cohorts-by-movement", "arms"],
    };

    [Fact(Explicit = true)]
    public async Task Studies_ShowWhatWasPlanted_AndAboutFivePercentWhereNothingWas()
    {
        var falsePositives = new List<bool>();
        foreach (var (protocol, comparisons) in Contrasts)
        {
            var (planted, none) = (await SignificanceAsync(protocol), await SignificanceAsync(protocol, "--no-effects"));
            string Count(ILookup<string, bool> tests) =>
                $"{comparisons.Sum(name => tests[name].Count(found => found))} of {comparisons.Sum(name => tests[name].Count())}";
            Print($"{protocol}: p < 0.05 in {Count(planted)} with effects planted, and in {Count(none)} without");

            Assert.All(
                comparisons, name => Assert.True(planted[name].Count(found => found) > 0.15 * planted[name].Count(), $"{protocol} {name}"));
            falsePositives.AddRange(comparisons.SelectMany(name => none[name]));
        }

        // A study's tests share their participants, so the rate scatters more than that of as many independent tests.
        var rate = falsePositives.Average(found => found ? 1.0 : 0);
        Print($"False positives: {rate:P1} of {falsePositives.Count} tests");
        Assert.InRange(rate, 0.005, 0.1);
    }

    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task PitmansStudy_FindsMusclesOnlyWhereTheyFollowTheTable(bool hasEffects)
    {
        using var folder = new ScratchFolder();
        var results = await RunAsync(folder, "pitman", hasEffects ? [] : ["--no-effects"]);

        var people = results.Steps.Where(step => step.Service == "acquisition-agent").Select(step => step.Recording).Chunk(10);

        // As in the thesis, the two superficial finger muscles follow the table only weakly.
        var found = people.SelectMany(runs => results.Rows($"recordings/{runs[0]}/muscles.csv"))
            .Where(row => !hasEffects || row["muscle"] is not ("FD" or "ED"))
            .Select(row => Results.Number(row["p_null"]) < 0.05).ToList();
        Print($"pitman: p_null < 0.05 for {found.Count(isFound => isFound)} of {found.Count} muscles {(hasEffects ? "with" : "without")} effects");
        Assert.InRange(found.Average(isFound => isFound ? 1.0 : 0), hasEffects ? 0.8 : 0, hasEffects ? 1 : 0.12);
    }

    private static void Print(string line) => TestContext.Current.TestOutputHelper.WriteLine(line);

    private static async Task<ILookup<string, bool>> SignificanceAsync(string protocol, params string[] options)
    {
        using var folder = new ScratchFolder();
        return (await RunAsync(folder, protocol, options)).Rows("tests.csv")
            .Where(row => row["p"] != "" && row["follow_up"] is "" or "false")
            .ToLookup(row => row["comparison"], row => Results.Number(row["p"]) < 0.05);
    }

    private static async Task<Results> RunAsync(ScratchFolder folder, string protocol, string[] options)
    {
        await Command.SucceedAsync(["simulate", protocol, "--out", folder.PathOf("study"), .. options]);
        await Command.SucceedAsync("run", folder.PathOf("study"), "--out", folder.PathOf("out"));
        Assert.True(File.Exists(folder.PathOf("out/report/report.pdf")));
        return new Results(folder.PathOf("out"));
    }
}
