using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using static Biomech.EmgProcessing.Tests.Muscles.MadeUpEmg;
using static Biomech.EmgProcessing.Tests.Muscles.MuscleBench;

namespace Biomech.EmgProcessing.Tests.Muscles;

public class CleaningTests
{
    [Theory]
    [InlineData(50, 1000)]
    [InlineData(60, 2048)]
    public async Task HumAndHarmonics_AreSubtractedOnlyWhereTheyAre(double mainsHz, double rateHz)
    {
        var bench = new MuscleBench(rateHz);
        var clean = Muscle(30, rateHz, 1, Bursting);
        await bench.AddAsync("clean", clean);
        await bench.AddAsync("humming", clean.Select((value, at) => value + (0.1 * Hum(mainsHz, at / rateHz))));
        await bench.AddAsync("third", clean.Select((value, at) => value + (0.05 * Sine(3 * mainsHz, at / rateHz))));
        bench.AddTrial(11, 15);
        await bench.RunAsync();

        var channels = bench.Envelopes.DetailsAs<EnvelopeDetails>().Channels;
        Assert.Equal(["", "1 3 5", "3"], channels.Select(one => string.Join(' ', one.HumLinesHz.Select(hz => Math.Round(hz / mainsHz)))));
        Assert.Equal(["", "mains_hum", "mains_hum"], channels.Select(channel => string.Concat(channel.Flags)));
        Assert.All(await EnvelopeErrorsAsync(bench), error => Assert.InRange(error, 0, 0.02));
        Assert.Equal(bench.Value("median_frequency", "clean"), bench.Value("median_frequency", "third"), 0.5);

        await bench.RunAsync("filter.notch_hz=0");
        Assert.All(await EnvelopeErrorsAsync(bench), error => Assert.InRange(error, 0.2, 2));
    }

    [Theory]
    [InlineData(1000, true, 30)]
    [InlineData(1000, false, 30)]
    [InlineData(2000, true, 10)]
    [InlineData(2000, false, 20)]
    [InlineData(500, true, 20)]
    public async Task EcgAtEqualPower_LeavesTheEnvelopeWithinATenth(double rateHz, bool bursts, int highPassHz)
    {
        var bench = new MuscleBench(rateHz);
        var clean = Muscle(30, rateHz, 2, bursts ? Bursting : _ => 0.05);
        var rms = Rms(clean);
        await bench.AddAsync("clean", clean);
        await bench.AddAsync("chest", clean.Zip(Ecg(clean.Length, rateHz), (muscle, heart) => muscle + (rms * heart)));
        await bench.AddAsync("inverted", clean.Zip(Ecg(clean.Length, rateHz), (muscle, heart) => muscle - (rms * heart)));
        await bench.RunAsync($"filter.high_pass_hz={highPassHz}", "measures=[onset]");

        var errors = await EnvelopeErrorsAsync(bench);
        Assert.Equal(72, bench.Envelopes.DetailsAs<EnvelopeDetails>().Channels[1].HeartRateBpm, 2.0);
        Assert.All(errors, error => Assert.InRange(error, 0, 0.1));
        Assert.All(bench.Activity.DetailsAs<ActivityDetails>().Bursts, muscle => Assert.Equal(bursts ? 6 : 0, muscle.OnsetsS.Count));

        await bench.RunAsync($"filter.high_pass_hz={highPassHz}", "measures=[duration]", "filter.remove_ecg=false");
        var kept = await EnvelopeErrorsAsync(bench);
        TestContext.Current.TestOutputHelper.WriteLine($"{rateHz} Hz, bursts {bursts}, {highPassHz} Hz: {errors[0]:P1}, kept {kept[0]:P1}");
        Assert.True(kept[0] > errors[0]);
    }

    [Fact]
    public async Task BurstsOnceASecond_WithOrWithoutAJolt_AreNoHeartbeat()
    {
        var bench = new MuscleBench();
        for (var seed = 0; seed < 12; seed++)
        {
            var widthS = 0.03 + (0.02 * (seed % 4));
            var jolt = 0.15 * (seed / 4);
            var muscle = Muscle(8, 1000, seed, time => 0.005 + (0.1 * Bell(time % 1.03, 0.4, widthS)));
            await bench.AddAsync($"thigh{seed}", muscle.Select((value, at) => value + (jolt * Bell(at / 1000.0 % 1.03, 0.55, 0.012))));
        }

        await bench.RunAsync("measures=[duration]");

        Assert.DoesNotContain(bench.Envelopes.DetailsAs<EnvelopeDetails>().Channels, channel => channel.HasHeartRateBpm);
    }

    [Fact]
    public async Task BipolarPair_CancelsWhatItsElectrodesShare_AndTakesTheirPlace()
    {
        var bench = new MuscleBench(2048);
        await bench.AddAsync("e1", time => Sine(213, time) + (3 * Sine(87, time)));
        await bench.AddAsync("triceps", bench.Burst);
        await bench.AddAsync("e2", time => (3 * Sine(87, time)) - Sine(213, time));
        bench.AddTrial(3, 7);
        await bench.RunAsync("bipolar=[{name: biceps, plus: e1, minus: e2}, {name: absent, plus: e3, minus: e4}]");

        Assert.Equal(["biceps", "triceps"], bench.Envelopes.Signals[0].Channels);
        Assert.Equal(Math.Sqrt(2), bench.Value("rms_amplitude", "biceps"), 0.002);
        Assert.Equal(4 / Math.PI, bench.Value("mean_activity", "biceps"), 0.002);
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => bench.RunAsync("bipolar=[{name: biceps, plus: e1, minus: e9}]"));
        Assert.Contains("'e9'", refusal.Message);
    }

    private static double Bursting(double timeS) => timeS % 5 is > 2 and < 3.5 ? 0.1 : 0.008;

    /// <summary>The RMS difference of each later channel's envelope from the first's, as a share of the first's RMS.</summary>
    private static async Task<double[]> EnvelopeErrorsAsync(MuscleBench bench)
    {
        var envelopes = await bench.Steps.Store.LoadAsync(bench.Envelopes.Signals[0], TestContext.Current.CancellationToken);
        return [.. envelopes.Skip(1).Select(other => Rms(other.Zip(envelopes[0], (value, clean) => value - clean)) / Rms(envelopes[0]))];
    }
}
