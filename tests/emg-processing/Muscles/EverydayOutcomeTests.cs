using Biomech.Contracts;
using Biomech.EmgProcessing.Steps;
using static Biomech.EmgProcessing.Tests.Muscles.MuscleBench;

namespace Biomech.EmgProcessing.Tests.Muscles;

public class EverydayOutcomeTests
{
    [Fact]
    public async Task Tones_GiveTheClosedFormsOfAmplitudeAndMeanFrequency()
    {
        var bench = new MuscleBench(2048);
        await bench.AddAsync("one", time => 2 * Sine(213, time));
        await bench.AddAsync("two", time => Sine(130, time) + (2 * Sine(330, time)));
        bench.AddTrial(3, 5);
        await bench.RunAsync("filter.high_pass_hz=0");

        Assert.Equal(Math.Sqrt(2), bench.Value("rms_amplitude", "one"), 1e-4);
        Assert.Equal(2 * 2 * 2 / Math.PI, bench.Value("integrated_emg", "one"), 1e-4);
        Assert.Equal("mV*s", bench.Outcome("integrated_emg", "one").Key.Unit);
        Assert.Equal((130 + (4 * 330)) / 5.0, bench.Value("mean_frequency", "two"), 0.01);
        Assert.Empty(bench.Values("fatigue_rms", "one"));
    }

    [Fact]
    public async Task FallingChirp_GivesItsSlopes()
    {
        // The frequency is 240 - 3t Hz, and the amplitude 1 + 0.1t, which is 1.5 in the middle of the trial.
        var bench = new MuscleBench(2048);
        await bench.AddAsync("biceps", time => (1 + (0.1 * time)) * Sine(240 - (1.5 * time), time));
        bench.AddTrial(1, 9);
        await bench.RunAsync();

        Assert.Equal(-3, bench.Value("fatigue_median_frequency", "biceps"), 0.05);
        Assert.Equal(-3, bench.Value("fatigue_mean_frequency", "biceps"), 0.05);
        Assert.Equal(10 / 1.5, bench.Value("fatigue_rms", "biceps"), 0.02);
    }

    [Fact]
    public async Task Coherence_OfHalfSharedPowerIsAQuarter_AndOfNoneIsOneOverTheSegments()
    {
        var bench = new MuscleBench(400);
        double[] Noise() => [.. Enumerable.Range(0, 400 * 202).Select(_ => bench.Noise())];
        var shared = Noise();
        await bench.AddAsync("a", shared.Zip(Noise(), (common, own) => common + own));
        await bench.AddAsync("b", shared.Zip(Noise(), (common, own) => common + own));
        await bench.AddAsync("c", Noise());
        bench.AddTrial(1, 101);
        bench.AddTrial(101, 201);
        await bench.RunAsync("measures=[coherence]", "coherence.rectify=false", "filter.high_pass_hz=0");

        Assert.All(["alpha", "beta", "gamma"], band => Assert.Equal(0.25, bench.Value($"coherence_{band}", "a/b"), 0.04));
        Assert.Equal(1 / 400.0, bench.Value("coherence_beta", "a/c"), 0.002);
        Assert.Equal(0.00748, bench.Value("coherence_limit", "a/c"), 1e-5);
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => bench.RunAsync("coherence.beta_hz=[30, 15]"));
        Assert.Contains("beta_hz", refusal.Message);
    }

    [Fact]
    public async Task Equipment_IsWordedAsStated_AndWhatIsMissingIsListed()
    {
        var output = await new MuscleBench().Steps.RunAsync(
            new EquipmentStep(), "emg-processing.equipment={electrodes: Ag/AgCl discs, gain: 1000, placement: SENIAM}");

        Assert.Contains("Ag/AgCl discs; placement: SENIAM", output.Methods[0]);
        Assert.Contains("(gain: 1000)", output.Methods[1]);
        Assert.Contains("ask for: electrode size, inter-electrode distance, skin preparation,", output.Methods[2]);
        Assert.Empty(output.Warnings);
    }
}
