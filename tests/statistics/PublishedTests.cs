using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using Biomech.Statistics.Tables;
using Biomech.Testing;
using Row = System.Collections.Generic.Dictionary<string, string>;
using TestResult = Biomech.Contracts.V1.TestResult;

namespace Biomech.Statistics.Tests;

/// <summary>The papers' tables, from their own printed inputs. Columns named calc_ were recomputed independently.</summary>
public class PublishedTests
{
    private static readonly string[] Quartiles = ["median", "q1", "q3"];

    [Fact]
    public void Getrouw_SignedRankTables()
    {
        var inputs = Rows("getrouw-wilcoxon-inputs", 168).ToLookup(row => (row["movement"], row["measure"], row["variable"]));
        foreach (var row in Rows("getrouw-wilcoxon-results", 21))
        {
            double[] Column(string name) =>
                [.. inputs[(row["movement"], row["measure"], row["variable"])].Select(input => Number(input, name))];
            var test = SignedRank.Test(Column("unaffected"), Column("affected"), PMethod.Asymptotic);
            Matches(row, ("n_nonzero", test.N), ("w_plus", test.Detail("w_plus")), ("w_minus", test.Detail("w_minus")));
            Matches(row, ("calc_z", test.Detail("z")), ("calc_p_asymptotic", test.P), ("calc_p_exact", test.Detail("p_exact")));
            Assert.Equal(row["p_reproduces"] == "true", IsPrintedAs(row["printed_p"], test.P.Value));

            (string Name, double[] Values)[] samples =
                [("unaffected", Column("unaffected")), ("affected", Column("affected")),
                    ("diff", Descriptives.Differences(Column("unaffected"), Column("affected")))];
            var figures = samples.SelectMany(
                sample => Named(Descriptives.Of("", sample.Values, QuartileRule.Spss), $"{sample.Name}_")).ToList();
            figures.ForEach(figure => Matches(row, ($"calc_{figure.Name}", figure.Value)));

            // The thesis sometimes truncates.
            Assert.True(
                row["summary_reproduces"] != "true" || figures.All(figure => IsPrintedAs(row[$"printed_{figure.Name}"], figure.Value, 1)));
        }
    }

    [Fact]
    public void Rozevink_SignedRankTable()
    {
        using var folder = new ScratchFolder();
        var corrected = folder.Write(
            "corrected.csv", File.ReadAllText(PathOf("rozevink-outcomes-inputs")).Replace("P3,LA,post,2.55", "P3,LA,post,2.23"));
        var designs = new Dictionary<string, string>
        {
            ["PreMA-PostMA"] = "factor: time, levels: [pre, post], where: {side: MA, measure: @}",
            ["PreLA-PostLA"] = "factor: time, levels: [pre, post], where: {side: LA, measure: @}",
            ["PreMA-PreLA"] = "factor: side, levels: [MA, LA], where: {time: pre, measure: @}",
            ["PostMA-PostLA"] = "factor: side, levels: [MA, LA], where: {time: post, measure: @}",
            ["DeltaMA-DeltaLA"] = "factor: side, levels: [MA, LA], change: {factor: time, from: pre, to: post}, where: {measure: @}",
        };
        foreach (var row in Rows("rozevink-outcomes-wilcoxon", 15))
        {
            var comparison = Declared.Comparison(
                $"{{unit_of_analysis: participant, {designs[row["comparison"]].Replace("@", row["measure"])}}}");
            TestResult Test(string path) =>
                UserTable.Compare(path, comparison, Declared.Settings("p_method=asymptotic"), "value").Results[0].Tests[0];
            bool IsAsPrinted(TestResult test) =>
                IsPrintedAs(row["printed_p"], test.P.Value) && IsPrintedAs(row["printed_r"], test.Effect.Value);

            var test = Test(PathOf("rozevink-outcomes-inputs"));
            Matches(row, ("calc_n_nonzero", test.N), ("calc_w_plus", test.Detail("w_plus")), ("calc_w_minus", test.Detail("w_minus")));
            Matches(row, ("calc_z", test.Detail("z")), ("calc_p", test.P), ("calc_r", test.Effect.Value),
                ("calc_p_exact", test.Detail("p_exact")));
            Assert.Equal(row["reproduces"] == "true", IsAsPrinted(test));
            Assert.True(IsAsPrinted(Test(corrected)));
        }
    }

    [Theory]
    [InlineData("outcomes", 24, "spss", "measure", "side", "time")]
    [InlineData("participants", 7, "r", "measure")]
    public void Rozevink_Descriptives(string table, int count, string rule, params string[] by)
    {
        var comparison = new Comparison { Test = TestKind.Describe, Factor = "", By = { by } };
        var results = UserTable.Compare(
            PathOf($"rozevink-{table}-inputs"), comparison, Declared.Settings($"quartiles={rule}"), "value").Results;
        foreach (var row in Rows($"rozevink-{table}-descriptives", count))
        {
            var figures = Named(
                results.Single(result => result.Conditions.All(level => row[level.Name] == level.Text)).Samples[0], "").ToList();
            figures.ForEach(figure => Assert.Equal(Number(row, $"calc_{figure.Name}"), figure.Value, 1e-9));
            Assert.True(row["reproduces"] != "true" || figures.All(figure => IsPrintedAs(row[$"printed_{figure.Name}"], figure.Value)));
        }
    }

    [Fact]
    public void Pitman_PooledCorrelations()
    {
        foreach (var row in Rows("pitman-fisher-ci", 6))
        {
            var (low, high) = Correlations.PitmanInterval(Correlations.FisherZ(Number(row, "printed_mean_r")), (int)Number(row, "n"));
            Matches(row, ("calc_ci_low", low), ("calc_ci_high", high));
            var units = row["reproduces"] == "exact" ? 0.5 : 1;
            Assert.True(IsPrintedAs(row["printed_ci_low"], low, units) && IsPrintedAs(row["printed_ci_high"], high, units));
        }
    }

    [Fact]
    public void Pitman_FixedEffects()
    {
        foreach (var row in Rows("pitman-lme-fixed-effects", 372))
        {
            var p = Tails.TwoSidedT(Number(row, "t"), Number(row, "df"));
            Assert.Equal(Number(row, "calc_p"), p, (1e-5 * p) + 1e-300);
            Assert.Equal(
                row["p_reproduces"] == "true", row["printed_p"] == "<0.001" ? p < 0.001 : Math.Abs(p - Number(row, "printed_p")) <= 0.001);

            // The estimate, its error and the interval's ends are all rounded.
            var interval = Tails.Interval("", Number(row, "estimate"), Number(row, "std_error"), Number(row, "df"));
            Assert.True(IsPrintedAs(row["ci_low"], interval.Low.Value, 1.1) && IsPrintedAs(row["ci_high"], interval.High.Value, 1.1));
        }
    }

    [Fact]
    public void Pitman_CalibrationLines()
    {
        foreach (var row in Rows("pitman-calibration-results", 4))
        {
            var points = Rows("pitman-calibration-inputs", 122)
                .FindAll(point => point["sensor"] == row["sensor"]
                    && point["trial"] == "printed_average" == (row["fit_on"] == "printed_average"));
            ComparisonResult Line(string output, Func<double, bool> keep) => Declared.On(
                "x,y " + string.Join(
                    ' ', points.Where(point => keep(Number(point, "force_n"))).Select(point => $"{point["force_n"]},{point[output]}")),
                "{test: regression, formula: y ~ x}");
            double Slope(string output, Func<double, bool> keep) => Line(output, keep).Tests[2].Estimate.Value;

            var line = Line("output_v", _ => true).Tests;
            Matches(row, ("n", line[0].N), ("calc_r2", line[0].Effect.Value), ("calc_intercept_v", line[1].Estimate.Value));
            Matches(row, ("calc_slope_v_per_n", line[2].Estimate.Value), ("printed_slope_v_per_n", line[2].Estimate.Value));
            Matches(row, ("calc_slope_negative_side", Slope("output_v", force => force <= 0)),
                ("calc_slope_positive_side", Slope("output_v", force => force >= 0)));
            if (row["calc_cross_axis_slope"] != "")
            {
                Matches(row, ("calc_cross_axis_slope", Slope("cross_axis_v", _ => true)));
            }
        }
    }

    [Fact]
    public void Urra_AnovaTables()
    {
        foreach (var row in Rows("interlimb-anova", 36))
        {
            var (df, errorDf) = (Number(row, "df"), Number(row, "error_df"));
            TestResult Test(double f) => ModelResults.FTest("", "", 0, (f, df, errorDf), "");
            if (row["calc_f_from_sum_sq"] != "")
            {
                Matches(row, ("calc_f_from_sum_sq", Test(Number(row, "sum_sq") / df / (Number(row, "error_sum_sq") / errorDf)).Statistic));
            }

            if (row["calc_p_from_printed_f"] != "")
            {
                var f = Number(row, "printed_f");
                Assert.Equal(Number(row, "calc_p_from_printed_f"), Test(f).P.Value, 1e-5 * Test(f).P.Value);
                var reach = Unit(row["printed_f"]) / 2;
                if (row["p_within_rounding"] == "true")
                {
                    Assert.InRange(Number(row, "printed_p"), Test(f + reach).P.Value - (Unit(row["printed_p"]) / 2),
                        Test(f - reach).P.Value + (Unit(row["printed_p"]) / 2));
                }
            }
        }
    }

    [Fact]
    public void Urra_PValues()
    {
        foreach (var row in Rows("interlimb-pearson-p", 7))
        {
            var p = Correlations.PearsonP(Number(row, "printed_r"), (int)Number(row, "n"));
            Matches(row, ("calc_p", p));
            Assert.True(IsPrintedAs(row["printed_p"], p, row["reproduces"] == "exact" ? 0.5 : 1.5));
        }

        foreach (var row in Rows("interlimb-signed-rank-p", 72).Where(row => row["attainable"] == "true"))
        {
            // Differences whose positive ranks add up to the implied sum.
            var (n, left) = ((int)Number(row, "n_pairs"), Number(row, "implied_smaller_rank_sum"));
            double[] differences =
            [
                .. Enumerable.Range(1, n).Reverse().Select(rank => rank <= left && (left -= rank) >= 0 ? rank : -(double)rank),
            ];
            var p = SignedRank.Test(differences, new double[n], PMethod.Auto).P;
            Matches(row, ("calc_exact_p", p), ("printed_p", p));
        }
    }

    [Fact]
    public void Urra_Summaries()
    {
        var people = Rows("interlimb-participants", 12);
        Assert.All(
            people.Where(person => person["fm_ue"] != ""), person => Assert.Equal(person["severity"], FuglMeyer(person)["severity"]));
        foreach (var row in Rows("interlimb-summaries", 92))
        {
            var (group, variable) = (row["group"], row["variable"]);
            var chosen = people.FindAll(person => person["group"] == group || person["severity"] == group || person["subject"] == group);
            double[] Of(string column) => [.. chosen.Select(person => Number(person, column))];
            double[] Values() => row["input_file"] switch
            {
                "interlimb-participants.csv" => Of(variable),
                "interlimb-vf-time-shares.csv" => [.. Rows("interlimb-vf-time-shares", 288)
                    .Where(share => (group == "all" || share["subject"] == group) && $"{share["effect"]}_{share["component"]}" == variable)
                    .Select(share => Number(share, "percent_of_cycle"))],
                _ => [.. Rows("interlimb-ild-by-subject", 24).Where(ild => ild["corrected_condition"] == group && ild["component"] == "H")
                    .Select(ild => 100 - Number(ild, "ild_mean_percent"))],
            };
            var figure = row["statistic"] switch
            {
                "mean" => Descriptives.Of("", Values(), QuartileRule.Spss).Mean,
                "sample_sd" => Descriptives.Of("", Values(), QuartileRule.Spss).Sd,
                "divided_by_66" => Results.Number(FuglMeyer(chosen.Single())["fma_ue_normalised"]),
                "pearson_r" => Correlations.Pearson(Of("fm_normalised"), Of("motor_fim_normalised")).Effect.Value,
                _ => Correlations.Pearson(Of("fm_normalised"), Of("motor_fim_normalised")).Detail("r_squared"),
            };
            Matches(row, ("calc", figure));
            Assert.Equal(row["reproduces"] == "true", IsPrintedAs(row["printed"], figure.Value));
        }
    }

    [Fact]
    public void Urra_AdjustedRSquared() => Assert.Equal(0.9116, LinearModels.AdjustedRSquared(0.9558, 5, 2), 1e-9);

    private static OrderedDictionary<string, string> FuglMeyer(Row person) =>
        new ClinicalScales(new Row { ["fma_ue"] = person["fm_ue"] }).Scores;

    private static string PathOf(string name) => SharedData.PathOf($"data/published/{name}.csv");

    private static List<Row> Rows(string name, int count)
    {
        var rows = new Results("").Rows(PathOf(name));
        Assert.Equal(count, rows.Count);
        return rows;
    }

    private static double Number(Row row, string column) => Results.Number(row[column]);

    private static IEnumerable<(string Name, double Value)> Named(SampleSummary sample, string prefix) =>
        Quartiles.Select(name => prefix + name).Zip([sample.Median, sample.Q1, sample.Q3]);

    /// <summary>One in the last printed digit.</summary>
    private static double Unit(string printed) => Math.Pow(10, printed.Contains('.') ? printed.IndexOf('.') + 1 - printed.Length : 0);

    private static bool IsPrintedAs(string printed, double value, double units = 0.5) =>
        Math.Abs(Results.Number(printed) - value) <= (units * Unit(printed)) + 1e-9;

    private static void Matches(Row row, params (string Column, double? Value)[] figures) => Assert.All(figures, figure => Assert.True(
        IsPrintedAs(row[figure.Column], figure.Value.Value, row[figure.Column].Contains('.') ? 0.5 : 0),
        $"{figure.Column} is {figure.Value}, not {row[figure.Column]}, in {string.Join(',', row.Values.Take(4))}"));
}
