using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Sampling;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests;

public class SamplingTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(200, 6, 0)]
    [InlineData(60, 3, 0)]
    [InlineData(60, 2, 0)]
    [InlineData(2048, 3, 0)]
    [InlineData(1500, 4, 0)]
    [InlineData(100, 6, 0.4)]
    public void TimeStamps_RoundedOrJittered_FindTheLostRowsAndNoOthers(double rateHz, int decimals, double jitterPeriods)
    {
        var random = new Random(1);
        var kept = Enumerable.Range(0, 5000).Where(row => row is not (>= 1000 and < 1007 or >= 3000 and < 3300)).ToArray();
        var stamps = kept.Select(row => Math.Round(3 + ((row + (jitterPeriods * ((2 * random.NextDouble()) - 1))) / rateHz), decimals));

        var grid = TimeStamps.ToGrid([.. stamps], rateHz);

        Assert.Equal(kept, grid.Slots);
        Assert.Equal(rateHz, grid.RateHz, 1e-4 * rateHz);
        Assert.Equal(3, grid.StartS, 0.3 / rateHz);
    }

    [Fact]
    public void TimeStamps_StrayZeroAndRestart_LoseNoRow()
    {
        var stamps = Enumerable.Range(0, 900).Select(row => row == 200 ? 0 : row % 600 / 100.0).ToArray();

        var grid = TimeStamps.ToGrid(stamps, 100);

        Assert.Null(grid.Slots);
        Assert.Equal([600], grid.Jumps);
    }

    [Fact]
    public void PacketNumbers_WrapRepeatLatePacketAndInvalidZero_AreToldApart()
    {
        Assert.Equal([0, 1, 1, 3, 2, 4, 7], PacketNumbers.ToGrid([65534, 65535, 65535, 1, 0, 2, 5], 65536, 0, 60, false).Slots);
        Assert.Null(PacketNumbers.ToGrid([30000, 30001, 0, 30003], 65536, 0, 60, false).Slots);
        Assert.Null(PacketNumbers.ToGrid([40000, 40001, 0, 1], 65536, 0, 60, isResettable: true).Slots);
    }

    // From a count of 200, losing up to 127 packets can be counted. More look like a reset, late packets or a repeated one.
    [Theory]
    [InlineData(58, false)]
    [InlineData(126, false)]
    [InlineData(55, true)]
    [InlineData(160, true)]
    [InlineData(240, true)]
    [InlineData(254, true)]
    [InlineData(255, true)]
    public async Task OneByteCounter_ThatLosesPackets_PlacesEveryRowOrIsFlagged(int lost, bool isFlagged)
    {
        double[] packets = [.. Enumerable.Range(0, 1200).Where(packet => packet <= 456 || packet > 456 + lost)];

        var (signal, values) = await WithOneByteCounterAsync(packets);

        Assert.Equal(isFlagged, signal.Flags.Contains("clock_jump"));
        Assert.Equal(packets, values.Where(double.IsFinite));
        Assert.Equal(isFlagged ? packets.Length : 1200, values.Length);
    }

    [Fact]
    public async Task OneByteCounter_WithRepeatedAndLatePackets_RaisesNoDoubt()
    {
        double[] packets = [.. Enumerable.Range(0, 300), 298, 299, 301, 300, 302, 302, .. Enumerable.Range(303, 97)];

        var (signal, values) = await WithOneByteCounterAsync(packets);

        Assert.Empty(signal.Flags);
        Assert.Equal(packets.Distinct().Order(), values);
    }

    [Fact]
    public async Task Timeline_WholeSignal_KeepsItsStoredSamples()
    {
        var bench = new StepBench();
        var raw = await bench.AddSignalAsync(SignalKind.Emg, "biceps", "mV", 1000, [1, 2, 3, 4]);
        raw.TimesS = await bench.Store.SaveAsync([[0.5, 0.501, 0.502, 0.503]], Cancellation);

        var output = await bench.RunAsync(new TimelineStep());

        Assert.Equal((raw.Samples, 0.5, 1000), (output.Signals[0].Samples, output.Signals[0].StartS, output.Signals[0].RateHz));
        Assert.Equal(("recording", 0.5, 0.504), (output.Trials.Single().Task, output.Trials[0].StartS, output.Trials[0].EndS));
    }

    [Fact]
    public async Task Timeline_FilesWithPacketNumbers_AlignAcrossTheWrapAndBridgeOnlyShortGaps()
    {
        var bench = new StepBench();
        int[] kept = [.. Enumerable.Range(10, 100).Where(packet => packet is not (20 or 21 or (>= 50 and < 70)))];
        foreach (var (file, packets) in new[] { [.. Enumerable.Range(0, 100)], kept }.Index())
        {
            var raw = await bench.AddSignalAsync(SignalKind.Force, $"gauge{file}", "N", 100, [.. packets.Select(packet => 2.0 * packet)]);
            raw.PacketNumbers = await bench.Store.SaveAsync([[.. packets.Select(packet => (packet + 65530.0) % 65536)]], Cancellation);
            (raw.FileIndex, raw.PacketModulus) = (file, 65536);
        }

        var output = await bench.RunAsync(new TimelineStep());

        var second = output.Signals[1];
        var values = (await bench.Store.LoadAsync(second, Cancellation))[0];
        Assert.Equal(0.1, second.StartS, 9);
        Assert.Equal([true, false], second.Gaps.Select(gap => gap.Bridged));
        Assert.Equal((42, double.NaN, 160), (values[second.IndexAt(0.21)], values[second.IndexAt(0.6)], values[second.IndexAt(0.8)]));
        Assert.Contains(output.Warnings, warning => warning.Contains("gauge1 lost 22%"));
    }

    [Fact]
    public void Bridge_AcrossTheWrapOfAnAngle_TakesTheShortWay()
    {
        double[] angles = [178, double.NaN, -178];

        GapBridging.Bridge(angles, 1, 360);

        Assert.Equal(180, angles[1]);
    }

    /// <summary>A gauge whose samples are the numbers of their own packets.</summary>
    private static async Task<(Signal Signal, double[] Values)> WithOneByteCounterAsync(double[] packets)
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Counter, "counter", "", 100, Array.ConvertAll(packets, packet => packet % 256));
        await bench.AddSignalAsync(SignalKind.Force, "gauge", "N", 100, packets);
        var signal = (await bench.RunAsync(new TimelineStep())).Signals[1];
        return (signal, (await bench.Store.LoadAsync(signal, Cancellation))[0]);
    }
}
