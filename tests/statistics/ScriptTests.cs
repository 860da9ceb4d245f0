using System.Diagnostics;
using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Statistics.Scripts;
using Biomech.Testing;
using MathNet.Numerics.Distributions;
using static Biomech.Statistics.Tests.MadeUpStudy;

namespace Biomech.Statistics.Tests;

public class ScriptTests
{
    // Each would end a string, a name, a comment or a row, or start a formula, if it were written as it stands.
    private const string Robot = "rob\"ot's `é`\\ 𝛼\nstop()", Usual = "=usual, NA";
    private const string Odd = "größe_(cm)";
    private const string Gains = "change: {factor: time, from: pre, to: post}";
    private const string One = "targets: elbow, tasks: reach, where: {arm: affected}";
    private const string Once = "targets: elbow, tasks: reach, where: {arm: affected, time: post}";

    private static readonly string[] Comparisons =
    [
        "arms={exclude: P3, exclude_flags: truncated_trial, pool: task}",
        "paired={test: paired-t, factor: time, levels: [post, pre], transform: log, aggregate: median}",
        "groups={test: mann-whitney, factor: group, pool: [task, target], " + Gains + "}",
        "controls={test: welch-t, factor: cohort}",
        "student={test: student-t, factor: group, aggregate: sd}",
        "one={test: one-sample-t, null_value: 50, by: site}",
        "visits={test: friedman, factor: time}",
        "sites={test: kruskal-wallis, factor: site}",
        "retest={test: reliability, factor: time, levels: [post, follow-up]}",
        "gains={test: pearson, against: range_of_motion.shoulder, targets: elbow, exclude_flags: truncated_trial, " + Gains + "}",
        "ranks={test: spearman, against: fma_ue, by: site, " + Once + "}",
        "fit={test: regression, formula: 'value ~ group + site + baseline(value) + poly(`" + Odd + "`, 2)', " + Gains + "}",
        "logs={test: regression, formula: 'log(value) ~ 0 + group + log(fma_ue)', " + Once + "}",
        "odds={test: logistic, formula: group ~ value, " + Once + "}",
        "firth={test: logistic, formula: group ~ value, firth: always, " + Once + "}",
        "ancova={test: anova, formula: value ~ group * site + fma_ue, " + Once + "}",
        "people={test: anova, formula: value ~ (participant + task + target)^2, where: {arm: affected, time: pre}}",
        "strata={test: anova, formula: value ~ group * time + Error(participant/time), " + One + "}",
        "mixed={test: lmm, formula: value ~ group * time + (1|site/participant), " + One + "}",
        "nlme={test: lmm, df: containment, formula: value ~ group + time + (1|participant), " + One + "}",
        "slopes={test: lmm, formula: value ~ task + time + (task|participant), targets: elbow, where: {arm: affected}}",
        "trial={test: trial, measures: [range_of_motion, fma_ue], covariates: [" + Odd + "], " + One + "}",
        "responders={test: responders, factor: group, min_change_from: retest, better: higher, " + Gains + "}",
    ];

    [Fact]
    public void UsersText_IsEscaped()
    {
        Assert.Equal("\"rob\\\"ot's `\\U{E9}`\\\\ \\U{1D6FC}\\U{A}stop()\"", RText.Quoted(Robot));
        Assert.Equal("# a b c", RText.Comment("a\rb\nc"));
        Assert.Equal(["d$age", "d[[\"in\"]]", "d[[\"a\\U{A}\"]]"], new[] { "age", "in", "a\n" }.Select(RText.Column));
    }

    [Fact]
    public async Task EachComparison_GetsAScript_ThatHoldsNoRawTextOfTheUsers()
    {
        using var folder = new ScratchFolder();
        var study = Study(Comparisons[2], Comparisons[11]);
        study.Settings.Statistics.Comparisons["../Common"] = new() { Title = Robot };
        study.Settings.Statistics.Comparisons["Common"] = new();

        await study.ExportAsync(folder);

        var scripts = Directory.GetFiles(folder.PathOf("scripts"));
        Assert.Equal(
            ["%2E.%2FCommon.R", "Common-2.R", "common.R", "fit.R", "groups.R"],
            scripts.Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.All(
            scripts.SelectMany(File.ReadLines).Where(line => !line.StartsWith('#')),
            line => Assert.True(System.Text.Ascii.IsValid(line) && !line.StartsWith("stop()", StringComparison.Ordinal), line));
    }

    /// <summary>Needs Rscript, with lmerTest and emmeans.</summary>
    [Fact(Explicit = true)]
    public async Task Scripts_GiveTheNumbersOfTestsCsv()
    {
        using var folder = new ScratchFolder();
        var study = Study(Comparisons);
        study.Settings.Statistics.Comparisons["groups"].Title = Robot;
        var output = (await study.RunAsync()).DetailsAs<StudyStatistics>();
        await study.ExportAsync(folder);

        var misses = new List<string>();
        foreach (var family in output.Families)
        {
            var inR = await RunAsync(folder.PathOf($"scripts/{family.Name}.R"), folder.PathOf("r.csv"));
            var ours = family.Results.SelectMany(result => result.Tests)
                .Where(test => test.P is not null && (!test.IsFollowUp || family.Comparison.Test is TestKind.Regression or TestKind.Lmm))
                .Where(test => test is not { Term: "(Intercept)", IsFollowUp: false }).ToList();
            static bool IsNear(double? own, double other) => Math.Abs(own.Value - other) <= 1e-4 * Math.Max(Math.Abs(other), 1e-3);
            Assert.NotEmpty(ours);
            misses.AddRange(ours
                .Where(test =>
                    !inR.Exists(row => IsNear(test.P, row.P) && (test.Estimate is null || IsNear(test.Estimate.Value, row.Estimate))))
                .Select(test => $"{family.Name}: {test.Term}, p {test.P}, estimate {test.Estimate?.Value}"));
            TestContext.Current.TestOutputHelper.WriteLine($"{family.Name}: {ours.Count} tests");
        }

        Assert.True(misses.Count == 0, string.Join('\n', misses));
    }

    private static async Task<List<(double P, double Estimate)>> RunAsync(string script, string table)
    {
        // The plainest locale is the one in which R handles accents worst.
        using var process = Process.Start(
            new ProcessStartInfo("Rscript", [script]) { RedirectStandardOutput = true, Environment = { ["LC_ALL"] = "C" } });
        await File.WriteAllTextAsync(table, await process.StandardOutput.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0 && new FileInfo(table).Length > 0, File.ReadAllText(script));

        // The last columns are estimate, low, high and p, and a row ends in them whatever line breaks its text has.
        var endings = Regex.Matches(await File.ReadAllTextAsync(table), @"(?m),([-+.e\d]*),[-+.e\d]*,[-+.e\d]*,([-+.e\d]+)$");
        return [.. endings.Select(row => (Results.Number(row.Groups[2].Value), Results.Number(row.Groups[1].Value)))];
    }

    /// <summary>Unbalanced, with drop-outs, flags, ties, controls and ids that two sites share.</summary>
    private static MadeUpStudy Study(params string[] comparisons)
    {
        var study = new MadeUpStudy(comparisons);
        var random = new Random(3);
        double Noise(double sd) => Normal.Sample(random, 0, sd);
        for (var index = 0; index < 26; index++)
        {
            var site = new[] { "north", "süd", "3" }[index % 3];
            var isControl = index >= 22;
            var person = isControl
                ? new Participant { Id = $"C{index}", Site = site }
                : Patient($"P{index % 20}", site, ("group", index % 2 == 0 ? Robot : Usual), (Odd, random.Next(150, 200)));
            var own = 50 + (4 * (index % 3)) + Noise(6);
            var ofLifting = Noise(4);
            string[] times = isControl ? [null] : ["pre", "post", "follow-up"];
            foreach (var (place, time) in times.Take(index % 5 == 4 ? 2 : 3).Index())
            {
                Dictionary<string, string> labels = time is null ? [] : new() { ["time"] = time };
                person.Visits.Add(isControl ? [] : [new Visit { Labels = { labels }, Facts = { ["fma_ue"] = $"{random.Next(20, 60)}" } }]);
                foreach (var side in new[] { Side.Left, Side.Right })
                {
                    var level = own + (6 * Math.Sign(place)) + Noise(2);
                    study.Record(
                        person, side, labels,
                        from task in new[] { "reach", "lift" }.Take(random.Next(12) == 0 && place > 0 ? 1 : 2)
                        from target in new[] { "elbow", "shoulder" }
                        from repetition in Enumerable.Range(1, random.Next(2, 4))
                        let value = Math.Round(level + (task == "lift" ? ofLifting : 0) + Noise(3))
                        select Value(value, "range_of_motion", target, task, repetition, random.Next(15) == 0 ? "truncated_trial" : null));
                }
            }
        }

        return study;
    }
}
