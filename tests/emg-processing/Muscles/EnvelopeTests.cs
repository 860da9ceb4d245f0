using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Numerics;
using static Biomech.EmgProcessing.Tests.Muscles.MuscleBench;

namespace Biomech.EmgProcessing.Tests.Muscles;

public class EnvelopeTests
{
    [Fact]
    public async Task UnitSine_GivesTheMeanOfItsRectifiedPassband()
    {
        var bench = new MuscleBench(2048);
        await bench.AddAsync("biceps", time => 3 + Sine(100, time));
        bench.AddTrial(3, 7);
        await bench.RunAsync();

        // 2/π times the squared gain of a second-order 30 Hz high-pass at 100 Hz.
        Assert.Equal(0.632, bench.Value("mean_activity", "biceps"), 0.001);
    }

    [Theory]
    [InlineData("false", 0)]
    [InlineData("true", 0.038)]
    public async Task Envelope_IsDelayedOnlyWhenCausal(string causal, double delayS)
    {
        var bench = new MuscleBench(2048);
        await bench.AddAsync("biceps", time => Bell(time, 5, 0.3) * Sine(213, time));
        bench.AddTrial(4, 6);
        await bench.RunAsync($"filter.causal={causal}");

        var curve = bench.Cycles.Curves.Single().Values;
        var centreS = curve.Select((level, point) => level * (4 + (1.995 * point / 99))).Sum() / curve.Sum();
        Assert.Equal(5 + delayS, centreS, 0.003);
    }

    [Fact]
    public void MovingMean_IsCentred_AndStopsAtGaps() =>
        Assert.Equal([1.5, 3, 4, double.NaN, 9, 9], MovingMean.Centred([1, 2, 6, double.NaN, 8, 10], reach: 1));

    [Fact]
    public async Task EachFault_IsFlaggedOnItsOwnChannelAlone()
    {
        static double Pulse(double timeS) => 0.15 * Bell(timeS, 0.4, 0.012) * (0.4 - timeS) / 0.012;
        var bench = new MuscleBench();
        await bench.AddAsync("clean", bench.Burst);
        await bench.AddAsync("flat", _ => 0.2);
        await bench.AddAsync("strong", time => 2 * bench.Burst(time));
        await bench.AddAsync("humming", time => bench.Burst(time) + (0.05 * Sine(60, time)));
        await bench.AddAsync("heart", time => bench.Burst(time) + Pulse(time % 0.8));
        await bench.AddAsync("loose", _ => 0.01 * bench.Noise());
        await bench.AddAsync("rhythmic", time => (bench.Noise() * (0.01 + (0.1 * Bell(time % 1, 0.3, 0.06)))) + Pulse(time % 1));
        bench.AddTrial(4, 6);
        await bench.RunAsync();

        var details = bench.Envelopes.DetailsAs<EnvelopeDetails>();
        Assert.Equal(
            ["", "flat_channel", "", "mains_hum", "ecg", "quiet_channel", ""],
            details.Channels.Select(channel => string.Concat(channel.Flags)));
        Assert.Equal(60, details.NotchHz);
        Assert.Equal(75, details.Channels[4].HeartRateBpm, 1.0);
        Assert.Equal(20, details.Channels[0].SignalToNoiseDb, 2.0);
        Assert.False(bench.Outcome("mean_activity", "flat").HasValue);
        Assert.Equal(["flat_channel"], bench.Outcome("mean_activity", "flat").Flags);
        Assert.DoesNotContain("flat", bench.Cycles.Signals[0].Channels);
    }

    [Fact]
    public async Task EdgeAboveNyquist_IsLeftOutOrRefused_ByName()
    {
        var bench = new MuscleBench(800);
        await bench.AddAsync("biceps", bench.Burst);
        await bench.RunAsync("filter.low_pass_hz=450");

        Assert.Contains(
            bench.Envelopes.Warnings,
            warning => warning.Contains("filter.low_pass_hz (450 Hz) is not below the Nyquist frequency of 400 Hz"));
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => bench.RunAsync("filter.high_pass_hz=400"));
        Assert.Contains("filter.high_pass_hz", refusal.Message);
    }

    [Fact]
    public async Task Gap_CostsOnlyTheRepetitionThatHasIt()
    {
        var bench = new MuscleBench();
        await bench.AddAsync("biceps", time => time is > 2 and < 2.2 ? double.NaN : Sine(130, time));
        bench.AddTrial(1, 3);
        bench.AddTrial(5, 7);
        await bench.RunAsync();

        var means = bench.Activity.Outcomes.Where(outcome => outcome.Key.Measure == "mean_activity").ToList();
        Assert.Equal([false, true], means.Select(mean => mean.HasValue));
        Assert.Contains("missing_samples", means[0].Flags);
        Assert.Equal([2], bench.Cycles.DetailsAs<CycleDetails>().Tasks[0].Repetitions);
    }

    [Theory]
    [InlineData(0.25, "normalisation=mvc")]
    [InlineData(0.25, "normalisation=peak")]
    [InlineData(1, "normalisation=reference-task", "reference_task=reach")]
    [InlineData(0.5, "normalisation=mvc", "mvc_mv={biceps: 0.3183}")]
    public async Task Normalisation_DividesByItsReference_ButNeverAnEnvelope(double expected, params string[] settings)
    {
        var bench = new MuscleBench(2048);
        await bench.AddAsync("biceps", time => (time < 5 ? 1 : 0.25) * Sine(213, time));
        await bench.AddAsync("given", time => time, SignalKind.Envelope);
        bench.AddTrial(2, 4, "mvc");
        bench.AddTrial(6, 8);
        await bench.RunAsync(settings);

        Assert.Equal(expected, bench.Value("mean_activity", "biceps"), 0.005);
        Assert.Equal(7, bench.Value("mean_activity", "given"), 0.001);
    }

    [Fact]
    public async Task Mvc_WithoutItsTrial_SaysWhatToAdd()
    {
        var bench = new MuscleBench();
        await bench.AddAsync("biceps", bench.Burst);
        bench.AddTrial(4, 6);

        Assert.Contains(
            "Add an event 'mvc'",
            (await Assert.ThrowsAsync<BadInputException>(() => bench.RunAsync("normalisation=mvc"))).Message);
    }

    [Fact]
    public async Task Phases_EachGetTheSamePoints()
    {
        var bench = new MuscleBench(100);
        await bench.AddAsync("clock", time => time, SignalKind.Envelope);
        bench.AddTrial(1, 5).MarksS["turn"] = 2;
        bench.AddTrial(6, 8);
        await bench.RunAsync("cycles.phases=[turn]", "cycles.points=10");

        var curve = bench.Cycles.Curves.Single().Values;
        Assert.Equal([1, 1.99, 2, 4.99], new[] { curve[0], curve[9], curve[10], curve[19] }.Select(value => Math.Round(value, 6)));
        Assert.Contains("Repetition(s) 2 of reach", Assert.Single(bench.Cycles.Warnings));
    }
}
