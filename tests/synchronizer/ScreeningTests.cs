using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Screening;
using Biomech.Synchronizer.Steps;
using Biomech.Testing;

namespace Biomech.Synchronizer.Tests;

/// <summary>Samples that only look like measurements, and sound ones that look like faults.</summary>
public class ScreeningTests
{
    [Fact]
    public void SmallPacketsOfZeros_InRawEmg_AreLostSamples()
    {
        var emg = Noise(4000, 0.1);
        int[] starts = [.. Enumerable.Range(0, 50).Select(packet => 1000 + (20 * packet))];
        Array.ForEach(starts, start => Array.Clear(emg, start, 5));

        var faults = FaultsOfEmg(emg);

        Assert.Equal(starts, faults.Select(fault => fault.Run.Start));
        Assert.All(faults, fault => Assert.Equal((FaultKind.Zeros, 5), (fault.Kind, fault.Run.Length)));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.06)]
    [InlineData(0.15)]
    [InlineData(0.19)]
    public void ZerosOfCoarseEmg_AreNoLoss(double levelMv)
    {
        var emg = Array.ConvertAll(Noise(20_000, 0.1), value => levelMv * Math.Round(value / levelMv));

        Assert.DoesNotContain(FaultsOfEmg(emg), fault => fault.Kind == FaultKind.Zeros);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(100)]
    public void KnockedElectrode_IsCutOut(double recoveryS)
    {
        double Knock(int sample) => sample < 2000 ? 0 : 3 * Math.Exp((2000 - sample) / (1000 * recoveryS));

        var fault = Assert.Single(FaultsOfEmg([.. Noise(4000, 0.02).Select((value, sample) => value + Knock(sample))]));

        Assert.Equal((FaultKind.Jump, 1999), (fault.Kind, fault.Run.Start));
    }

    [Theory]
    [InlineData(SignalKind.Angle, "deg")]
    [InlineData(SignalKind.Force, "N")]
    public async Task Placeholder_LeavesNoTraceInTheBridgedSignal(SignalKind kind, string unit)
    {
        var values = Array.ConvertAll(Noise(500, 0.1), value => 40 + value);
        Array.Fill(values, -999, 200, 9);
        var bench = new StepBench();
        await bench.AddSignalAsync(kind, "elbow", unit, 100, values);

        var signal = (await bench.RunAsync(new TimelineStep())).Signals[0];

        Assert.True(Assert.Single(signal.Gaps).Bridged);
        var bridged = await bench.Store.LoadChannelAsync(signal, TestContext.Current.CancellationToken);
        Assert.All(bridged, value => Assert.Equal(40, value, 0.1));
    }

    private static List<Fault> FaultsOfEmg(double[] valuesMv) => SignalVerdict.Of(new Trace(SignalKind.Emg, "mV", 1000, [valuesMv])).Faults;

    private static double[] Noise(int length, double amplitude)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, length).Select(_ => amplitude * ((2 * random.NextDouble()) - 1))];
    }
}
