using Biomech.Contracts.V1;
using Biomech.Simulation.Trial;
using Biomech.Statistics.Methods;
using static Biomech.Statistics.Tests.MadeUpStudy;

namespace Biomech.Statistics.Tests;

/// <summary>Trials and responders. <see cref="ReferenceTests"/> holds the trial's numbers to those of emmeans.</summary>
public class TrialTests
{
    private const string Trial = "trial={test: trial, measures: [range_of_motion, fma_ue], at: post, primary: range_of_motion.elbow}";
    private const string OfPatients = "measures: range_of_motion, where: {arm: affected}";

    [Fact]
    public void Intervals_CoverThePlantedEffects() => Assert.All(Coverage(seeds: 50), share => Assert.InRange(share, 0.86, 1));

    [Fact(Explicit = true)]
    public void Intervals_CoverThePlantedEffectsInNineteenOfTwentyTrials() =>
        Assert.All(Coverage(seeds: 2000), share => Assert.InRange(share, 0.935, 0.965));

    [Fact]
    public void PrimaryOutcomes_OfAllComparisons_AreOneFamily_AndTheRestAnother()
    {
        var study = Simulated(1, Trial, "other={test: paired-t, factor: time, levels: [post, pre], measures: fma_ue, primary: fma_ue}");

        var tests = study.Families().SelectMany(family => family.Results).ToLookup(result => result.IsPrimary, result => result.Tests[0]);

        var primary = tests[true].OrderBy(test => test.P).ToList();
        Assert.Equal([2 * primary[0].P, primary[1].P], primary.Select(test => test.PHolm));
        Assert.Equal(tests[false].Single().P, tests[false].Single().PHolm);
    }

    [Fact]
    public void DropOuts_StayInTheModel_AndAreCounted_WhileControlsAreLeftOut()
    {
        var patients = TrialCohort.Draw(1).FindAll(person => person.Visits.Count > 0);

        var result = Simulated(1, Trial).Families()[0].Results[0];

        Assert.Equal(patients.Count(person => person.Visits.Count > 1), result.Participants);
        var lost = patients.Count(person => person is { Group: "usual", Visits.Count: < 3 });
        Assert.Contains($"{lost} of 24 in usual at follow-up", Assert.Single(result.Warnings).Text);
    }

    [Fact]
    public void SomeoneWhoMissedTheBaseline_IsCounted_AndGetsNoGroupFromALaterScore()
    {
        var study = Simulated(1, Trial, "graded={test: describe, factor: severity, measures: range_of_motion, where: {time: post}}");
        var graded = study.Result("graded").Participants;
        var late = Patient("late", "north", ("group", "usual"));
        late.Visits.Add(new Visit { Labels = { ["time"] = "post" }, Facts = { ["fma_ue"] = "60" } });
        study.Record(late, "post", Value(90));

        var warnings = study.Families().Single(family => family.Name == "trial").Results[0].Warnings;

        Assert.Contains(warnings, warning => warning.Text.StartsWith("Left out for lack of a baseline: 1 of 25 in usual."));
        Assert.Equal(graded, study.Result("graded").Participants);
    }

    [Fact]
    public void TheTrialsControl_IsThatOfOtherComparisons()
    {
        var study = Simulated(
            1, "trial={test: trial, measures: fma_ue, levels: [usual, robot]}",
            "plain={test: welch-t, factor: group, measures: fma_ue, where: {time: post}}");

        Assert.Equal("usual vs robot", study.Result("plain").Tests[0].Term);
    }

    [Fact]
    public async Task AHealthyPerson_InAGroupOfPatients_IsWarnedOf()
    {
        var study = Simulated(1, Trial);
        var healthy = Patient("H99", "north", ("group", "usual"));
        healthy.Affected = Side.Unspecified;
        study.Record(healthy, "pre", Value(100));

        var output = await study.RunAsync();

        Assert.Contains("has H99 among the patients", Assert.Single(output.Warnings, text => text.Contains("among the patients")));
    }

    [Theory]
    [InlineData("lmm", "value ~ fma_ue + (fma_ue|participant)", false)]
    [InlineData("regression", "value ~ fma_ue", true)]
    public void ACourseOverVisits_IsSound_WhereTheParticipantIsRandom(string test, string formula, bool isIllustrative)
    {
        var course = $"it={{test: {test}, {OfPatients}, formula: {formula}, unit_of_analysis: [participant, time]}}";

        var result = Simulated(1, course).Result("it");

        Assert.NotNull(result.Tests[0].P);
        Assert.Equal(isIllustrative, result.Warnings.Any(warning => warning.Name == "pseudo_replication"));
    }

    [Theory]
    [InlineData("fma_ue", "change in fma_ue")]
    [InlineData("baseline(fma_ue)", "baseline(fma_ue)")]
    [InlineData("age", "age")]
    public void TheOtherVariable_IsCalledAChange_WhereItIsOne(string against, string axis)
    {
        var changes = $"it={{test: pearson, {OfPatients}, against: {against}, change: {{factor: time, from: pre, to: post}}}}";

        Assert.Equal(axis, Simulated(1, changes).Result("it").Scatter.XName);
    }

    [Theory]
    [InlineData("min_change: 4, better: higher", 2)]
    [InlineData("min_change: 4, better: lower", 1)]
    [InlineData("min_change_from: retest, better: higher", 3)]
    public void Responders_AreThoseWhoImproveByTheThreshold(string threshold, int responders)
    {
        var study = new MadeUpStudy(
            $"it={{test: responders, change: {{factor: time, from: pre, to: post}}, {threshold}}}",
            "retest={test: reliability, factor: time, levels: [pre, again]}");
        foreach (var (index, gain) in new[] { -5, 0, 3, 4, 9 }.Index())
        {
            // The retest differs by -1 to 1, which makes a minimal detectable change of 1.96 times its SD of 0.79.
            var person = Patient($"P{index}");
            study.Record(person, "pre", Value(0.1 + (10 * index)));
            study.Record(person, "again", Value(0.1 + (10 * index) + ((index - 2) / 2.0)));
            study.Record(person, "post", Value(0.1 + (10 * index) + gain));
        }

        Assert.Equal(responders, study.Result("it").People.Count(person => person.IsBeyondLimit));
    }

    [Fact]
    public void Shares_HaveNewcombesInterval()
    {
        // Example (a) in Table II of Newcombe (1998), method 10.
        var effect = Proportions.Compare(new(56, 70), new(48, 80)).Effect;

        Assert.Equal((0.0524, 0.3339), (Math.Round(effect.Low.Value, 4), Math.Round(effect.High.Value, 4)));
    }

    internal static MadeUpStudy Simulated(int seed, params string[] comparisons)
    {
        var study = new MadeUpStudy(comparisons);
        foreach (var person in TrialCohort.Draw(seed))
        {
            var participant = Patient(person.Id, person.Site, ("group", person.Group), ("age", person.Age));
            if (person.Visits.Count == 0)
            {
                participant.Affected = Side.Unspecified;
                study.Record(participant, null, Value(person.SoundRangeDeg));
            }

            foreach (var visit in person.Visits)
            {
                participant.Visits.Add(new Visit { Labels = { ["time"] = visit.Time }, Facts = { ["fma_ue"] = $"{visit.FuglMeyer}" } });
                study.Record(participant, visit.Time, Value(visit.RangeDeg));
            }
        }

        return study;
    }

    /// <summary>The share of trials whose interval holds the truth, for each outcome and visit.</summary>
    private static List<double> Coverage(int seeds)
    {
        var hits =
            from seed in Enumerable.Range(1, seeds)
            from result in Simulated(seed, Trial).Families()[0].Results
            from pair in result.Tests.Zip(TrialCohort.Visits.Skip(1))
            let truth = pair.Second.EffectDeg / (result.Measure == "fma_ue" ? TrialCohort.DegPerFuglMeyerPoint : 1)
            group pair.First.Estimate.Low <= truth && truth <= pair.First.Estimate.High ? 1.0 : 0 by $"{result.Measure}, {pair.First.Term}";
        var shares = hits.ToDictionary(same => same.Key, same => same.Average());
        TestContext.Current.TestOutputHelper.WriteLine(string.Join('\n', shares));
        Assert.Equal(4, shares.Count);
        return [.. shares.Values];
    }
}
