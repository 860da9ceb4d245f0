using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Statistics.Study;
using Biomech.Testing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Biomech.Statistics.Tests.MadeUpStudy;

namespace Biomech.Statistics.Tests;

/// <summary>Ordinary designs get the answer that their statistician would give, or a warning that says what is wrong.</summary>
public class DesignTests
{
    private const string Gains = "change: {factor: time, from: pre, to: post}";

    private readonly Normal _noise = new(0, 1, new Random(1));

    [Fact]
    public void Controls_StandBesideEachArmAndVisit_AndPooledArmsAreWarnedOf()
    {
        var study = WithControls(
            "each={test: welch-t, factor: cohort}", "one={test: welch-t, factor: cohort, where: {arm: affected, time: pre}}",
            "pooled={test: welch-t, factor: cohort, pool: arm, where: {time: pre}}");

        Assert.Equal(
            [("affected pre", -40.0), ("affected post", -30), ("unaffected pre", -5), ("unaffected post", -5)],
            study.Families()[0].Results.Select(result =>
                (string.Join(' ', result.Conditions.Skip(1).Select(condition => condition.Text)),
                    Math.Round(result.Tests[0].Estimate.Value, 9))));
        Assert.Equal(("stroke vs healthy", 10), (study.Result("one").Tests[0].Term, study.Result("one").Tests[0].N));
        Assert.Empty(study.Result("one").Warnings);
        Assert.Equal(["arms_pooled"], study.Result("pooled").WarningNames());
    }

    [Fact]
    public void ZScores_ComeFromTheControls_OrFromNorms()
    {
        var study = WithControls("z={test: z-scores, where: {arm: affected, time: pre}}");

        // The controls have 100 to 104, and the patients 60 to 64.
        Assert.Equal(-42 / Math.Sqrt(2.5), study.Result("z").People[0].Z.Value, 1e-12);
        Assert.Equal(5, study.Result("z").People.Count(person => person.IsBeyondLimit));
        study.Settings.Statistics.Norms.Add(
        [
            new() { Measure = "range_of_motion", Mean = 0, Sd = 1 },
            new() { Measure = "range_of_motion", Target = "elbow", Mean = 80, Sd = 10 },
        ]);
        Assert.Equal(
            [(-2, true), (-1.9, false)],
            study.Result("z").People.Where(person => person.Group == "stroke").Take(2)
                .Select(person => (person.Z.Value, person.IsBeyondLimit)));
    }

    [Theory]
    [InlineData("{test: welch-t, factor: group, by: site, where: {time: post}}", "robot vs control", 1)]
    [InlineData("{test: welch-t, factor: group, by: site, where: {time: post}, reference: {group: robot}}", "control vs robot", -1)]
    [InlineData("{test: paired-t, factor: time}", "post vs pre", 1)]
    [InlineData("{test: lmm, formula: value ~ time + (1|participant)}", "time=post", 1)]
    [InlineData("{test: lmm, formula: value ~ time + (1|participant), levels: [post, pre]}", "time=pre", -1)]
    public void Direction_FollowsTheDesign_WhateverTheOrderOfRows(string comparison, string term, int sign)
    {
        var study = new MadeUpStudy($"it={comparison}");
        for (var index = 0; index < 12; index++)
        {
            var isRobot = index % 2 == index / 6;
            var person = Patient($"P{index}", index < 6 ? "north" : "south", ("group", isRobot ? "robot" : "control"));
            study.Record(person, "post", Value(_noise.Sample() + (isRobot ? 20 : 10)));
            study.Record(person, "pre", Value(_noise.Sample()));
        }

        for (var pass = 0; pass < 2; pass++, study.Reverse())
        {
            Assert.All(study.Families()[0].Results, result =>
                Assert.Equal((term, sign), (result.Tests[^1].Term, Math.Sign(result.Tests[^1].Estimate.Value))));
        }
    }

    [Fact]
    public void NumberedSitesAndPeople_AreNames_AndAgeIsAQuantity_InEveryTest()
    {
        const string formula = "formula: value ~ group + site + age";
        var study = new MadeUpStudy($"anova={{test: anova, {formula}}}", $"fit={{test: regression, {formula}}}");
        for (var index = 0; index < 18; index++)
        {
            var person =
                Patient($"{101 + index}", $"{1 + (index % 3)}", ("group", index % 2 == 0 ? "a" : "b"), ("age", 50 + (index * 7 % 12)));
            study.Record(person, null, Value(_noise.Sample() + (index % 3 == 1 ? 20 : 0) + (index % 2)));
        }

        Assert.Equal([1, 2, 1], study.Result("anova").Tests.Select(test => test.Df));
        Assert.Equal(["model", "(Intercept)", "group=b", "site=2", "site=3", "age"], study.Result("fit").Tests.Select(test => test.Term));
        Assert.Equal(study.Result("fit").Tests[2].P.Value, study.Result("anova").Tests[0].P.Value, 1e-12);
    }

    [Fact]
    public void NumberedBlocks_StayAFactorInAnAnova_WithAWarning()
    {
        var result = Declared.On("b,y 1,1 1,2 2,7 2,9 3,2 3,4", "{test: anova, formula: y ~ b}");

        Assert.Equal(2, result.Tests[0].Df);
        Assert.Contains("numeric(b)", Assert.Single(result.Warnings).Text);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ScoreOfEachVisit_SplitsNothing_AndIsAnOutcomeAndACovariate(bool isLabel)
    {
        var study = new MadeUpStudy(
            "training={test: paired-t, factor: time}", $"gains={{test: pearson, against: fma_ue_normalised, {Gains}}}",
            "score={test: paired-t, measures: fma_ue, factor: time, where: {arm: affected}}",
            $"start={{test: pearson, against: baseline(fma_ue), {Gains}}}");
        double[] before = [20, 31, 25, 44, 38, 29], gains = [3, 9, 4, 1, 12, 6];
        var changes = Array.ConvertAll(gains, gain => gain + _noise.Sample());
        for (var index = 0; index < before.Length; index++)
        {
            // The participant's own score must not stand in at the visits.
            var person = Patient($"P{index}", "north", ("fma_ue", 10));
            foreach (var (time, share) in new[] { ("pre", 0), ("post", 1) })
            {
                var labels = new Dictionary<string, string> { ["time"] = time };
                var score = new Dictionary<string, string> { ["fma_ue"] = $"{before[index] + (share * gains[index])}" };
                person.Visits.Add(isLabel ? [] : [new Visit { Labels = { labels }, Facts = { score } }]);
                study.Record(
                    person, Side.Left, labels.Concat(isLabel ? score : []).ToDictionary(), Value((5 * index) + (share * changes[index])));
            }
        }

        Assert.Equal(changes.Mean(), study.Result("training").Tests[0].Estimate.Value, 1e-9);
        Assert.Equal(Correlation.Pearson(changes, gains), study.Result("gains").Tests[0].Effect.Value, 1e-9);
        Assert.Equal(Correlation.Pearson(changes, before), study.Result("start").Tests[0].Effect.Value, 1e-9);
        Assert.Equal(gains.Mean(), study.Result("score").Tests[0].Estimate.Value, 1e-9);

        using var folder = new ScratchFolder();
        var rows = (await study.ExportAsync(folder)).Rows("analysis.csv");
        Assert.Equal(
            [("north/P0", "pre", "20"), ("north/P0", "post", "23")],
            rows.Take(2).Select(row => (row["person"], row["time"], row["fma_ue"])));
    }

    [Fact]
    public async Task SecondMeasure_ObeysChangeWhereAndFlags()
    {
        const string against = "test: pearson, targets: elbow, against: range_of_motion.shoulder";
        var study = new MadeUpStudy(
            $"flags={{{against}, {Gains}, exclude_flags: truncated_trial}}", $"first={{{against}, where: {{time: pre, repetition: 1}}}}",
            $"kept={{{against}, where: {{time: post}}}}",
            $"itself={{test: regression, targets: elbow, formula: value ~ range_of_motion, {Gains}}}");
        for (var index = 0; index < 6; index++)
        {
            // The shoulder gains twice what the elbow does, from a start of its own. Its second repetition is cut short.
            var person = Patient($"P{index}");
            foreach (var (time, gain) in new[] { ("pre", 0), ("post", index * index) })
            {
                var (elbow, shoulder) = (index + gain, (2 * gain) - (3 * index));
                study.Record(
                    person, time, Value(elbow, repetition: 1), Value(shoulder, target: "shoulder", repetition: 1),
                    Value(50 * _noise.Sample(), target: "shoulder", repetition: 2, flag: "truncated_trial"));
            }
        }

        Assert.Equal(0.5, study.Result("flags").Tests[0].Detail("slope").Value, 1e-9);
        Assert.Equal(["flagged_values"], study.Result("flags").WarningNames());
        Assert.Equal(-1, study.Result("first").Tests[0].Effect.Value, 1e-9);
        Assert.Equal(["truncated_trial"], study.Result("kept").Flags);
        Assert.Contains("baseline(range_of_motion)", study.Result("itself").Tests[0].NotTestable);

        using var folder = new ScratchFolder();
        var results = await study.ExportAsync(folder);
        Assert.All(
            results.Rows("participant_means.csv").Concat(results.Rows("descriptives.csv")),
            row => Assert.Equal(row["target"] == "shoulder" ? "truncated_trial" : "", row["flags"]));
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(5, false)]
    public void GroupThatIsUnevenOverSites_IsWarnedOf_BesideTheAdjustedEstimate(int robotsInTheNorth, bool isUneven)
    {
        var study = new MadeUpStudy(
            "two={test: welch-t, factor: group}", "plain={test: regression, formula: value ~ group}",
            "adjusted={test: regression, formula: value ~ site + group}");
        for (var index = 0; index < 20; index++)
        {
            var isNorth = index < 10;
            var group = index % 10 < robotsInTheNorth == isNorth ? "robot" : "control";
            study.Record(
                Patient($"P{index}", isNorth ? "north" : "south", ("group", group)), null, Value(_noise.Sample() + (isNorth ? 8 : 0)));
        }

        var adjusted = study.Result("adjusted");
        Assert.Equal(adjusted.Tests[^1].Estimate.Value, study.Result("two").Tests[0].Detail("site_adjusted").Value, 1e-9);
        Assert.Equal(adjusted.Tests[^1].P.Value, study.Result("two").Tests[0].Detail("site_adjusted_p").Value, 1e-9);
        Assert.All(["two", "plain"], name => Assert.Equal(isUneven, study.Result(name).WarningNames().Contains("uneven_sites")));
        Assert.Empty(adjusted.Warnings);
    }

    [Theory]
    [InlineData("lmm", "task * time + (1|participant)", "(1|participant:task) + (1|participant:time)")]
    [InlineData("lmm", "task * time + (1|site/participant) + (1|participant:task)", "add (1|participant:time).")]
    [InlineData("anova", "participant + task + time", "Error(participant/(task * time))")]
    [InlineData("anova", "task * time + Error(participant)", "Error(participant/(task * time))")]
    [InlineData("lmm", "task * time + (time|participant) + (1|participant:task)", "")]
    [InlineData("anova", "(participant + task + time)^2", "")]
    [InlineData("anova", "task * time + Error(participant/(task * time))", "")]
    public void FactorWithinAPerson_HasItsOwnError_OrAWarningNamesTheTerm(string test, string terms, string remedy)
    {
        var study = new MadeUpStudy($"it={{test: {test}, formula: 'value ~ {terms}'}}", "means={test: paired-t, factor: time, pool: task}");
        for (var index = 0; index < 8; index++)
        {
            var person = Patient($"P{index}", index % 2 == 0 ? "north" : "south");
            var ofTasks = _noise.Samples().Take(3).ToList();
            foreach (var (time, offset) in new[] { ("pre", 3 * _noise.Sample()), ("post", 3 * _noise.Sample()) })
            {
                study.Record(
                    person, time, ofTasks.Select((ofTask, task) => Value(index + offset + ofTask + _noise.Sample(), task: $"t{task}")));
            }
        }

        var result = study.Result("it");
        Assert.Equal(remedy != "", result.IsIllustrative);
        if (remedy == "")
        {
            Assert.Equal(study.Result("means").Tests[0].P.Value, result.Tests.Single(row => row.Term == "time").P.Value, 1e-4);
        }
        else
        {
            Assert.Contains(remedy, result.Warnings.Single(warning => warning.Name == "dependent_values").Text);
        }
    }

    [Fact]
    public void BestMatch_IsTestedAgainstItsChanceLevel_OrHasNoP()
    {
        var study = new MadeUpStudy("it={test: fisher-pooling, measures: [r, r_held_out]}");
        double[] above = [0.02, -0.03, 0.04, -0.03];
        foreach (var (index, excess) in above.Index())
        {
            var chance = 0.6 + (index / 20.0);
            study.Record(Patient($"P{index}"), null, Value(chance + excess, "r"), Value(chance, "r_chance"), Value(chance, "r_held_out"));
        }

        var results = study.Families()[0].Results;
        Assert.Equal(1, results[0].Tests[0].P.Value, 1e-6);
        Assert.Equal((null, "no_chance_level"), (results[1].Tests[0].P, results[1].WarningNames().Single()));
        Assert.All(results, result => Assert.Equal(0.68, result.Tests[0].Effect.Value, 0.01));
    }

    [Theory]
    [InlineData("kinematics.angle_cutoff_hz", "kinematics.angle_cutoff_hz is 6 at north and 9 at south.")]
    [InlineData("kinematics.madgwick.beta", "kinematics.madgwick.beta is 6 at north and 9 at south.")]
    [InlineData("emg-processing.filter.high_pass_hz", "")]
    [InlineData("kinematics.tasks.other.min_step", "")]
    public async Task DifferentSettings_AreNamed_OnlyWhereTheyMadeTheValues(string setting, string warning)
    {
        var study = new MadeUpStudy("all={test: one-sample-t, tasks: reach}", "each={test: one-sample-t, tasks: reach, by: site}");
        for (var index = 0; index < 4; index++)
        {
            study.Record(Patient($"P{index}", index < 2 ? "north" : "south"), null, Value(_noise.Sample()), Value(1, task: "other"));
            study.Inputs.Last().DisputedSettings[setting] = index < 2 ? "6" : "9";
        }

        var families = (await study.RunAsync(KinematicsSteps.Measures)).DetailsAs<StudyStatistics>().Families;
        Assert.Equal(warning, families[0].Results.Single().Warnings.SingleOrDefault()?.Text.Split(": ")[1] ?? "");
        Assert.All(families[1].Results, result => Assert.Empty(result.Warnings));
    }

    [Theory]
    [InlineData("{exclude_flags: truncated}", "no flag 'truncated' (the nearest is 'truncated_trial')")]
    [InlineData("{factor: tiem}", "no label or fact 'tiem' (the nearest is 'time')")]
    [InlineData("{factor: time, levels: [pre, psot]}", "'time' has no level 'psot' (the nearest is 'post')")]
    [InlineData("{where: {cohort: helthy}}", "'cohort' has no level 'helthy'")]
    [InlineData("{change: {factor: time, from: before, to: post}}", "no level 'before'")]
    [InlineData("{pool: tsak}", "no label 'tsak' to pool over")]
    [InlineData("{measures: range_of_moton}", "the nearest is 'range_of_motion'")]
    [InlineData("{test: lmm, formula: value ~ time + (1|participant), reference: {visit: pre}}", "no label or fact 'visit'")]
    [InlineData("{test: lmm, formula: value ~ time + (1|participant), levels: [pre, psot]}", "no level 'psot'")]
    [InlineData("{test: lmm, formula: value ~ time}", "needs a random intercept")]
    [InlineData("{test: trial, factor: cohort, at: late}", "no level 'late'")]
    [InlineData("{test: trial, factor: cohort, visit: side}", "no level of 'side' (left, right) is known as the baseline")]
    [InlineData($"{{test: responders, {Gains}, min_change_from: retest}}", "no comparison with the test reliability")]
    [InlineData("{test: pearson, against: duration.movement, where: {Time: Pre, site: far, task: a}, measures: [range_*, '!x']}", "")]
    public void Check_FindsUnknownNames_FromTheDescriptionAlone(string comparison, string mistake)
    {
        var recordings = WithControls().Inputs.Select(input => input.Recording).ToList();
        recordings.ForEach(recording => recording.StudyAnalysis = new() { Statistics = Declared.Settings($"comparisons.it={comparison}") });

        var mistakes = ComparisonCheck.Mistakes(recordings).ToList();

        Assert.Equal(mistake == "" ? 0 : 1, mistakes.Count);
        Assert.All(mistakes, found => Assert.Contains(mistake, found));
    }

    /// <summary>Five patients with both arms at two visits, and five controls who came once.</summary>
    private static MadeUpStudy WithControls(params string[] comparisons)
    {
        var study = new MadeUpStudy(comparisons);
        (Side, string, int)[] recordings =
            [(Side.Left, "pre", 60), (Side.Left, "post", 70), (Side.Right, "pre", 95), (Side.Right, "post", 95)];
        for (var index = 0; index < 5; index++)
        {
            study.Record(new Participant { Id = $"C{index}", Site = "north" }, null, Value(100 + index));
            var patient = Patient($"P{index}");
            foreach (var (side, time, value) in recordings)
            {
                study.Record(patient, side, new() { ["time"] = time }, Value(value + index));
            }
        }

        return study;
    }
}
