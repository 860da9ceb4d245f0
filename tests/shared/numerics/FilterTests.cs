using System.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Numerics.Tests;

public class FilterTests
{
    private static readonly int[] Probes = [0, 57, 200, 399];

    // SciPy 1.10: sosfiltfilt(butter(order, edges, kind, fs=1000, output="sos"), Chirp(400))[Probes]
    [Theory]
    [InlineData("low", 2, 6, 0, new[] { 2.46000521727, 2.11354910877, 1.86766226212, 1.75794041471 })]
    [InlineData("low", 3, 40, 0, new[] { 2.49431851967, 2.19704627429, 1.45600819917, 2.44350970549 })]
    [InlineData("high", 4, 5, 0, new[] { 0.175808592034, -0.250908427234, -0.603981020927, 0.250255758543 })]
    [InlineData("high", 5, 50, 0, new[] { 0.00233162110186, -0.227243911819, -0.0463878287157, 0.0424982932589 })]
    [InlineData("band", 4, 20, 450, new[] { 0.0185759613299, -0.418292110088, -0.0466617970594, -0.0529918584538 })]
    [InlineData("band", 3, 5, 200, new[] { 0.140029419018, -0.236658038883, -0.56176354908, 0.244456352631 })]
    [InlineData("stop", 2, 49.5, 50.5, new[] { 2.48931924503, 1.8873639427, 1.40062133418, 2.40428050407 })]
    public void ZeroPhase_EveryKind_MatchesSciPy(string kind, int order, double lowHz, double highHz, double[] expected)
    {
        var sections = kind switch
        {
            "low" => Butterworth.LowPass(order, lowHz, 1000),
            "high" => Butterworth.HighPass(order, lowHz, 1000),
            "band" => Butterworth.BandPass(order, lowHz, highHz, 1000),
            _ => Butterworth.BandStop(order, lowHz, highHz, 1000),
        };
        var banked = Chirp(400);

        var single = SectionFilter.ZeroPhase(sections, Chirp(400));
        ChannelBankFilter.ZeroPhaseInPlace(sections, [banked]);

        Assert.All(Probes, (probe, index) => Assert.Equal(expected[index], single[probe], 1e-10));
        Assert.All(Probes, (probe, index) => Assert.Equal(expected[index], banked[probe], 1e-10));
    }

    [Fact]
    public void Causal_FromSteadyState_MatchesSciPy()
    {
        double[] expected = [2.5, 2.8503374922398788, 1.826998793028465, 2.6456393095829185];

        var filtered = SectionFilter.Causal(Butterworth.LowPass(3, 40, 1000), Chirp(400));

        Assert.All(Probes, (probe, index) => Assert.Equal(expected[index], filtered[probe], 1e-10));
    }

    [Fact]
    public void LowPass_SevenHertzAtSixty_HasTheTextbookCoefficients()
    {
        var (b0, b1, b2, a1, a2) = Assert.Single(Butterworth.LowPass(2, 7, 60));

        Assert.Equal(
            [0.08717908, 0.17435817, 0.08717908, -1.00892162, 0.35763796], new[] { b0, b1, b2, a1, a2 }.Select(c => Math.Round(c, 8)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(9)]
    public void BandPass_AtItsEdges_HalvesThePower(int order)
    {
        var sections = Butterworth.BandPass(order, 5, 500, 2048);

        Assert.All([5.0, 500.0], edgeHz =>
        {
            var z = Complex.FromPolarCoordinates(1, 2 * Math.PI * edgeHz / 2048);
            Assert.Equal(Math.Sqrt(0.5), sections.Aggregate(1.0, (gain, section) => gain * section.ResponseAt(z).Magnitude), 1e-9);
        });
    }

    [Fact]
    public void ZeroPhase_GapInInput_FiltersTheStretchesApart()
    {
        var sections = Butterworth.LowPass(2, 20, 1000);
        var signal = Chirp(400);
        Array.Fill(signal, double.NaN, 100, 10);

        var filtered = SectionFilter.ZeroPhase(sections, signal);

        Assert.Equal(SectionFilter.ZeroPhase(sections, signal.AsSpan(110)), filtered[110..]);
        Assert.Equal(10, filtered.Count(double.IsNaN));
    }

    [Fact]
    public void ChannelBank_MixedLengthsGapsAndManySections_AgreesWithOneChannelAtATime()
    {
        var sections = Butterworth.BandPass(6, 20, 300, 1000);
        var random = new Random(1);
        int[] lengths = [0, 1, 2, 30, .. Enumerable.Repeat(500, 11)];
        var channels = Array.ConvertAll(lengths, length => Enumerable.Range(0, length).Select(_ => random.NextDouble()).ToArray());
        channels[7][250] = double.NaN;
        var expected = Array.ConvertAll(channels, channel => SectionFilter.ZeroPhase(sections, channel));

        ChannelBankFilter.ZeroPhaseInPlace(sections, channels, threads: 2);

        Assert.All(
            expected.SelectMany(one => one).Zip(channels.SelectMany(one => one)), pair => Assert.Equal(pair.First, pair.Second, 1e-11));
    }

    private static double[] Chirp(int length) =>
        [.. Enumerable.Range(0, length).Select(n => 2 + Math.Sin(0.05 * n) + (0.5 * Math.Cos(0.0031 * n * n)))];
}
