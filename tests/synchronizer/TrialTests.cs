using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests;

public class TrialTests
{
    [Fact]
    public async Task Events_KeepTheirNumbersWhenExcludedAndAreCutToTheSignals()
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Emg, "biceps", "mV", 100, new double[1000]);
        bench.Recording.Events.Add(
        [
            new Event { OnsetS = 8, DurationS = 5, TrialType = "reach" },
            new Event { OnsetS = 0, DurationS = 1, TrialType = "n-pose" },
            new Event { OnsetS = 2, DurationS = 1, TrialType = "reach", Columns = { ["excluded"] = "yes" } },
            new Event { OnsetS = 4, DurationS = 1, TrialType = "reach" },
            new Event { OnsetS = 6, TrialType = "reach", Columns = { ["mark_grasp"] = "6.5" } },
        ]);

        var trials = (await bench.RunAsync(new TimelineStep(), "synchronizer.tasks.reach.excluded_repetitions=[2]")).Trials;

        Assert.Equal(
            [(true, 1, 1.0), (false, 3, 8), (false, 4, 10)], trials.Select(trial => (trial.IsCalibration, trial.Repetition, trial.EndS)));
        Assert.Equal(6.5, trials[1].MarksS["grasp"]);
        Assert.Equal(["truncated_trial"], trials[2].Flags);
    }

    [Fact]
    public async Task Events_ExcludedColumnAsOtherProgramsWriteIt_LeavesOutOnlyTheMarked()
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Emg, "biceps", "mV", 100, new double[1000]);
        string[] cells = ["0.0", "1.0", "NA", "sneezed", "NaN", "0,00", "FALSE"];
        bench.Recording.Events.Add(
            cells.Select((cell, row) => new Event { OnsetS = row, DurationS = 1, TrialType = "reach", Columns = { ["excluded"] = cell } }));

        Assert.Equal([1, 3, 5, 6, 7], (await bench.RunAsync(new TimelineStep())).Trials.Select(trial => trial.Repetition));
    }

    [Fact]
    public async Task Edits_OfANumberThatSeveralBlocksShare_NeverChangeAnotherBlock()
    {
        var (bench, first) = (new StepBench(), new RepetitionRef { Task = "reach", Repetition = 1 });
        await bench.AddSignalAsync(SignalKind.Emg, "biceps", "mV", 100, new double[1000]);
        bench.Recording.Events.Add(new Event { OnsetS = 1, DurationS = 2, TrialType = "reach", Columns = { ["label_block"] = "low" } });
        bench.Recording.Events.Add(new Event { OnsetS = 5, DurationS = 2, TrialType = "reach", Columns = { ["label_block"] = "high" } });
        bench.Recording.Edits.Add(new RecordingEdit { MovedMark = new MovedMark { Trial = first, Name = "offset", TimeS = 6.5 } });
        bench.Recording.Edits.Add(new RecordingEdit { ExcludedRepetition = first });

        var output = await bench.RunAsync(new TimelineStep());

        Assert.Equal([3, 6.5], output.Trials.Select(trial => trial.OffsetS));
        Assert.Contains(output.Warnings, warning => warning.Contains("2 trials have that number"));

        bench.Recording.Edits[1].ExcludedRepetition = new RepetitionRef(first) { Labels = { ["block"] = "low" } };
        Assert.Equal(5, Assert.Single((await bench.RunAsync(new TimelineStep())).Trials).StartS);
    }

    [Fact]
    public async Task Events_AllOutsideTheSignals_AreRefused()
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Emg, "biceps", "mV", 100, new double[1000]);
        bench.Recording.Events.Add(new Event { OnsetS = 2000, DurationS = 1000, TrialType = "reach" });

        Assert.Contains("seconds", (await Assert.ThrowsAsync<BadInputException>(() => bench.RunAsync(new TimelineStep()))).Message);
    }

    [Fact]
    public async Task CounterResets_BoundTrialsInPairs()
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Counter, "counter", "", 100, [.. Enumerable.Range(0, 1000).Select(row => row % 200.0)]);

        var trials = (await bench.RunAsync(new TimelineStep(), "synchronizer.trials_between_resets=true")).Trials;

        Assert.Equal([(2.0, 4.0), (6, 8)], trials.Select(trial => (trial.StartS, trial.EndS)));
    }

    [Fact]
    public async Task Gyroscope_RaiseHoldLower_IsOneMovementAndAManualMarkWins()
    {
        var (bench, random) = (new StepBench(), new Random(2));
        double[] Axis(double gain) => [.. Enumerable.Range(0, 1200).Select(index => index / 200.0).Select(timeS =>
            (0.004 * random.NextDouble()) + (timeS is > 1 and < 2 or > 4 and < 5 ? gain * Math.Sin(Math.PI * (timeS % 1)) : 0))];
        await bench.AddSignalAsync(SignalKind.Gyr, "forearm", "rad/s", 200, Axis(2), Axis(0), Axis(1));
        bench.Recording.Events.Add(new Event { DurationS = 6, TrialType = "raise" });
        bench.Recording.Events.Add(new Event { DurationS = 6, TrialType = "raise", Columns = { ["mark_onset"] = "0.7" } });

        var trials = (await bench.RunAsync(new TimelineStep(), "synchronizer.tasks.raise.detector=gyroscope")).Trials;

        Assert.Equal(1, trials[0].OnsetS, 0.02);
        Assert.Equal(5, trials[0].OffsetS, 0.02);
        Assert.Equal((0.7, trials[0].OffsetS), (trials[1].OnsetS, trials[1].OffsetS));
        var led = await bench.RunAsync(new TimelineStep(), "synchronizer.tasks.raise={detector: gyroscope, lead_in_s: 0.3}");
        Assert.Equal(0.7, led.Trials[0].OnsetS, 0.02);
    }

    [Theory]
    [InlineData("speed", 0.06)]
    [InlineData("position", 0.25)]
    public async Task Set_OfOutAndBackMovements_IsCutIntoStrokesOnTheBestTrackedMarker(string detector, double toleranceS)
    {
        // Strokes of 1.2 s begin every 2 s from 1 s on.
        var height = Enumerable.Range(0, 13 * 140).Select(index => Math.Max(0, (index / 140.0) - 1))
            .Select(timeS => 0.2 * (1 - Math.Cos(Math.PI * (Math.Floor(timeS / 2) + Math.Min(1, timeS % 2 / 1.2))))).ToArray();
        var (bench, hidden) = (new StepBench(), height.Select((value, index) => index < 900 ? double.NaN : value).ToArray());
        await bench.AddSignalAsync(SignalKind.Marker, "wrist", "m", 140, hidden, hidden, hidden);
        await bench.AddSignalAsync(SignalKind.Marker, "hand", "m", 140, new double[height.Length], height, new double[height.Length]);

        var output = await bench.RunAsync(new TimelineStep(),
            $"synchronizer.tasks.recording={{detector: {detector}, sensors: [wrist, hand], outward_task: up, return_task: down}}");

        Assert.Equal(["up", "down", "up", "down", "up", "down"], output.Trials.Select(trial => trial.Task));
        Assert.All(output.Trials.Index(), stroke => Assert.Equal(1 + (2 * stroke.Index), stroke.Item.StartS, toleranceS));
        Assert.All(output.Trials.Index(), stroke => Assert.Equal(2.2 + (2 * stroke.Index), stroke.Item.EndS, toleranceS));
        Assert.Contains(
            output.Quality, check => check.Verdict == Verdict.Bad && check.Finding.StartsWith("wrist", StringComparison.Ordinal));
    }
}
