using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Steps;
using static Biomech.EmgProcessing.Tests.Muscles.MuscleBench;

namespace Biomech.EmgProcessing.Tests.Muscles;

public class ActivityTests
{
    [Fact]
    public void CrossCorrelation_KeepsTheSignOfTheLargestPeak_UnlessAskedForThePositiveOne()
    {
        // Without their means these are (-1, 0, 1) and (1, 0, -1), whose lagged sums are 1, 0, -2, 0, 1.
        Assert.Equal((-1, 0), Coactivation.CrossCorrelation([1, 2, 3], [7, 6, 5], maxLag: 2, eitherSign: true));
        Assert.Equal(0.5, Coactivation.CrossCorrelation([1, 2, 3], [7, 6, 5], maxLag: 2, eitherSign: false).Peak);
        Assert.Equal(0, Coactivation.CrossCorrelation([1, 2, 3], [7, 6, 5], maxLag: 1, eitherSign: false).Peak);
        Assert.Equal(double.NaN, Coactivation.CrossCorrelation([1, 2, 3], [0.1, 0.1, 0.1], maxLag: 2, eitherSign: true).Peak);
    }

    [Fact]
    public async Task Lag_IsPositiveWhenTheSecondMuscleComesLater()
    {
        var bench = new MuscleBench(200);
        await bench.AddAsync("deltoid", time => 5 * Bell(time, 5.15, 0.1), SignalKind.Envelope);
        await bench.AddAsync("biceps", time => Bell(time, 5, 0.1), SignalKind.Envelope);
        bench.AddTrial(2, 8);

        await bench.RunAsync();
        Assert.Equal(0.15, bench.Value("coactivation_lag", "biceps/deltoid"), 9);
        Assert.InRange(bench.Value("coactivation_peak", "biceps/deltoid"), 0.99, 1);

        await bench.RunAsync("pairs=[deltoid/biceps, biceps/nothing]");
        Assert.Equal(-0.15, bench.Value("coactivation_lag", "deltoid/biceps"), 9);
        Assert.Contains("biceps/nothing", Assert.Single(bench.Activity.Warnings));
    }

    [Fact]
    public async Task PeaksOfBothSigns_FlagThemselvesAndTheirLags()
    {
        var bench = new MuscleBench(200);
        await bench.AddAsync("biceps", time => Bell(time, 2, 0.2) + Bell(time, 7, 0.2), SignalKind.Envelope);
        await bench.AddAsync("deltoid", time => 1 + Bell(time, 2, 0.2) - Bell(time, 7, 0.2), SignalKind.Envelope);
        bench.AddTrial(0.5, 3.5);
        bench.AddTrial(5.5, 8.5);
        IEnumerable<string> Flagged() => bench.Activity.Outcomes.Where(outcome => outcome.Flags.Contains("peak_signs_differ"))
            .Select(outcome => outcome.Key.Measure).Order();

        await bench.RunAsync();
        Assert.Equal(["coactivation_lag", "coactivation_lag", "coactivation_peak", "coactivation_peak"], Flagged());

        await bench.RunAsync("coactivation_peak=positive");
        Assert.Empty(Flagged());
    }

    [Fact]
    public void Cocontraction_IsTwiceTheCommonAreaOverBoth() =>
        Assert.Equal(200.0 * 3 / 10, Coactivation.CocontractionPercent([1, 4], [3, 2]), 9);

    [Fact]
    public async Task Onset_IsFoundWithin20Milliseconds_OrFlagged()
    {
        var bench = new MuscleBench();
        await bench.AddAsync("late", bench.Burst);
        await bench.AddAsync("early", time => bench.Burst(time + 0.6));
        await bench.AddAsync("busy", time => bench.Burst(time + 2));
        await bench.AddAsync("idle", _ => bench.Noise());
        bench.AddTrial(3.5, 5.5);
        await bench.RunAsync();

        Assert.Equal(0.5, bench.Value("activation_onset", "late"), 0.02);
        Assert.Equal(75, bench.Value("active_share", "late"), 1.5);
        Assert.Equal(-0.1, bench.Value("activation_onset", "early"), 0.02);
        Assert.Contains("already_active", bench.Outcome("activation_onset", "busy").Flags);
        Assert.Contains("never_active", bench.Outcome("activation_onset", "idle").Flags);
    }

    [Fact]
    public async Task FatiguingSet_GivesItsFrequencySlopeAndRecruitmentCurve()
    {
        // In second x, repetition x is a tone of 203 - 4x Hz whose height follows Y0 = 0.2, C = 1 and K = 0.5.
        var bench = new MuscleBench(4000);
        await bench.AddAsync("biceps", time => (1 - (0.8 * Math.Exp(-0.5 * Math.Floor(time)))) * Sine(203 - (4 * Math.Floor(time)), time));
        for (var second = 1; second <= 8; second++)
        {
            bench.AddTrial(second + 0.2, second + 0.8);
        }

        await bench.RunAsync("filter.notch_hz=0");

        Assert.Equal(199, bench.Value("median_frequency", "biceps"), 0.3);
        Assert.Equal(-4, bench.Value("median_frequency_slope", "biceps"), 0.05);
        Assert.Equal(0.2, bench.Value("recruitment_start", "biceps"), 0.005);
        Assert.Equal(1, bench.Value("recruitment_plateau", "biceps"), 0.005);
        Assert.Equal(0.5, bench.Value("recruitment_rate", "biceps"), 0.005);
        Assert.InRange(bench.Value("recruitment_r2", "biceps"), 0.9999, 1);
        Assert.DoesNotContain("no_plateau", bench.Outcome("recruitment_rate", "biceps").Flags);
    }

    [Fact]
    public async Task MeanPeak_OfTrialsThatShareANumberButNoLabel_IsEachTrialsOwn()
    {
        var bench = new MuscleBench(4000);
        await bench.AddAsync("biceps", time => (time < 5 ? 1 : 5) * Sine(213, time));
        await bench.AddAsync("triceps", time => (time < 5 ? 3 : 7) * Sine(213, time));
        bench.Steps.Trials.Add(new Trial { Task = "lift", Repetition = 1, StartS = 2, EndS = 3, Labels = { ["block"] = "light" } });
        bench.Steps.Trials.Add(new Trial { Task = "lift", Repetition = 1, StartS = 7, EndS = 8, Labels = { ["block"] = "heavy" } });

        await bench.RunAsync("filter.notch_hz=0");

        var means = bench.Activity.Outcomes.Where(outcome => outcome.Key is { Measure: "peak_emg", Target: "mean" });
        Assert.Equal([("light", 2.0), ("heavy", 6.0)], means.Select(mean => (mean.Key.Labels["block"], Math.Round(mean.Value, 1))));
    }

    [Fact]
    public void SteadyRise_HasNoPlateau() => Assert.False(RecruitmentCurve.Of([1, 2, 3, 4, 5], [2, 4, 6, 8, 10]).LevelsOffBy(5));

    [Fact]
    public async Task DurationVariability_IsRegressedOnMeanDuration()
    {
        var bench = new MuscleBench(100);
        await bench.AddAsync("biceps", time => time, SignalKind.Envelope);
        foreach (var (task, mean, sd) in new[] { ("a", 1, 0.1), ("b", 2, 0.3), ("c", 3, 0.2), ("d", 4, 0.4) })
        {
            Array.ForEach([mean - sd, mean, mean + sd], duration => bench.AddTrial(1, 1 + duration, task));
        }

        await bench.RunAsync();

        // With r = 0.8 and two degrees of freedom, p = 1 - r.
        Assert.Equal(0.3, bench.Value("duration_sd", "movement", "b"), 9);
        Assert.Equal(0.08, bench.Value("duration_sd_slope", "movement", ""), 9);
        Assert.Equal(0.64, bench.Value("duration_sd_r2", "movement", ""), 9);
        Assert.Equal(0.2, bench.Value("duration_sd_p", "movement", ""), 9);
    }

    [Fact]
    public async Task Force_IsAveragedFromOnsetToOffset_AndFromGraspToPlacing()
    {
        var bench = new MuscleBench(100);
        await bench.AddAsync("thumb", time => time, SignalKind.Force);
        bench.AddTrial(1, 9).MarksS.Add(new Dictionary<string, double> { ["onset"] = 2, ["offset"] = 4 });

        Assert.Equal(2.995, (await bench.Steps.RunAsync(new ForceStep())).Outcomes.Single().Value, 6);

        bench.Steps.Trials[0].MarksS.Add(new Dictionary<string, double> { ["grasp"] = 3, ["placing"] = 4 });
        var outcomes = (await bench.Steps.RunAsync(new ForceStep())).Outcomes;
        Assert.Equal(
            [("mean_force", 2.995), ("mean_held_force", 3.495)], outcomes.Select(one => (one.Key.Measure, Math.Round(one.Value, 6))));
    }
}
