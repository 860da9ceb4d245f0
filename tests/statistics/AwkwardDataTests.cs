using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using Biomech.Statistics.Tables;
using Biomech.Testing;
using CsCheck;

namespace Biomech.Statistics.Tests;

public class AwkwardDataTests
{
    private const string Paired = "factor: g, unit_of_analysis: id";
    private const string ThreePairs = "id,g,y 1,a,1 1,b,2 2,a,3 2,b,7 3,a,4 3,b,9";
    private const string TwoVisits = "id,g,time,y 1,a,pre,1 1,a,post,2 1,b,pre,3 1,b,post,5 2,a,pre,1 2,b,pre,8";

    [Theory]
    [InlineData("id,g,y 1,a,1 1,b,1 2,a,3 2,b,3", $"test: wilcoxon, {Paired}", "all 2 differences are zero")]
    [InlineData("id,g,y 1,a,1 1,b,1 2,a,3 2,b,3", $"test: paired-t, {Paired}", "all 2 differences are zero")]
    [InlineData("id,g,y 1,a,0.3 1,b,0.2 2,a,100.4 2,b,100.3", $"test: paired-t, {Paired}", "all 2 differences are equal")]
    [InlineData("id,g,y 1,a,1 1,b,2", $"test: wilcoxon, {Paired}", "at least 2 complete pairs")]
    [InlineData("id,g,y 1,a,1 2,b,2", $"test: wilcoxon, {Paired}", "at least 2 complete pairs")]
    [InlineData("id,g,y 1,a,1 2,a,2", $"test: wilcoxon, {Paired}", "only one level")]
    [InlineData("id,g,y 1,a,1 1,b,2 1,c,3", $"test: wilcoxon, {Paired}", "has 3 levels")]
    [InlineData(ThreePairs, $"test: wilcoxon, levels: [a, c], {Paired}", "no value has 'g' c")]
    [InlineData("id,g,y", $"test: wilcoxon, {Paired}", "no values")]
    [InlineData("g,y a,5 a,5 b,5 b,5", "test: mann-whitney, factor: g", "all values are equal")]
    [InlineData("x,y 1,5 1,6 1,8", "test: pearson, against: x", "constant")]
    [InlineData("x,y 1,5 1,6 1,8", "test: regression, formula: y ~ x", "'x' is constant")]
    [InlineData("x,y 1,5 2,5 3,5", "test: regression, formula: y ~ x", "the response is constant")]
    [InlineData("x,y 1,2 2,4 3,6", "test: regression, formula: y ~ x", "fits the values exactly")]
    [InlineData("x,y 1,2 1,4 3,6 3,5 3,9", "test: regression, formula: 'y ~ poly(x, 2)'", "more than 2 clearly distinct")]
    [InlineData("x,y 1,0 2,0 3,1 4,1", "test: logistic, firth: never, formula: y ~ x", "separate")]
    [InlineData("id,g,y 1,a,1 1,b,2 1,a,4 1,b,4", "test: lmm, formula: y ~ g + (1|id)", "'id' has only one level")]
    [InlineData("id,y 1,1 1,1 2,4 2,4 3,9 3,9", "test: lmm, formula: y ~ (1|id)", "hardly vary within")]
    [InlineData(ThreePairs, "test: lmm, formula: y ~ factor(id) + (1|id)", "already among the fixed effects")]
    public void NoTest_GivesTheReason(string rows, string comparison, string reason)
    {
        var test = Assert.Single(Declared.On(rows, $"{{{comparison}}}").Tests);
        Assert.Null(test.P);
        Assert.Contains(reason, test.NotTestable);
    }

    [Theory]
    [InlineData($"{ThreePairs} 4,a,1", $"test: paired-t, {Paired}", "unpaired", "id 4")]
    [InlineData($"{ThreePairs} 2,b,8", $"test: paired-t, {Paired}", "duplicated_rows", "id 2")]
    [InlineData($"{ThreePairs} 4,a,NA", $"test: paired-t, {Paired}", "missing_values", "id 4")]
    [InlineData($"{ThreePairs} 4,,3", $"test: paired-t, {Paired}", "missing_entries", "id 4")]
    [InlineData($"{ThreePairs} ,a,3", $"test: paired-t, {Paired}", "missing_entries", "'id'")]
    [InlineData($"{ThreePairs} 4,a,-1", $"test: paired-t, transform: log, {Paired}", "out_of_range", "id 4")]
    [InlineData($"{ThreePairs} 4,a.,1", "test: welch-t, factor: g, levels: [a, b]", "similar_levels", "'a' and 'a.'")]
    [InlineData($"{ThreePairs} 4,ａ,1", "test: welch-t, factor: g, levels: [a, b]", "similar_levels", "'a' and 'ａ'")]
    [InlineData("g,y pré,1 pré,2 pre\u0301,4 b,3", "test: kruskal-wallis, factor: g", "similar_levels", "'pré' and")]
    [InlineData(ThreePairs, $"test: wilcoxon, {Paired}", "too_few_for_alpha", "0.25")]
    [InlineData(ThreePairs, $"test: mann-whitney, {Paired}", "dependent_values", "paired test")]
    [InlineData("x,y 1,0 2,0 3,1 4,1", "test: logistic, formula: y ~ x", "separation", "Firth")]
    [InlineData("id,y 1,1 1,5 2,2 2,4 3,0 3,6", "test: lmm, formula: y ~ (1|id)", "singular_fit", "'id'")]
    [InlineData("s,id,y n,1,1 n,1,2 n,2,7 n,2,9 n,3,4 n,3,5", "test: lmm, formula: y ~ (1|s/id)", "grouping_left_out", "'s'")]
    [InlineData("x,z,y 1,2,1 2,4,3 3,6,2 4,8,7", "test: regression, formula: y ~ x + z", "aliased_terms", "1 coefficients")]
    [InlineData("x,y 1,1 2,3 3,2 4,7 5o,3 1,2 2,2", "test: regression, formula: y ~ x", "read_as_factor", "'5o'")]
    [InlineData("x,y 1,1 2,3 ?,2 ??,7 1,2 2,2", "test: regression, formula: y ~ x", "read_as_factor", "'?'")]
    [InlineData(ThreePairs, "test: mann-whitney, factor: g", "dependent_values", "The same id")]
    [InlineData(ThreePairs, "test: anova, formula: y ~ g", "dependent_values", "The same id")]
    [InlineData($"{ThreePairs} 1,a,2 2,b,6", "test: lmm, formula: y ~ g + (1|id)", "dependent_values", "add (1|id:g)")]
    [InlineData(TwoVisits, $"test: paired-t, {Paired}", "duplicated_rows", "They differ in 'time';")]
    [InlineData(ThreePairs, $"test: paired-t, exclude: 9, {Paired}", "not_excluded", "id '9'")]
    [InlineData("g,y äî,1 äî,2 ïîñëå,4 ïîñëå,7", "test: welch-t, factor: g", "garbled_text", "'äî'")]
    public void Doubt_IsANamedWarning(string rows, string comparison, string name, string text)
    {
        var result = Declared.On(rows, $"{{{comparison}}}");
        Assert.NotNull(result.Tests[0].P);
        Assert.Contains(result.Warnings, warning => warning.Name == name && warning.Text.Contains(text));
    }

    [Theory]
    [InlineData(ThreePairs, "test: lmm, formula: y ~ g + (1|id)")]
    [InlineData($"{ThreePairs} 1,a,2 2,b,6", "test: lmm, formula: y ~ g + (1|id) + (1|id:g)")]
    [InlineData("id,g,y 1,a,1 1,a,2 2,a,5 2,a,7 3,b,4 3,b,3 4,b,9 4,b,8", "test: lmm, formula: y ~ g + (1|id)")]
    [InlineData("id,g,y 1,a,1 2,a,2 3,b,4 4,b,7", "test: welch-t, factor: g")]
    [InlineData(ThreePairs, "test: welch-t, factor: g, where: {id: 1}")]
    [InlineData(ThreePairs, "test: describe, factor: g")]
    public void SoundDesign_IsNotCalledDependent(string rows, string comparison) =>
        Assert.DoesNotContain("dependent_values", Declared.On(rows, $"{{{comparison}}}").WarningNames());

    [Fact]
    public void LevelNamedNone_IsALevel() =>
        Assert.Equal(2, Declared.On("mirror,y none,1 none,2", "{test: one-sample-t, where: {mirror: none}}").Tests[0].N);

    [Fact]
    public void Covariate_WithMarksBetweenThousands_IsANumber()
    {
        var result = Declared.On("x;y 1.000,5;1 2.000,5;3 3.000,5;2", "{test: pearson, against: x}");

        Assert.Equal(0.5, result.Tests[0].Effect.Value, 1e-12);
    }

    [Fact]
    public void SignedRank_CountsRisesAndFalls_AndRelatesTheirMedianToEitherLevel()
    {
        var test = Declared.On("id,g,y 1,a,10 1,b,4 2,a,20 2,b,16 3,a,30 3,b,33", $"{{{Paired}}}").Tests[0];
        string[] names = ["n_plus", "mean_plus", "n_minus", "mean_minus", "relative_to_first", "relative_change"];

        Assert.Equal([2, 5, 1, -3, 4 / 20.0, 4 / 16.0], names.Select(name => test.Detail(name).Value));
    }

    [Fact]
    public void AnySmallTable_GivesAResultWithoutNaN()
    {
        string[] designs =
        [
            .. Enum.GetValues<TestKind>().Skip(1).Except([TestKind.Trial, TestKind.Responders])
                .Select(test => $"test: {SettingNames.Of(test)}, {Paired}, against: x, formula: y ~ g + x"
                    + (test == TestKind.Lmm ? " + (1|id)" : "")),
            "test: lmm, df: containment, formula: y ~ g + (1|site/id)", "test: lmm, formula: y ~ (1|site) + (1|id)",
            "test: anova, formula: y ~ g * x", "test: anova, formula: y ~ g * x + Error(id/g)", "test: lmm, formula: y ~ x + (x|id)",
            "test: regression, formula: log(y) ~ 0 + g/x", "test: trial, factor: site, visit: g, unit_of_analysis: id",
            "test: responders, factor: site, min_change: 0.5, change: {factor: g, from: a, to: b}, unit_of_analysis: id",
            "test: z-scores, factor: g, levels: [a, b]",
            "test: logistic, formula: g ~ y", $"test: wilcoxon, aggregate: sd, {Paired}", "test: welch-t, factor: g",
        ];
        var comparisons = designs.Select(design => Declared.Comparison($"{{{design}}}")).ToList();
        string[] values = ["", "0", "1", "1", "0.1", "-0.7", "3e9"];
        using var folder = new ScratchFolder();
        var (random, tested) = (new Random(1), 0);
        string Row(int id) => $"{id},{id % 2},{"ab"[random.Next(2)]},{random.Next(2)},{values[random.Next(values.Length)]}";
        for (var table = 0; table < 80; table++)
        {
            var text = string.Join('\n', Enumerable.Range(0, random.Next(25)).Select(_ => Row(random.Next(4))).Prepend("id,site,g,x,y"));
            var path = folder.Write("table.csv", text);
            foreach (var comparison in comparisons)
            {
                var result = UserTable.Compare(path, comparison, new() { Permutations = 99 }, "y", "x").Results[0];
                var json = result.ToString();
                Assert.False(json.Contains("NaN") || json.Contains("Infinity"), $"{comparison}\n{text}\n{json}");
                Assert.All(
                    result.Tests, test => Assert.True(test.P is >= 0 and <= 1 ^ test.NotTestable != "", $"{comparison}\n{text}\n{json}"));
                tested += result.Tests.Any(test => test.P is not null) ? 1 : 0;
            }
        }

        Assert.True(tested > 500);
    }

    [Fact]
    public void RankTests_IgnoreUnitAndDirection() => Gen.Select(Gen.Int[0, 12], Gen.Int[0, 12]).Array[3, 15]
        .Where(pairs => pairs.Any(pair => pair.Item1 != pair.Item2))
        .Sample(
            pairs =>
            {
                double[] first = [.. pairs.Select(pair => (double)pair.Item1)], second = [.. pairs.Select(pair => (double)pair.Item2)];
                double[] Rescaled(double[] values) => Array.ConvertAll(values, value => (value + 100) * 1e-13 / 3);
                Assert.Equal(
                    SignedRank.Test(first, second, PMethod.Auto).P, SignedRank.Test(Rescaled(second), Rescaled(first), PMethod.Auto).P);
                Assert.Equal(RankSum.Test(first, second, PMethod.Auto).P.Value,
                    RankSum.Test(Rescaled(second), Rescaled(first), PMethod.Auto).P.Value, 1e-12);
            },
            seed: "0000000000000",
            threads: 1);

    [Theory]
    [InlineData("y = x", "'~' is expected")]
    [InlineData("y ~ x + (0|id)", "an intercept or a slope")]
    [InlineData("y ~ 0", "needs a fixed term")]
    [InlineData("y ~ fma-ue", "`backticks`")]
    [InlineData("y ~ a + Error(s) + Error(t)", "only one Error()")]
    [InlineData("y ~ x^2", "poly(x, 2)")]
    [InlineData("y ~ sqrt(x)", "no function 'sqrt'")]
    [InlineData("y ~ y", "both sides")]
    public void UnusableFormula_SaysWhy(string formula, string problem) =>
        Assert.Contains(problem, Assert.Throws<BadInputException>(() => Formula.Parse(formula)).Message);
}
