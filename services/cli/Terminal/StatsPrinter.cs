using System.Text.Json;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Fields = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace Biomech.Cli.Terminal;

/// <summary>Prints the results of <c>biomech stats</c>, as text or as JSON.</summary>
internal sealed class StatsPrinter(TextWriter output, TextWriter messages, bool asJson)
{
    // Scripts may rely on these, so they are null rather than absent when there is no test.
    private static readonly string[] WilcoxonKeys = ["w_plus", "w_minus", "z", "p_asymptotic", "p_exact", "effect_r"];

    public void Print(ComparisonFamily family)
    {
        foreach (var result in family.Results)
        {
            Warn(result.Warnings.Select(warning => $"{Heading(result)}: {warning.Text} ({warning.Name})"));
        }

        if (!asJson)
        {
            family.Results.ToList().ForEach(PrintText);
            return;
        }

        var results = family.Results.Select(result => Json(result, family.Comparison)).ToList();
        var isSeveral = family.Comparison.By.Count + family.Comparison.Exclude.Count > 0;
        output.WriteLine(JsonSerializer.Serialize(isSeveral ? new Fields { ["results"] = results } : results[0], Printing.Json));
    }

    public void Print(Table table, IEnumerable<string> warnings)
    {
        Warn(warnings);
        var rows = table.Rows.Select(
            row => row.Cells.Select(cell => cell.HasNumber ? cell.Number : cell.HasText ? cell.Text : (object?)null));
        if (asJson)
        {
            var named = rows.Select(row => new Fields(table.Columns.Zip(row, KeyValuePair.Create).DistinctBy(cell => cell.Key)));
            output.WriteLine(JsonSerializer.Serialize(new Fields { ["rows"] = named }, Printing.Json));
        }
        else
        {
            Printing.Table(output, table.Columns.Select(Printing.Plain), rows);
        }
    }

    private static string Heading(ComparisonResult result) =>
        string.Join(", ", result.Conditions.Select(condition => $"{condition.Name}={condition.Text}").Prepend(result.Measure));

    private static Fields? Json(Estimate? estimate) => estimate is null
        ? null
        : new() { ["name"] = estimate.Name, ["value"] = estimate.Value, ["low"] = estimate.Low, ["high"] = estimate.High };

    private static Fields? Json(SampleSummary? sample) => sample is null
        ? null
        : new(ResultTables.SummaryColumns.Zip(ResultTables.Cells(sample), KeyValuePair.Create).Prepend(new("level", sample.Name)));

    private static Fields Json(TestResult test)
    {
        var fields = new Fields
        {
            ["term"] = test.Term,
            ["status"] = test.P is null ? "not testable" : "tested",
            ["reason"] = test.P is null ? test.NotTestable : null,
            ["n"] = test.N,
            ["method"] = test.Method,
            ["statistic_name"] = test.StatisticName,
            ["statistic"] = test.Statistic,
            ["df"] = test.Df,
            ["df_denominator"] = test.DfDenominator,
            ["p"] = test.P,
            ["p_holm"] = test.PHolm,
            ["p_bh"] = test.PBh,
            ["p_min"] = test.P is null ? null : test.PMin,
            ["estimate_name"] = test.Estimate?.Name,
            ["estimate"] = test.Estimate?.Value,
            ["estimate_low"] = test.Estimate?.Low,
            ["estimate_high"] = test.Estimate?.High,
            ["se"] = null,
            ["effect_name"] = test.Effect?.Name,
            ["effect"] = test.Effect?.Value,
            ["effect_low"] = test.Effect?.Low,
            ["effect_high"] = test.Effect?.High,
        };
        test.Details.ToList().ForEach(detail => fields[detail.Name] = detail.Value);
        return fields;
    }

    /// <summary>The first main test's fields stand at the top; a model also lists all of them as its terms.</summary>
    private static Fields Json(ComparisonResult result, Comparison comparison)
    {
        var fields = result.Tests.Count > 0 ? Json(result.Tests[0]) : [];
        fields.Insert(0, "test", SettingNames.Of(comparison.Test));
        fields["conditions"] = new Fields(result.Conditions.DistinctBy(condition => condition.Name)
            .Select(condition => KeyValuePair.Create(condition.Name, (object?)condition.Text)));
        foreach (var key in WilcoxonKeys.Where(_ => comparison.Test == TestKind.Wilcoxon))
        {
            fields.TryAdd(key, null);
        }

        var followUps = result.Tests.Where(test => test.IsFollowUp).Select(Json);
        if (comparison.IsModel)
        {
            (fields["terms"], fields["fixed"]) = (result.Tests.Where(test => !test.IsFollowUp).Select(Json), followUps);
        }
        else
        {
            (fields["samples"], fields["differences"], fields["post_hoc"]) =
                (result.Samples.Select(Json), Json(result.Differences), followUps);
        }

        if (comparison.Test == TestKind.Lmm)
        {
            var residual = result.Random.LastOrDefault();
            fields["random"] = result.Random.SkipLast(1).Select(sd => new
            {
                Group = sd.Name,
                Sd = sd.Value,
                SdLow = sd.Low,
                SdHigh = sd.High,
            });
            (fields["sigma"], fields["sigma_low"], fields["sigma_high"]) = (residual?.Value, residual?.Low, residual?.High);
        }

        if (result.Curves is { } curves)
        {
            fields["stretches"] = curves.Stretches.Select(stretch => new { stretch.FromPercent, stretch.ToPercent });
        }

        if (result.Forest is { } forest)
        {
            fields["sites"] = new
            {
                Each = forest.Sites.Select(Json),
                Pooled = Json(forest.Pooled),
                forest.Q,
                forest.QP,
                forest.ISquared,
                forest.Tau,
            };
        }

        fields["warnings"] = result.Warnings.Select(warning => new { warning.Name, warning.Text });
        return fields;
    }

    private static string Text(Estimate? estimate) => estimate is null
        ? ""
        : $"{estimate.Name} {estimate.Value:G4}{(estimate.Low is null ? "" : $" [{estimate.Low:G4}, {estimate.High:G4}]")}";

    private void Warn(IEnumerable<string> warnings) =>
        warnings.ToList().ForEach(warning => messages.WriteLine($"warning: {Printing.Plain(warning)}"));

    private void PrintText(ComparisonResult result)
    {
        void Line(string text) => output.WriteLine(Printing.Plain(text));
        Line(Heading(result));
        if (result.Samples.Count > 0)
        {
            var samples = result.Samples.Append(result.Differences).OfType<SampleSummary>();
            Printing.Table(output, ["level", .. ResultTables.SummaryColumns],
                samples.Select(sample => ResultTables.Cells(sample).Prepend(sample.Name)));
        }

        if (result.Tests.Where(test => test.P is not null).ToList() is { Count: > 0 } tested)
        {
            Printing.Table(output, ["term", "n", "statistic", "df", "p", "Holm p", "estimate [95%]", "effect [95%]", "method"],
                tested.Select(test => new object?[]
            {
                test.Term, test.N, $"{test.StatisticName} = {test.Statistic:G5}", $"{test.Df:G5}, {test.DfDenominator:G5}".Trim(',', ' '),
                test.P, test.PHolm, Text(test.Estimate), Text(test.Effect), test.Method,
            }));
            var details = tested[0].Details.Select(detail => $"{detail.Name} = {detail.Value:G6}");
            Line(string.Join(", ", details.Append($"p_min = {tested[0].PMin:G3}")));
        }

        result.Tests.Where(test => test.P is null).ToList()
            .ForEach(test => Line($"Not testable: {$"{test.Term}: ".TrimStart(':', ' ')}{test.NotTestable}."));
        result.Random.ToList().ForEach(sd => Line($"SD of {Text(sd)}"));
        result.Curves?.Stretches.ToList()
            .ForEach(stretch => Line($"The curves differ from {stretch.FromPercent:0.#}% to {stretch.ToPercent:0.#}%."));
        if (result.Forest is { } forest)
        {
            Line($"Mean difference: {string.Join("; ", forest.Sites.Append(forest.Pooled).Select(Text))}; I2 = {100 * forest.ISquared:0}%");
        }

        output.WriteLine();
    }
}
