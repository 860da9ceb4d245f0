using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Steps;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using MathNet.Numerics.Distributions;

namespace Biomech.EmgProcessing.Tests.Arrays;

public class ConditionArrayTests
{
    private const int Length = 6000;

    private readonly StepBench _bench = new();
    private readonly double[][] _channels = [.. Enumerable.Range(0, 12)
        .Select(seed => Laplace.Samples(new Random(seed), 0, 1).Take(Length).ToArray())];

    [Theory]
    [InlineData(1000, "high-pass filtered at 5 Hz")]
    [InlineData(2048, "band-pass filtered at 5-500 Hz")]
    public async Task Condition_OffsetDriftAndGain_LeavesTheEmgBandUndelayed(double rateHz, string method)
    {
        double Tone(int sample, double hz) => Math.Sin(2 * Math.PI * hz * sample / rateHz);
        _channels[0] = [.. Enumerable.Range(0, Length).Select(n => 2000 + (1995 * (Tone(n, 120) + Tone(n, 0.5) + Tone(n, 50))))];

        var output = await RunAsync(rateHz, "gain=1995", "notch_hz=50", "max_clipped_percent=100");

        var conditioned = (await _bench.Store.LoadAsync(output.Signals[0], TestContext.Current.CancellationToken))[0];
        Assert.All(Enumerable.Range(2900, 200), sample => Assert.Equal(Tone(sample, 120), conditioned[sample], 0.01));
        Assert.Contains(method, output.Methods[0]);
        Assert.Equal(rateHz == 1000, output.Methods[0].Contains("Nyquist"));
    }

    [Fact]
    public async Task Condition_FaultyChannels_AreNamedAndLeftOut()
    {
        Array.Fill(_channels[1], 7);
        _channels[4] = _channels[2];
        _channels[6] = Array.ConvertAll(_channels[6], sample => Math.Clamp(sample, -3, 3));
        Array.Fill(_channels[8], double.NaN, 1000, 2000);
        Array.Fill(_channels[9], double.NaN, 1000, 50);
        _channels[10] = Array.ConvertAll(_channels[10], sample => Math.Round(Math.Clamp(sample, -5.4, 5.4) / 2.2));

        var output = await RunAsync(1000, "channels=1-11", "impedances_kohm=[10,1,1,9.9,1,1,1,1,1,1,1,50]");

        Assert.Equal([1, 3, 4, 6, 8, 10, 11], output.DetailsAs<ConditionedArray>().UsableChannels);
        Assert.Equal(
            "used flat used used duplicate used clipped used gapped used used not_selected",
            string.Join(' ', output.Tables[0].Rows.Select(row => row.Cells[2].Text)));
        Assert.All(
            ["Flat, and left out: channel 2.", "Duplicate of channel 3, and left out: channel 5.", "channel 7.", "channel 9.",
                "Gaps in channel 10", "on channel 1."],
            text => Assert.Contains(output.Warnings, warning => warning.Contains(text)));
        Assert.Equal(["channels_left_out", "high_impedance", "missing_samples"], output.Signals[0].Flags);
    }

    [Fact]
    public async Task Condition_MostChannelsClipped_KeepsAndFlagsThem()
    {
        Array.ForEach(_channels, channel => Array.ConvertAll(channel, sample => Math.Min(sample, 3)).CopyTo(channel, 0));

        var output = await RunAsync(1000);

        Assert.Equal(12, output.DetailsAs<ConditionedArray>().UsableChannels.Count);
        Assert.Equal(["clipped"], output.Signals[0].Flags);
    }

    [Fact]
    public async Task Bipolar_CommonModeHum_CancelsAndRestoresThePeakedDensity()
    {
        var hum = Enumerable.Range(0, Length).Select(sample => 30 * Math.Sin(0.3141 * sample)).ToArray();
        Array.ForEach(_channels, channel => channel.Zip(hum, (own, common) => own + common).ToArray().CopyTo(channel, 0));

        var output = await RunAsync(1000, "bipolar_pairs=[1-11, 2-40]", "export_series=true", "high_pass_hz=0");

        // A sine has excess kurtosis -1.5, and the difference of two Laplace variables 1.5.
        var densities = output.DetailsAs<ConditionedArray>().Densities;
        Assert.Equal(-1.5, densities[0].ExcessKurtosis, 0.05);
        Assert.Equal(1.5, densities[1].ExcessKurtosis, 0.5);
        Assert.Equal(1, densities[0].Density.Sum() * 8 / densities[0].Density.Count, 1e-9);
        var bipolar = Assert.Single(await _bench.Store.LoadAsync(output.SeriesNamed("bipolar"), TestContext.Current.CancellationToken));
        Assert.Equal(_channels[0][99] - _channels[0].Average() - _channels[10][99] + _channels[10].Average(), bipolar[99], 1e-4);
    }

    [Fact]
    public async Task Condition_TwoGrids_BecomeOneArray()
    {
        await _bench.AddSignalAsync(SignalKind.EmgArray, "other", "mV", 1000, [.. _channels.Take(3).Select(channel => channel[500..])]);

        var samples = (await RunAsync(1000)).Signals[0].Samples;

        Assert.Equal((15, Length - 500), (samples.ChannelCount, samples.Length));
    }

    [Theory]
    [InlineData("channels=1-13", "from 1 to 12")]
    [InlineData("high_pass_hz=600", "half the sampling rate")]
    [InlineData("bipolar_pairs=one", "such as 1-11")]
    [InlineData("impedances_kohm=[1,2]", "each of the 12")]
    public async Task Condition_ImpossibleSetting_SaysWhatToGive(string setting, string advice)
    {
        Assert.Contains(advice, (await Assert.ThrowsAsync<BadInputException>(() => RunAsync(1000, setting))).Message);
    }

    private async Task<StepOutput> RunAsync(double rateHz, params string[] settings)
    {
        await _bench.AddSignalAsync(SignalKind.EmgArray, "grid", "mV", rateHz, _channels);
        return await _bench.RunAsync(new ConditionArrayStep(), [.. settings.Select(setting => $"emg-processing.array.{setting}")]);
    }
}
