using Biomech.Contracts;
using Biomech.Contracts.V1;
using static Biomech.SourceSeparation.Tests.Mixtures;

namespace Biomech.SourceSeparation.Tests;

public class JadeTests
{
    // So few samples leave every method's sources visibly off the truth, each in its own way.
    private static readonly double[][] Channels = Mix(Peaked(5, 1500, new Random(3)), 5, new Random(4));

    [Fact]
    public void Sources_MaximiseThePublishedCriterion_WhichThoseOfFastIcaDoNot()
    {
        var jade = Separate(Channels, new() { Method = SeparationMethod.Jade, Tolerance = 1e-12 }).Signals;
        var kurtotic = Separate(Channels, new() { Contrast = SeparationContrast.Cubic }).Signals;

        Assert.All(SlightlyTurned(jade), turned => Assert.True(Criterion(turned) < Criterion(jade)));
        Assert.Contains(SlightlyTurned(kurtotic), turned => Criterion(turned) > Criterion(kurtotic));
        Assert.True(Criterion(kurtotic) < Criterion(jade));
    }

    [Fact]
    public void SeedAndRestarts_ChangeNothing() => Assert.Equal(
        Separate(Channels, new() { Method = SeparationMethod.Jade }).Result,
        Separate(Channels, new() { Method = SeparationMethod.Jade, Seed = 5, Restarts = 3 }).Result);

    [Fact]
    public void TooManyComponents_AreRefusedWithARemedyThatWorks()
    {
        var channels = Peaked(65, 2500, new Random(1));

        var refusal = Assert.Throws<BadInputException>(() => Separate(channels, new() { Method = SeparationMethod.Jade }));

        Assert.Contains("Lower source-separation.components", refusal.Message);
        Assert.Equal(6, Separate(channels, new() { Method = SeparationMethod.Jade, Components = 6 }).Signals.Length);
    }

    /// <summary>The sum of cum(y[i], y[i], y[k], y[l])² over all i, k and l (Cardoso and Souloumiac 1993), from its definition.</summary>
    private static double Criterion(double[][] sources)
    {
        static double[] Times(double[] one, double[] other) => [.. one.Zip(other, (a, b) => a * b)];
        static double Mean(double[] one, double[] other) => Times(one, other).Average();
        var cumulants =
            from i in sources
            from k in sources
            from l in sources
            select Mean(Times(i, i), Times(k, l)) - (Mean(i, i) * Mean(k, l)) - (2 * Mean(i, k) * Mean(i, l));
        return cumulants.Sum(cumulant => cumulant * cumulant);
    }

    /// <summary>With each pair in turn rotated by a milliradian, either way.</summary>
    private static IEnumerable<double[][]> SlightlyTurned(double[][] sources)
    {
        var (sine, cosine) = Math.SinCos(0.001);
        double[] Turned(double[] own, double[] towards, int sign) => [.. own.Zip(towards, (a, b) => (cosine * a) + (sign * sine * b))];
        return
            from one in sources
            from other in sources
            where one != other
            select (double[][])[Turned(one, other, 1), Turned(other, one, -1), .. sources.Except([one, other])];
    }
}
