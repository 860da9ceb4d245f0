using Biomech.Testing;

namespace Biomech.EndToEnd.Tests;

/// <summary>
/// Each paper's study at its own size, from raw files to its tables. They take minutes, so they run on request; each method's own
/// folder has a small form that always runs.
/// </summary>
public sealed class PaperStudyTests
{
    private const double Alpha = 0.05;

    // The comparisons whose contrast is absent with --no-effects, and each simulator's main effects as its page in the docs states them.
    // A sign is that of the first level less the second.
    private static readonly Study[] Studies =
    [
        new("getrouw", ["angles", "activity", "coactivation"],
        [
            new("angles", "peak_angle", "shoulder_abduction", +1, "flexor-synergy"),
            new("angles", "peak_angle", "elbow_flexion", -1, "shoulder-flexion"),
            new("activity", "mean_activity", "deltoid_medial", +1, "shoulder-abduction"),
            new("coactivation", "coactivation_peak", "biceps/deltoid_medial", -1, "flexor-synergy"),
            new("coactivation", "coactivation_lag", "biceps/deltoid_anterior", -1, "flexor-synergy"),

            // The thesis's rule now and then takes a trough for the peak, and so misses this one.
            new("coactivation", "coactivation_lag", "biceps/deltoid_medial", -1, "flexor-synergy")
            {
                Setting = "emg-processing.coactivation_peak=positive",
            },
        ]),
        new("bhagubai-fma", ["arms", "arm-curves", "impairment"],
        [
            new("arms", "hold_angle", "shoulder_abduction", -1, "shoulder-abduction"),
            new("arms", "hold_angle", "shoulder_flexion", -1, "shoulder-flexion"),
            new("arms", "hold_angle", "shoulder_abduction", +1, "shoulder-flexion"),
            new("arms", "peak_extension", "wrist_flexion", -1, "wrist"),
        ]),
        new("bhagubai-blocks", ["arms-grasp", "arms-placing", "arms-by-block"],
        [
            new("arms-placing", "angle_at_placing", "shoulder_flexion", -1),
            new("arms-placing", "angle_at_placing", "elbow_flexion", +1),
            new("weight", "trunk_compensation", "frontal", +1),
            new("size", "angle_at_grasp", "index_flexion", +1),
        ]),
        new("rozevink", ["arms", "arm-curves", "training", "change"],
        [
            new("arms", "range_of_motion", "elbow_flexion", -1),
            new("arms", "range_of_motion", "shoulder_abduction", -1),
            new("training", "duration", "movement", -1),
            new("change", "range_of_motion", "elbow_flexion", +1),
        ]),
        new("urra", ["cohorts", "cohorts-by-movement", "arms", "arm-curves", "feedback", "kinematic-feedback"],
        [
            new("cohorts", "weight_similarity", "mean", -1),
            new("cohorts", "activation_agreement", "mean", -1),
            new("arms-overall", "mean_duration", "", +1),
            new("arms-overall", "max_compensation", "", +1),
        ]),
    ];

    [Fact(Explicit = true)]
    public async Task Studies_ShowWhatWasPlanted_AndAboutFivePercentWhereNothingWas()
    {
        var (missed, falsePositives) = (new List<string>(), new List<bool>());
        foreach (var study in Studies)
        {
            using ScratchFolder withEffects = new(), without = new();
            var planted = TestsIn(await RunAsync(withEffects, study.Protocol, []));
            var none = TestsIn(await RunAsync(without, study.Protocol, ["--no-effects"]));
            Print($"{study.Protocol}: p < {Alpha} in {Share(study.Verdicts(planted))} with effects, {Share(study.Verdicts(none))} without");
            foreach (var effect in study.Effects)
            {
                var tests = effect.Setting is null ? planted : TestsIn(await AnalyseAsync(withEffects, "--set", effect.Setting));
                missed.AddRange(effect.MissesIn(tests).Select(miss => $"{effect}: {miss}"));
            }

            falsePositives.AddRange(study.Verdicts(none));
        }

        Print($"False positives: {Share(falsePositives)}");
        Assert.True(missed.Count == 0, string.Join('\n', missed));

        // A study's tests share their participants, so the rate scatters more than that of as many independent tests.
        Assert.InRange(falsePositives.Average(found => found ? 1.0 : 0), 0.005, 0.1);
    }

    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task PitmansStudy_FindsMusclesOnlyWhereTheyFollowTheTable(bool hasEffects)
    {
        using var folder = new ScratchFolder();
        var results = await RunAsync(folder, "pitman", hasEffects ? [] : ["--no-effects"]);

        // As in the thesis, the two superficial finger muscles follow the table only weakly.
        var found = results.Rows("outcomes.csv").Where(row => row["measure"] == "p_null")
            .DistinctBy(row => (row["participant"], row["target"]))
            .Where(row => !hasEffects || row["target"] is not ("FD" or "ED"))
            .Select(row => Results.Number(row["value"]) < Alpha).ToList();
        Print($"pitman: p_null < {Alpha} for {Share(found)} {(hasEffects ? "deep muscles with" : "muscles without")} effects");
        Assert.InRange(found.Average(isFound => isFound ? 1.0 : 0), hasEffects ? 0.8 : 0, hasEffects ? 1 : 0.12);
    }

    private static void Print(string line) => TestContext.Current.TestOutputHelper.WriteLine(line);

    private static string Share(List<bool> found) => $"{found.Count(isFound => isFound)} of {found.Count}";

    private static List<Dictionary<string, string>> TestsIn(Results results) =>
        results.Rows("tests.csv").FindAll(row => row["p"] != "" && row["follow_up"] != "true");

    private static async Task<Results> RunAsync(ScratchFolder folder, string protocol, string[] options)
    {
        await Command.SucceedAsync(["simulate", protocol, "--out", folder.PathOf("study"), .. options]);
        return await AnalyseAsync(folder);
    }

    private static async Task<Results> AnalyseAsync(ScratchFolder folder, params string[] options)
    {
        await Command.SucceedAsync(["run", folder.PathOf("study"), "--out", folder.PathOf("out"), .. options]);
        Assert.True(File.Exists(folder.PathOf("out/report/report.pdf")));
        return new Results(folder.PathOf("out"));
    }

    private sealed record Study(string Protocol, string[] Comparisons, Effect[] Effects)
    {
        public List<bool> Verdicts(List<Dictionary<string, string>> tests) =>
            [.. tests.Where(test => Comparisons.Contains(test["comparison"])).Select(test => Results.Number(test["p"]) < Alpha)];
    }

    /// <param name="Task">Null for every task.</param>
    private sealed record Effect(string Comparison, string Measure, string Target, int Sign, string Task = null)
    {
        public string Setting { get; init; }

        /// <summary>Its tests that are not significant in its direction.</summary>
        public IEnumerable<string> MissesIn(List<Dictionary<string, string>> tests)
        {
            var own = tests.FindAll(test =>
                (test["comparison"], test["measure"], test["target"], test["task"]) == (Comparison, Measure, Target, Task ?? test["task"]));
            return own.Count == 0 ? ["not tested"] :
                from test in own
                where !(Results.Number(test["p"]) < Alpha && Sign * Results.Number(test["estimate"]) > 0)
                select $"{test["task"]} {test["conditions"]}, estimate {test["estimate"]}, p {test["p"]}";
        }
    }
}
