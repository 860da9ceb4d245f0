using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using MathNet.Numerics.Distributions;

namespace Biomech.Statistics.Tests;

/// <summary>With nothing to find, each test finds something about one time in twenty.</summary>
public class NullTests
{
    private const int Studies = 1000;

    private static readonly Dictionary<string, Func<Random, double?>> Tests = new()
    {
        ["signed-rank with ties"] = random => SignedRank.Test(Rounded(random, 20), Rounded(random, 20), PMethod.Auto).P,
        ["rank-sum with ties"] = random => RankSum.Test(Rounded(random, 9), Rounded(random, 14), PMethod.Auto).P,
        ["paired t"] = random => TTests.Paired(Noise(random, 8), Noise(random, 8)).P,
        ["Welch with unequal spreads"] = random =>
            TTests.Unpaired([.. Noise(random, 8).Select(value => 4 * value)], Noise(random, 16), false).P,
        ["Friedman"] = random => RankAnova.Friedman([Rounded(random, 15), Rounded(random, 15), Rounded(random, 15), Rounded(random, 15)]).P,
        ["Kruskal-Wallis"] = random =>
            RankAnova.KruskalWallis(["a", "b", "c"], [Rounded(random, 9), Rounded(random, 12), Rounded(random, 15)])[0].P,
        ["Pearson"] = random => Correlations.Pearson(Noise(random, 10), Noise(random, 10)).P,
        ["Spearman"] = random => Correlations.Spearman(Rounded(random, 15), Noise(random, 15), PMethod.Auto).P,
        ["paired curves"] = random => Curves(random, paired: true),
        ["unpaired curves"] = random => Curves(random, paired: false),
        ["unbalanced ANOVA"] = random => Model(Noise(random, 29), "y ~ a * b", LinearModels.Anova),
        ["logistic"] = random => Model(
            [.. Noise(random, 100).Select(value => value > 0 ? 1.0 : 0)], "y ~ a",
            (formula, data, result) => LogisticModel.Test(formula, data, FirthUse.IfSeparated, result)),
        ["mixed model between participants"] = random =>
        {
            var people = Noise(random, 10);
            return Model(
                [.. Noise(random, 37).Select((value, row) => value + people[row % 10])],
                "y ~ a + (1|person)",
                (formula, data, result) => MixedModel.Test(formula, data, DfMethod.Satterthwaite, result));
        },
    };

    public static TheoryData<string> Names => [.. Tests.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void FalsePositives_AreAboutFivePercent(string name)
    {
        var random = new Random(1);
        var share = (double)Enumerable.Range(0, Studies).Count(_ => Tests[name](random).Value < 0.05) / Studies;
        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {share:P1}");

        // Three binomial standard errors.
        Assert.InRange(share, 0.029, 0.071);
    }

    private static double[] Noise(Random random, int count) => [.. Normal.Samples(random, 0, 1).Take(count)];

    private static double[] Rounded(Random random, int count) => [.. Noise(random, count).Select(value => Math.Round(4 * value))];

    private static double? Curves(Random random, bool paired)
    {
        double[] Walk()
        {
            var position = 0.0;
            return Array.ConvertAll(Noise(random, 21), step => position += step);
        }

        double[][] Set() => [.. Enumerable.Range(0, 10).Select(_ => Walk())];
        return CurvePermutation.Test(Set(), Set(), paired, new() { Permutations = 200, Seed = random.Next() }).Test.P;
    }

    private static double? Model(double[] response, string formula, Action<Formula, ModelData, ComparisonResult> fit)
    {
        Factor Cycle(string name, int levels) => Factor.Of(name, [.. response.Select((_, row) => $"{row % levels}")]);
        var factors = new Dictionary<string, Factor> { ["a"] = Cycle("a", 2), ["b"] = Cycle("b", 3) };
        var result = new ComparisonResult();
        fit(Formula.Parse(formula),
            new(response, new Dictionary<string, double[]>(), factors) { Groupings = [Cycle("person", 10)] }, result);
        return result.Tests[0].P;
    }
}
