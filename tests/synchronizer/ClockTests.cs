using Biomech.Contracts.V1;
using Biomech.Synchronizer.Clocks;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests;

public class ClockTests
{
    private const double OffsetS = -3.2;
    private const double Scale = 1.0003;

    [Theory]
    [InlineData(new[] { 0.0, 1, 40, 58 })]
    [InlineData(new[] { 1.0, 40, 58 })]
    public async Task SyncGaps_WithOrWithoutTheStartUpGap_GiveOffsetAndDrift(double[] gapsS)
    {
        var output = await (await SyncGapBenchAsync(gapsS)).RunAsync(new TimelineStep());

        AssertTied(output, 0.001);
        Assert.Equal(-300, output.DetailsAs<TimelineDetails>().Clocks[0].DriftPpm, 20.0);
    }

    [Theory]
    [InlineData(new[] { 0.0, 1, 58 })]
    [InlineData(new[] { 0.0, 1 })]
    [InlineData(new[] { 0.0, 1, 30, 58 })]
    public async Task SyncGaps_Unmatched_LeaveOutOnlyTheSecondClockAndSayWhy(double[] gapsS)
    {
        var output = await (await SyncGapBenchAsync(gapsS)).RunAsync(new TimelineStep());

        Assert.Equal(["counter"], output.Signals.Select(signal => signal.Name));
        Assert.Contains(output.Warnings, warning => warning.Contains("'pulses'") && warning.Contains("clocks.amplifier.offset_s"));
    }

    [Fact]
    public void Resets_WrapIsNoneAndLostPacketsAreCountedBack() =>
        Assert.Equal([7.0], SyncMarks.Resets([65534, 65535, 0, 1, 2, 3, 4, double.NaN, 1, 2]));

    [Fact]
    public async Task Trigger_FirstPulseMissedByOneDevice_StillMatches()
    {
        static double Pulses(double timeS) => new[] { -2, 5, 17.3, 31, 55 }.Any(pulseS => timeS >= pulseS && timeS < pulseS + 0.2) ? 5 : 0;

        AssertTied(await (await BenchAsync(SignalKind.Sync, "trigger", Pulses, SignalKind.Sync, "trigger", Pulses)).RunAsync(
            new TimelineStep()), 0.006);
    }

    [Theory]
    [InlineData(new[] { -0.1, 17.3, 31, 55 }, 5)]
    [InlineData(new[] { 2, 17.3, 31, 55 }, -5)]
    public async Task Trigger_BegunWithinAPulseOrInverted_PairsLikeEdges(double[] startsS, double secondGain)
    {
        double Pulses(double timeS) => startsS.Any(pulseS => timeS >= pulseS && timeS < pulseS + 0.2) ? 1 : 0;

        var bench = await BenchAsync(SignalKind.Sync, "trigger", Pulses, SignalKind.Sync, "trigger", timeS => secondGain * Pulses(timeS));

        AssertTied(await bench.RunAsync(new TimelineStep()), 0.01);
    }

    [Fact]
    public async Task CrossCorrelation_SharedSignal_GivesOffsetAndDrift()
    {
        static double Wave(double timeS) => Math.Sin(0.07 * timeS * timeS) + Math.Sin(7.1 * timeS) + Math.Sin(2.3 * timeS);

        AssertTied(await (await BenchAsync(SignalKind.Force, "grip", Wave, SignalKind.Force, "grip", Wave)).RunAsync(new TimelineStep()),
            0.002);
    }

    [Fact]
    public async Task CrossCorrelation_PeriodicSignal_IsRefused()
    {
        var output = await (await BenchAsync(SignalKind.Force, "grip", Math.Sin, SignalKind.Force, "grip", Math.Sin))
            .RunAsync(new TimelineStep());

        Assert.Contains(output.Warnings, warning => warning.Contains("no single clear match"));
    }

    [Fact]
    public async Task NothingShared_IsRefusedUntilAnOffsetOrTimestampsAreGiven()
    {
        var bench = await BenchAsync(SignalKind.Force, "grip", Math.Sin, SignalKind.Emg, "biceps", Math.Cos);

        Assert.Single((await bench.RunAsync(new TimelineStep())).Signals);
        Assert.Equal(0, (await bench.RunAsync(new TimelineStep(), "synchronizer.clocks.amplifier.method=timestamps")).Signals[1].StartS);
        AssertTied(
            await bench.RunAsync(
                new TimelineStep(), "synchronizer.clocks.amplifier.offset_s=-3.2", "synchronizer.clocks.amplifier.drift_ppm=-300"),
            1e-4);
    }

    private static void AssertTied(StepOutput output, double toleranceS)
    {
        Assert.Equal(OffsetS, output.Signals[1].StartS, toleranceS);
        Assert.Equal(OffsetS + (65 * Scale), output.Signals[1].EndS, toleranceS);
    }

    private static Task<StepBench> SyncGapBenchAsync(double[] gapsS) => BenchAsync(
        SignalKind.Counter, "counter", timeS => Math.Round(100 * (timeS - new[] { 0.0, 1, 40, 58 }.Last(resetS => resetS <= timeS))),
        SignalKind.Sync, "pulses", timeS => gapsS.Any(endS => timeS < endS && timeS > endS - 0.11) || (timeS + 10) % 0.02 >= 0.01 ? 0 : 1);

    /// <summary>
    /// Samples two functions of true time: one at 100 Hz on the first clock, one at 2048 Hz on a slow clock started earlier.
    /// </summary>
    private static async Task<StepBench> BenchAsync(
        SignalKind firstKind, string firstName, Func<double, double> first, SignalKind ownKind, string ownName, Func<double, double> own)
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(firstKind, firstName, "", 100, [.. Enumerable.Range(0, 6000).Select(index => first(index / 100.0))]);
        var second = await bench.AddSignalAsync(
            ownKind, ownName, "", 2048, [.. Enumerable.Range(0, 65 * 2048).Select(index => own(OffsetS + (Scale * index / 2048)))]);
        (second.Clock, second.FileIndex) = ("amplifier", 1);
        return bench;
    }
}
