using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Sampling;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests;

/// <summary>Stamps that are not a device's own even ticks. The true time of every row is known by construction.</summary>
public class ArrivalTimeTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1000, 30, 0)]
    [InlineData(1000, 30, 0.02)]
    [InlineData(100, 5, 0.03)]
    [InlineData(200, 2, 0.015)]
    [InlineData(100, 1, 0.03)]
    [InlineData(1000, 1000, 0)]
    public void Bursts_WithLatencyAndAStall_InventNoLoss(double rateHz, int burstRows, double latencyS)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var stampsS = Arrivals([.. Enumerable.Range(0, 12_000)], rateHz, burstRows, latencyS, new Random(seed));
            var stallEndS = stampsS[5000] + 0.5;
            stampsS = [.. stampsS.Select((stampS, row) => row >= 5000 ? Math.Max(stampS, stallEndS) : stampS)];

            var grid = TimeStamps.ToGrid(stampsS, rateHz);

            Assert.False(grid.MovesRows);
            Assert.Equal(rateHz, grid.RateHz, 0.001 * rateHz);
            Assert.Equal(0, grid.StartS, (1 / rateHz) + latencyS);
        }
    }

    [Theory]
    [InlineData(1000, 30, 0.02)]
    [InlineData(100, 5, 0.03)]
    public void Bursts_ThatAreLost_LeaveAGapOfTheirLength(double rateHz, int burstRows, double latencyS)
    {
        int[] kept = [.. Enumerable.Range(0, 12_000).Where(row => row is < 6000 or >= 6150)];

        var grid = TimeStamps.ToGrid(Arrivals(kept, rateHz, burstRows, latencyS, new Random(1)), rateHz);

        Assert.Equal(12_000, grid.Length, 1 + (0.2 * latencyS * rateHz));
        Assert.Equal(5900, grid.Slots[5900]);
    }

    [Theory]
    [InlineData(321)]
    [InlineData(323)]
    [InlineData(326)]
    public void Bursts_SentOnATimer_LeaveAGapWhereverItBegins(int firstLost)
    {
        var kept = Enumerable.Range(0, 1000).Where(row => row < firstLost || row >= firstLost + 49);

        var grid = TimeStamps.ToGrid([.. kept.Select(row => Math.Ceiling(row / 6.0) * 0.06)], 100);

        Assert.Null(grid.Sources);
        Assert.Equal(1000, grid.Length);
    }

    [Theory]
    [InlineData(80, 0)]
    [InlineData(50, 0)]
    [InlineData(104, 0)]
    [InlineData(128, 0.003)]
    public async Task RateThatChanges_PutsEveryValueAtItsTime(double laterHz, double jitterS)
    {
        var random = new Random(1);
        double[] timesS =
            [.. Enumerable.Range(0, 1000).Select(row => row / 100.0), .. Enumerable.Range(0, 1000).Select(row => 10 + (row / laterHz))];
        var bench = new StepBench();
        var raw = await bench.AddSignalAsync(SignalKind.Force, "clock", "N", 100, timesS);
        raw.TimesS =
            await bench.Store.SaveAsync([Array.ConvertAll(timesS, timeS => timeS + (jitterS * random.NextDouble()))], Cancellation);

        var signal = (await bench.RunAsync(new TimelineStep())).Signals[0];

        Assert.Empty(signal.Gaps);
        var values = await bench.Store.LoadChannelAsync(signal, Cancellation);
        Assert.All(values, (value, index) => Assert.Equal(signal.TimeOf(index), value, 1e-6 + jitterS));
    }

    [Fact]
    public async Task FilesThatStartApart_AreLinedUpByTheirCounters_AndShareOneTrial()
    {
        var bench = new StepBench();
        foreach (var (file, first) in new[] { 1000, 1070 }.Index())
        {
            double[] counts = [.. Enumerable.Range(first, 500).Select(count => (double)count)];
            (await bench.AddSignalAsync(SignalKind.Counter, "counter", "", 100, counts)).FileIndex = file;
            (await bench.AddSignalAsync(SignalKind.Force, $"gauge{file}", "N", 100, counts)).FileIndex = file;
        }

        var trial = Assert.Single((await bench.RunAsync(new TimelineStep())).Trials);

        Assert.Equal((0.7, 5), (trial.StartS, trial.EndS));
    }

    [Theory]
    [InlineData(5000, null, 2)]
    [InlineData(5000, null, 5002)]
    [InlineData(0, 80_000.0, 1_700_000_002)]
    [InlineData(0, 80_000.0, 80_002)]
    public async Task Events_CountFromWhatIsPlainlyMeant(double startS, double? zeroOfDayS, double onsetS)
    {
        var bench = new StepBench();
        var gauge = await bench.AddSignalAsync(SignalKind.Force, "gauge", "N", 100, new double[1000]);
        gauge.StartS = startS;
        if (zeroOfDayS is { } zeroS)
        {
            gauge.ClockZeroOfDayS = zeroS;
        }

        bench.Recording.Events.Add(new Event { OnsetS = onsetS, DurationS = 3, Columns = { ["mark_onset"] = $"{onsetS + 1}" } });

        var trial = Assert.Single((await bench.RunAsync(new TimelineStep())).Trials);

        Assert.Equal((startS + 2, startS + 3), (trial.StartS, trial.OnsetS));
    }

    [Theory]
    [InlineData(1, 3, "reach", 1, "listed more than once")]
    [InlineData(2, 3, "reach", 2, "overlap")]
    [InlineData(3, 3, "drink", 2, "overlap")]
    [InlineData(2, 1, "grasp", 2, "")]
    [InlineData(4, 3, "reach", 2, "")]
    public async Task SecondEvent_ThatDoublesOrOverlapsTheFirst_DrawsAWarning(double onsetS, double durationS, string task, int trials,
        string words)
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Force, "gauge", "N", 100, new double[1000]);
        bench.Recording.Events.Add(new Event { OnsetS = 1, DurationS = 3, TrialType = "reach" });
        bench.Recording.Events.Add(new Event { OnsetS = onsetS, DurationS = durationS, TrialType = task });

        var output = await bench.RunAsync(new TimelineStep());

        Assert.Equal(trials, output.Trials.Count);
        Assert.Equal(words == "" ? 0 : 1, output.Warnings.Count);
        Assert.All(output.Warnings, warning => Assert.Contains(words, warning));
    }

    /// <summary>Each burst arrives some time after its last row was taken, and never before the burst ahead of it.</summary>
    private static double[] Arrivals(int[] rows, double rateHz, int burstRows, double latencyS, Random random)
    {
        var stampsS = new List<double>();
        foreach (var burst in rows.Chunk(burstRows))
        {
            var arrivalS = Math.Max(stampsS.LastOrDefault(), (burst[^1] / rateHz) + (latencyS * random.NextDouble()));
            stampsS.AddRange(burst.Select(_ => arrivalS));
        }

        return [.. stampsS];
    }
}
