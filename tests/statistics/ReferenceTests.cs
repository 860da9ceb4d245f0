using System.Text.Json;
using Biomech.Contracts.V1;
using Biomech.Statistics.Tables;

namespace Biomech.Statistics.Tests;

/// <summary>Every test against R or SciPy, from the table on. The scripts in <c>reference/</c> made the tables and the numbers.</summary>
public class ReferenceTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "reference");

    private static readonly Dictionary<string, Case> Cases = Directory.GetFiles(Folder, "*.json")
        .SelectMany(
            path => JsonSerializer.Deserialize<Dictionary<string, Case>>(File.ReadAllText(path), JsonSerializerOptions.Web)).ToDictionary();

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Result_AgreesWithThePeer(string name)
    {
        var (table, value, comparison, tolerance, expected, quartiles) = Cases[name];
        var settings = Declared.Settings($"quartiles={quartiles ?? "spss"}");
        var result = UserTable.Compare(
            Path.Combine(Folder, table), Declared.Comparison(comparison), settings, value, "percent").Results.Single();

        // Relative, so that small p values are held to their digits too. Far in a tail, that magnifies any error in a fitted df.
        var actual = Numbers(result);
        double Error(string key) => Math.Abs((actual.GetValueOrDefault(key) ?? double.NaN) - expected[key])
            / Math.Max(Math.Abs(expected[key]), tolerance > 1e-6 ? 1e-3 : expected[key] == 0 ? 1 : 0);
        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {expected.Count} numbers, worst error {expected.Keys.Max(Error):G2}");
        Assert.NotEmpty(expected);
        Assert.Empty(
            expected.Keys.Where(key => !(Error(key) <= tolerance)).Select(key => $"{key} {actual.GetValueOrDefault(key)} {expected[key]}"));
    }

    private static Dictionary<string, double?> Numbers(ComparisonResult result)
    {
        var numbers = new Dictionary<string, double?>();
        void Add(string key, Estimate estimate) =>
            (numbers[key], numbers[$"{key}_low"], numbers[$"{key}_high"]) = (estimate?.Value, estimate?.Low, estimate?.High);

        var named = result.Tests.Select(
            test => (Term: test.StatisticName == "F" && result.Random.Count > 0 ? $"F {test.Term}" : test.Term, Test: test));
        foreach (var (term, test) in named.Concat(result.Tests.Take(1).Select(test => ("", test))))
        {
            (numbers[$"{term}/n"], numbers[$"{term}/statistic"], numbers[$"{term}/df"]) = (test.N, test.Statistic, test.Df);
            (numbers[$"{term}/p"], numbers[$"{term}/p_holm"], numbers[$"{term}/p_bh"]) = (test.P, test.PHolm, test.PBh);
            numbers[$"{term}/df_denominator"] = test.DfDenominator;
            Add($"{term}/estimate", test.Estimate);
            Add($"{term}/effect", test.Effect);
            test.Details.ToList().ForEach(detail => numbers[$"{term}/{detail.Name}"] = detail.Value);
        }

        result.Random.ToList().ForEach(sd => Add($"sd/{sd.Name}", sd));
        result.RandomCorrelations.ToList().ForEach(correlation => Add($"cor/{correlation.Name}", correlation));
        result.GroupEstimates.ToList().ForEach(mean => Add($"mean/{mean.Group} {mean.Visit}", mean.Estimate));
        Add("sites/pooled", result.Forest?.Pooled);
        (numbers["sites/q"], numbers["sites/q_p"], numbers["sites/tau"]) = (result.Forest?.Q, result.Forest?.QP, result.Forest?.Tau);
        (numbers["residuals/first"], numbers["residuals/last"]) = (result.Residuals?.Y[0], result.Residuals?.Y[^1]);
        var sample = result.Samples.FirstOrDefault();
        (numbers["sample/q1"], numbers["sample/median"], numbers["sample/q3"]) = (sample?.Q1, sample?.Median, sample?.Q3);
        (numbers["sample/mean"], numbers["sample/sd"]) = (sample?.Mean, sample?.Sd);
        return numbers;
    }

    private sealed record Case(
        string Table, string Value, string Comparison, double Tolerance, Dictionary<string, double> Expected, string Quartiles);
}
