using MathNet.Numerics.Statistics;
using static Biomech.EmgProcessing.Tests.Muscles.MadeUpEmg;

namespace Biomech.EmgProcessing.Tests.Muscles;

/// <summary>Every 3 s, from 1.5 s on, a trial of 1.5 s has a burst from 0.3 to 1.2 s.</summary>
public class OnsetTests
{
    private const int Trials = 15;

    [Theory]
    [InlineData(10, 1000)]
    [InlineData(20, 2048)]
    [InlineData(30, 1000)]
    [InlineData(40, 1259)]
    [InlineData(50, 1000)]
    public async Task SharpBursts_WithHumAndDriftingTone_BeginAndEndWithin20Milliseconds(int decibels, double rateHz)
    {
        var bench = await RunAsync(decibels, rateHz, riseS: 0);

        foreach (var (measure, trueS) in new[] { ("activation_onset", 0.3), ("activation_offset", 1.2) })
        {
            var errorsS = Errors(bench, measure, trueS);
            var within = errorsS.Count(errorS => Math.Abs(errorS) <= 0.02);
            Print($"{decibels} dB {measure}: {within} of {errorsS.Count} within 20 ms, median {1000 * errorsS.Median():0.0} ms");
            Assert.InRange(within, 0.95 * errorsS.Count, errorsS.Count);
        }

        Assert.Equal(6 * Trials, bench.Activity.Tables.Single().Rows.Count, 3.0);
    }

    [Theory]
    [InlineData(10, 0.1)]
    [InlineData(10, 0.3)]
    [InlineData(20, 0.1)]
    [InlineData(20, 0.3)]
    [InlineData(40, 0.1)]
    [InlineData(40, 0.3)]
    public async Task SlowRises_AreFoundLate_ButInTheFirstHalfOfTheRise(int decibels, double riseS)
    {
        var biasS = Errors(await RunAsync(decibels, 1000, riseS), "activation_onset", 0.3).Median();

        Print($"{decibels} dB over {riseS} s: {1000 * biasS:0} ms late");
        Assert.InRange(biasS, 0, riseS / 2);
    }

    [Fact]
    public async Task ToneThatSetsInAbruptly_IsTheBaselineOfTheLaterTrials()
    {
        var bench = WithTrials(1000);
        await bench.AddAsync("biceps", Muscle(47, 1000, 1, time => Rise(time, 0) > 0 ? 0.1 : time < 17.4 ? 0.003 : 0.012));
        await bench.RunAsync("measures=[onset]");

        Assert.All(bench.Values("activation_onset", "biceps"), onsetS => Assert.Equal(0.3, onsetS, 0.02));
        Assert.All(bench.Values("active_share", "biceps"), percent => Assert.Equal(60, percent, 3.0));
    }

    [Fact]
    public async Task LongContraction_IsOneBurst_AndOneCutByAGapHasNoOffset()
    {
        var bench = new MuscleBench();
        await bench.AddAsync("held", Muscle(70, 1000, 2, time => time is > 5 and < 65 ? 0.06 : 0.01));
        await bench.AddAsync("cut", Muscle(70, 1000, 3, time => time < 5 ? 0.01 : time is > 30 and < 31 ? double.NaN : 0.1));
        bench.AddTrial(4, 20);
        await bench.RunAsync("measures=[onset]");

        Assert.Equal(1, bench.Value("activation_onset", "held"), 0.02);
        Assert.Equal(61, bench.Value("activation_offset", "held"), 0.02);
        Assert.Equal(1, bench.Value("burst_count", "held"));
        Assert.Equal(1, bench.Value("activation_onset", "cut"), 0.02);
        Assert.Equal(["still_active"], bench.Outcome("activation_offset", "cut").Flags);
    }

    [Theory]
    [InlineData("filter.notch_hz=50")]
    [InlineData("filter.notch_hz=0", "onset.method=threshold")]
    public async Task NotchOrPlainThreshold_WhenAskedFor_StillFindTheOnset(params string[] settings)
    {
        var bench = WithTrials(1000);
        await bench.AddAsync("biceps", Muscle(47, 1000, 4, time => Rise(time, 0) > 0 ? 0.1 : 0.01));
        await bench.RunAsync(["measures=[onset]", .. settings]);

        Assert.Equal(0.3, bench.Values("activation_onset", "biceps").Median(), 0.02);
        Assert.Equal(settings.Length == 1, bench.Activity.Methods.Single().Contains("change of variance"));
    }

    private static void Print(string line) => TestContext.Current.TestOutputHelper.WriteLine(line);

    private static List<double> Errors(MuscleBench bench, string measure, double trueS) =>
        [.. bench.Steps.Recording.Signals.SelectMany(signal => bench.Values(measure, signal.Name)).Select(timeS => timeS - trueS)];

    private static double Rise(double timeS, double riseS)
    {
        var sinceS = (timeS % 3) - 1.8;
        return sinceS is < 0 or >= 0.9 ? 0 : Math.Min(1, (sinceS + 1e-9) / riseS);
    }

    private static MuscleBench WithTrials(double rateHz)
    {
        var bench = new MuscleBench(rateHz);
        for (var trial = 0; trial < Trials; trial++)
        {
            bench.AddTrial(1.5 + (3 * trial), 3 + (3 * trial));
        }

        return bench;
    }

    /// <summary>Six muscles: steady or with a tone that quadruples, and with no hum or with hum 20 dB above rest at 50 or 60 Hz.</summary>
    private static async Task<MuscleBench> RunAsync(int decibels, double rateHz, double riseS)
    {
        var bench = WithTrials(rateHz);
        var gain = Math.Pow(10, decibels / 20.0);
        foreach (var (index, (drift, mainsHz)) in new[] { (0, 0), (0, 50), (0, 60), (3, 0), (3, 50), (3, 60) }.Index())
        {
            var muscle = Muscle(46, rateHz, decibels + index, time => (1 + (drift * time / 46)) * (1 + ((gain - 1) * Rise(time, riseS))));
            await bench.AddAsync($"m{index}", muscle.Select((value, at) => value + (mainsHz > 0 ? 14 * Hum(mainsHz, at / rateHz) : 0)));
        }

        await bench.RunAsync("measures=[onset]");
        return bench;
    }
}
