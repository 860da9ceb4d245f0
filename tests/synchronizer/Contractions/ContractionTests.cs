using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Synchronizer.Contractions;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests.Contractions;

public class ContractionTests
{
    private const double RateHz = 1000;
    private const double GaugeOffset = 3;

    private readonly StepBench _bench = new();
    private readonly Dictionary<string, double[]> _gauges = new[] { "thumb_vertical", "thumb_horizontal", "finger" }
        .ToDictionary(name => name, _ => Enumerable.Repeat(GaugeOffset, 25_000).ToArray());

    public ContractionTests()
    {
        _bench.Recording.Protocol = Protocols.BuiltIn("pitman");
        _bench.Recording.Mvc.Add(
            new Dictionary<string, double> { ["TFl"] = 80, ["TEx"] = 40, ["TAb"] = 35, ["TAd"] = 70, ["IFFl"] = 30, ["IFEx"] = 12 });
    }

    [Fact]
    public async Task Contraction_RampedToTarget_IsTimedAtTenAndFivePercent()
    {
        Cue("TFl", 5);
        Press("thumb_vertical", 5.3, 10.6, -24);
        Press("finger", 6, 9, 0.6);

        var output = await RunAsync();

        // The ramps pass 10% MVC a third of the way up, and 5% a sixth of the way from the bottom.
        var trial = Assert.Single(output.Trials);
        Assert.Equal(5.3 + (0.3 / 3), trial.OnsetS, 0.0015);
        Assert.Equal(10.6 - (0.3 / 6), trial.OffsetS, 0.0015);
        var meanPercent = ((4.7 * 30) + (0.2 * 20) + (0.25 * 17.5)) / 5.15;
        Assert.Equal(meanPercent, Value(output, "mean_effort"), 0.02);
        Assert.Equal(meanPercent * 0.8, Value(output, "mean_force"), 0.02);
        Assert.Equal(100 * 4.9 / 5.15, Value(output, "effort_in_band"), 0.1);
        Assert.Equal(5, Value(output, "peak_off_axis_effort"), 1e-9);
        Assert.Empty(output.Warnings);
    }

    [Theory]
    [InlineData(0, 0, 10.5, "missing_contraction")]
    [InlineData(-12, 0, 10.5, "missing_contraction")]
    [InlineData(12, 0, 13, "contraction_not_released")]
    [InlineData(24, 0, 10.5, "effort_out_of_band")]
    [InlineData(12, -9, 10.5, "off_axis_force")]
    public async Task Contraction_NotAsAsked_IsFlagged(double forceN, double offAxisN, double endS, string flag)
    {
        Cue("TEx", 5);
        Press("thumb_vertical", 5.3, endS, forceN);
        Press("thumb_horizontal", 6, 9, offAxisN);

        var output = await RunAsync();

        Assert.Equal([flag], output.Trials[0].Flags);
        Assert.Contains(flag, output.Outcomes.First(outcome => outcome.Key.Measure == "mean_effort").Flags);
        Assert.Contains(output.Warnings, warning => warning.Contains("TEx 1"));
        Assert.InRange(output.Trials[0].OffsetS, 10, 11.5);
    }

    [Fact]
    public async Task Contraction_InTwoBursts_RunsFromTheFirstOnsetToTheLastOffset()
    {
        Cue("TEx", 5);
        Press("thumb_vertical", 5.3, 7, 12);
        Press("thumb_vertical", 7.5, 10.6, 12);

        var trial = (await RunAsync()).Trials[0];

        Assert.Equal((5.4, 10.55), (Math.Round(trial.OnsetS, 2), Math.Round(trial.OffsetS, 2)));
    }

    [Fact]
    public async Task Contractions_WithoutEvents_AreFoundFromForce()
    {
        _bench.Trials.Add(new Trial { Task = "recording", EndS = 25, Origin = TrialOrigin.WholeRecording });
        Press("finger", 5, 10, -9);
        Press("thumb_vertical", 6, 9, 6);
        Press("thumb_horizontal", 15, 20, 10);

        Assert.Equal(["IFFl", "TAb"], (await RunAsync()).Trials.Select(trial => trial.Task));
    }

    [Fact]
    public async Task Mvc_NotGiven_IsThePeakOfItsTrialOrElseOnlyServesTiming()
    {
        _bench.Recording.Mvc.Clear();
        Cue("mvc-TEx", 2);
        Cue("TEx", 9);
        Cue("IFEx", 17);
        Press("thumb_vertical", 3, 6, 50);
        Press("thumb_vertical", 9.3, 14.6, 15);
        Press("finger", 17.3, 22.6, 4);

        var output = await RunAsync();

        Assert.Equal([9.4, 17.4], output.Trials.Skip(1).Select(trial => Math.Round(trial.OnsetS, 2)));
        var efforts = output.Outcomes.Where(outcome => outcome.Key.Measure == "mean_effort").ToList();
        Assert.Equal(29, efforts[0].Value, 0.1);
        Assert.Equal((false, "mvc_missing"), (efforts[1].HasValue, efforts[1].Flags.Single()));
    }

    [Fact]
    public async Task Gauge_InVoltsWithALine_GivesNewtonsByDirection()
    {
        Cue("IFFl", 5);
        Press("finger", 5.3, 10.6, -9);

        var output = await RunAsync("V", "synchronizer.contractions.gauges.finger={slope_per_n: 0.193, negative_slope_per_n: 0.106}");

        Assert.Equal(Value(output, "mean_effort") * 0.3 / 0.106, Value(output, "mean_force"), 1e-6);
    }

    [Fact]
    public void TaskOrder_FromASeed_IsAFreshReplayablePermutationOnThePapersClock()
    {
        string[] tasks = ["TFl", "TEx", "TAb", "TAd", "IFFl", "IFEx"];

        var runs = TaskOrder.Draw(tasks, 600, seed: 4, taskS: 5, restS: 5);

        Assert.Equal(runs[..10], TaskOrder.Draw(tasks.Reverse(), 10, seed: 4, taskS: 5, restS: 5));
        Assert.All(runs, run => Assert.Equal(tasks.Order(), run.Select(cue => cue.Task).Order()));
        Assert.Equal([5.0, 15, 25, 35, 45, 55], runs[0].Select(cue => cue.OnsetS));
        Assert.All(tasks, task => Assert.InRange(runs.Count(run => run[0].Task == task), 70, 130));
    }

    private static double Value(StepOutput output, string measure) =>
        output.Outcomes.First(outcome => outcome.Key.Measure == measure).Value;

    private void Cue(string task, double startS) =>
        _bench.Trials.Add(new Trial { Task = task, Repetition = 1, StartS = startS, EndS = startS + 5 });

    private void Press(string gauge, double startS, double endS, double force)
    {
        for (var sample = (int)(startS * RateHz); sample < endS * RateHz; sample++)
        {
            _gauges[gauge][sample] += force * Math.Clamp(Math.Min((sample / RateHz) - startS, endS - (sample / RateHz)) / 0.3, 0, 1);
        }
    }

    private async Task<StepOutput> RunAsync(string unit = "N", params string[] settings)
    {
        foreach (var (name, samples) in _gauges)
        {
            await _bench.AddSignalAsync(SignalKind.Force, name, unit, RateHz, samples);
        }

        return await _bench.RunAsync(new ContractionsStep(), settings);
    }
}
