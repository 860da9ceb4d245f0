using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.Statistics;
using static Biomech.SourceSeparation.Tests.Mixtures;

namespace Biomech.SourceSeparation.Tests;

public class SeparatorTests
{
    private readonly Random _random = new(7);

    public static TheoryData<SeparationMethod> Methods => [.. Enum.GetValues<SeparationMethod>().Skip(1)];

    [Theory]
    [InlineData(SeparationMethod.Fastica, SeparationContrast.Tanh)]
    [InlineData(SeparationMethod.Fastica, SeparationContrast.Cubic)]
    [InlineData(SeparationMethod.Fastica, SeparationContrast.Gaussian)]
    [InlineData(SeparationMethod.FasticaDeflation, SeparationContrast.Tanh)]
    [InlineData(SeparationMethod.FasticaDeflation, SeparationContrast.Cubic)]
    [InlineData(SeparationMethod.FasticaDeflation, SeparationContrast.Gaussian)]
    [InlineData(SeparationMethod.Picard, SeparationContrast.Tanh)]
    [InlineData(SeparationMethod.Infomax, SeparationContrast.Tanh)]
    [InlineData(SeparationMethod.Jade, SeparationContrast.Tanh)]
    public void Separate_PeakedSourcesInGaussianNoise_RecoversThemAndStopsEarly(SeparationMethod method, SeparationContrast contrast)
    {
        var truth = Peaked(6, 20_000, _random);

        var (result, signals) = Separate(Mix(truth, 14, _random, noise: 0.05), new() { Method = method, Contrast = contrast });

        Assert.InRange(WorstMatch(truth, signals), 0.99, 1);
        Assert.Equal(6, result.Components.Count(component => component.Status == ComponentStatus.Converged));
        Assert.Equal(8, result.Components.Count(component => component.Status == ComponentStatus.Unidentifiable));
        Assert.InRange(result.Components.Max(component => component.Iterations), 1, 80);
    }

    [Theory]
    [InlineData(SeparationMethod.Fastica)]
    [InlineData(SeparationMethod.FasticaDeflation)]
    [InlineData(SeparationMethod.Picard)]
    [InlineData(SeparationMethod.Jade)]
    public void Separate_SubAndSuperGaussianSources_RecoversBoth(SeparationMethod method)
    {
        double[][] truth = [.. Peaked(4, 20_000, _random), .. Draw(4, 20_000, _random.NextDouble)];

        Assert.InRange(WorstMatch(truth, Separate(Mix(truth, 8, _random), new() { Method = method }).Signals), 0.995, 1);
    }

    [Fact]
    public void Wasobi_GaussianSourcesOfDifferentSpectra_ReachesTheBoundThatSobiMisses()
    {
        var errors = new Dictionary<SeparationMethod, double> { [SeparationMethod.Sobi] = 0, [SeparationMethod.Wasobi] = 0 };
        for (var draw = 0; draw < 6; draw++)
        {
            var truth = Resonant(8, 10_000, _random);
            var channels = Mix(truth, 8, _random);
            foreach (var method in errors.Keys)
            {
                var (result, signals) = Separate(channels, new() { Method = method });
                Assert.InRange(WorstMatch(truth, signals), 0.99, 1);
                Assert.All(result.Components, component => Assert.Equal(ComponentStatus.Converged, component.Status));
                errors[method] += truth.Sum(source => 1 - WorstMatch([source], signals));
            }
        }

        // The Cramér-Rao bound on the summed 1 - r for these spectra, evaluated with NumPy.
        const double bound = 0.00777;
        Assert.InRange(errors[SeparationMethod.Wasobi], 0.8 * bound, 1.15 * bound);
        Assert.True(errors[SeparationMethod.Sobi] > 1.15 * bound);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Separate_WhiteGaussianNoise_ClaimsNoSource(SeparationMethod method)
    {
        var (result, _) = Separate(Gaussian(12, 10_000, _random), new() { Method = method });

        Assert.All(result.Components, component => Assert.Equal(ComponentStatus.Unidentifiable, component.Status));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Separate_RankDeficientChannels_RemixesToTheInputInAFixedOrderAndSign(SeparationMethod method)
    {
        var channels = Mix([.. Peaked(3, 9000, _random), .. Resonant(2, 9000, _random)], 7, _random);

        var (result, signals) = Separate(channels, new() { Method = method, Components = 7 });

        Assert.Equal((5, 5), (result.Rank, signals.Length));
        Assert.All(signals, signal => Assert.Equal(1, signal.PopulationVariance(), 1e-4));
        Assert.All(result.Components, component => Assert.True(component.Mixing.MaxBy(Math.Abs) > 0));
        Assert.Equal(result.Components.OrderByDescending(component => component.Mixing.Sum(weight => weight * weight)), result.Components);
        Assert.All(channels, (channel, row) =>
        {
            var remixed = result.Components.Select((component, index) => component.Mixing[row] * signals[index][4321]).Sum();
            Assert.Equal(channel[4321] - channel.Average(), remixed, 1e-4);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Separate_AnyThreadCount_GivesTheSameBits(SeparationMethod method)
    {
        var channels = Mix(Peaked(4, 30_000, _random), 6, _random, noise: 0.1);

        var one = Separate(channels, new() { Method = method }, new Machine(1, CancellationToken.None));
        var five = Separate(channels, new() { Method = method }, new Machine(5, CancellationToken.None));

        Assert.Equal(one.Result, five.Result);
        Assert.Equal(one.Signals[0], five.Signals[0]);
    }

    [Fact]
    public void Separate_OtherVectorWidthsAndSeeds_AgreeOnTheSources()
    {
        var channels = Mix(Peaked(5, 20_000, _random), 5, _random);
        var reference = Separate(channels, new()).Signals;

        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            var signals = Separate(channels, new() { Seed = 9 }, new Machine(2, CancellationToken.None) { Width = width }).Signals;
            Assert.All(signals, (signal, row) => Assert.InRange(Correlation.Pearson(reference[row], signal), 0.99999, 1.00001));
        }
    }

    [Theory]
    [InlineData(SeparationMethod.Fastica)]
    [InlineData(SeparationMethod.FasticaDeflation)]
    [InlineData(SeparationMethod.Picard)]
    [InlineData(SeparationMethod.Sobi)]
    [InlineData(SeparationMethod.Jade)]
    public void Separate_ToleranceZero_RunsEveryIterationOnEveryComponentOnce(SeparationMethod method)
    {
        var channels = Mix(Peaked(3, 5000, _random), 6, _random, noise: 0.1);

        var (result, _) = Separate(channels, new() { Method = method, Tolerance = 0, MaxIterations = 77, Restarts = 4 });

        Assert.Equal(1, result.Starts);
        Assert.All(result.Components, component => Assert.Equal(77, component.Iterations));
    }

    [Fact]
    public void Separate_Restarts_ScoresSourcesAsStableAndNoiseAsNot()
    {
        var (result, _) = Separate(Mix(Peaked(4, 20_000, _random), 20, _random, noise: 0.1), new() { Restarts = 5 });

        Assert.All(result.Components.Take(4), component => Assert.InRange(component.Stability, 0.999, 1.0001));
        Assert.InRange(result.Components.Skip(4).Average(component => component.Stability), 0, 0.9);
    }

    [Fact]
    public void Separate_TooFewSamples_SaysHowManyAreNeeded()
    {
        var refusal = Assert.Throws<BadInputException>(() => Separate(Peaked(40, 300, _random), new()));

        Assert.Contains("at least 1000", refusal.Message);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Separate_CancelledWhileIterating_Stops(SeparationMethod method)
    {
        var channels = Peaked(8, 5000, _random);
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        var endless = new SourceSeparationSettings { Method = method, Tolerance = 0, MaxIterations = int.MaxValue };

        Assert.ThrowsAny<OperationCanceledException>(() => Separate(channels, endless, new Machine(2, cancellation.Token)));
    }
}
