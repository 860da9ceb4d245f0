using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Fields = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace Biomech.Cli.Terminal;

/// <summary>The fields that <c>biomech stats --json</c> prints.</summary>
internal static class StatsJson
{
    // Scripts may rely on these, so they are null rather than absent when there is no test.
    private static readonly string[] WilcoxonKeys = ["w_plus", "w_minus", "z", "p_asymptotic", "p_exact", "effect_r"];

    public static Fields Of(ComparisonFamily family)
    {
        var results = family.Results.Select(result => Of(result, family.Comparison)).ToList();
        var isSeveral = family.Comparison.By.Count + family.Comparison.Exclude.Count > 0;
        return isSeveral ? new Fields { ["results"] = results } : results[0];
    }

    public static Fields Of(IEnumerable<string> columns, IEnumerable<IEnumerable<object?>> rows) =>
        new() { ["rows"] = rows.Select(row => new Fields(columns.Zip(row, KeyValuePair.Create).DistinctBy(cell => cell.Key))) };

    private static Fields? Of(Estimate? estimate) => estimate is null
        ? null
        : new() { ["name"] = estimate.Name, ["value"] = estimate.Value, ["low"] = estimate.Low, ["high"] = estimate.High };

    private static Fields? Of(SampleSummary? sample) => sample is null
        ? null
        : new(ResultTables.SummaryColumns.Zip(ResultTables.Cells(sample), KeyValuePair.Create).Prepend(new("level", sample.Name)));

    private static Fields Of(TestResult test)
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
    private static Fields Of(ComparisonResult result, Comparison comparison)
    {
        var fields = result.Tests.Count > 0 ? Of(result.Tests[0]) : [];
        fields.Insert(0, "test", SettingNames.Of(comparison.Test));
        fields["conditions"] = new Fields(result.Conditions.DistinctBy(condition => condition.Name)
            .Select(condition => KeyValuePair.Create(condition.Name, (object?)condition.Text)));
        foreach (var key in WilcoxonKeys.Where(_ => comparison.Test == TestKind.Wilcoxon))
        {
            fields.TryAdd(key, null);
        }

        var followUps = result.Tests.Where(test => test.IsFollowUp).Select(Of);
        if (comparison.IsModel)
        {
            fields["terms"] = result.Tests.Where(test => !test.IsFollowUp).Select(Of);
            fields["fixed"] = followUps;
        }
        else
        {
            fields["samples"] = result.Samples.Select(Of);
            fields["differences"] = Of(result.Differences);
            fields["post_hoc"] = followUps;
        }

        if (comparison.Test == TestKind.Lmm)
        {
            var residual = result.Random.LastOrDefault();
            fields["random"] = result.Random.SkipLast(1).Select(sd => new
            {
                Group = sd.Name.Split('|')[^1],
                Term = sd.Name.Split('|') is [var slope, _] ? slope : "(Intercept)",
                Sd = sd.Value,
                SdLow = sd.Low,
                SdHigh = sd.High,
            });
            fields["correlations"] = result.RandomCorrelations.Select(correlation => new { correlation.Name, correlation.Value });
            fields["sigma"] = residual?.Value;
            fields["sigma_low"] = residual?.Low;
            fields["sigma_high"] = residual?.High;
        }

        if (result.GroupEstimates.Count > 0)
        {
            fields["terms"] = result.Tests.Select(Of);
            fields["groups"] = result.GroupEstimates.Select(
                group => new { group.Group, group.Visit, group.N, Estimate = Of(group.Estimate), group.Se, group.Df });
            fields["people"] = result.People.Select(
                person => new { person.Participant, person.Group, person.Value, person.Z, person.IsBeyondLimit });
        }

        if (result.Curves is { } curves)
        {
            fields["stretches"] = curves.Stretches.Select(stretch => new { stretch.FromPercent, stretch.ToPercent });
        }

        if (result.Forest is { } forest)
        {
            fields["sites"] = new
            {
                Each = forest.Sites.Select(Of),
                Pooled = Of(forest.Pooled),
                forest.Q,
                forest.QP,
                forest.ISquared,
                forest.Tau,
            };
        }

        fields["warnings"] = result.Warnings.Select(warning => new { warning.Name, warning.Text });
        return fields;
    }
}
