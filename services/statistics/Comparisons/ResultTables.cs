using System.Globalization;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Statistics.Comparisons;

/// <summary>Results as the tidy tables that users' scripts read.</summary>
internal static class ResultTables
{
    public static readonly string[] SummaryColumns = ["n", "mean", "sd", "median", "q1", "q3", "minimum", "maximum"];

    private static readonly string[] PlaceColumns = ["comparison", "protocol", "test", "measure", "target", "task", "conditions"];

    private static readonly string[] OwnDetails = ["p_exact", "p_asymptotic", "w_plus", "w_minus", "z", "se"];

    public static object?[] Cells(SampleSummary sample) =>
        [sample.N, sample.Mean, sample.Sd, sample.Median, sample.Q1, sample.Q3, sample.Minimum, sample.Maximum];

    /// <summary>A row for each test.</summary>
    public static Table Tests(IEnumerable<ComparisonFamily> families)
    {
        var table = new Table(
            "tests",
            [
                .. PlaceColumns, "term", "follow_up", "status", "reason",
                "unit_of_analysis", "participants", "n", "method", "statistic_name", "statistic", "df", "df_denominator",
                "p", "p_holm", "p_bh", "p_min", "estimate_name", "estimate", "estimate_low", "estimate_high", "unit",
                "effect_name", "effect", "effect_low", "effect_high", .. OwnDetails, "details", "warnings", "flags",
                "family",
            ]);
        var rows = from family in families
                   from result in family.Results
                   from test in result.Tests
                   select (family, result, test);
        foreach (var (family, result, test) in rows)
        {
            var details = test.Details.Where(detail => !OwnDetails.Contains(detail.Name)).Select(detail => (detail.Name, detail.Value));
            if (!test.IsFollowUp)
            {
                details = details.Concat(ResultDetails(result));
            }

            table.Add(
            [
                .. Place(family, result), test.Term, test.IsFollowUp, test.P is null ? "not testable" : "tested", test.NotTestable,
                string.Join(';', family.Comparison.UnitOfAnalysis), result.Participants, test.N, test.Method,
                test.StatisticName, test.Statistic,
                test.Df, test.DfDenominator, test.P, test.PHolm, test.PBh, test.P is null ? null : test.PMin,
                .. Cells(test.Estimate), result.Unit, .. Cells(test.Effect), .. OwnDetails.Select(name => (object?)test.Detail(name)),
                string.Join(';', details.Select(detail => string.Create(CultureInfo.InvariantCulture, $"{detail.Name}={detail.Value}"))),
                string.Join(';', result.Warnings.Select(warning => warning.Name).Distinct()), string.Join(';', result.Flags),
                FamilyOf(result, test),
            ]);
        }

        return table;
    }

    /// <summary>A row for each level that was compared or described, and for the paired differences.</summary>
    public static Table Samples(IEnumerable<ComparisonFamily> families)
    {
        var table = new Table("test_samples", [.. PlaceColumns, "level", .. SummaryColumns, "unit", "flags"]);
        foreach (var (family, result) in families.SelectMany(family => family.Results.Select(result => (family, result))))
        {
            foreach (var sample in result.Samples.Append(result.Differences).OfType<SampleSummary>())
            {
                table.Add([.. Place(family, result), sample.Name, .. Cells(sample), result.Unit, string.Join(';', sample.Flags)]);
            }
        }

        return table;
    }

    /// <summary>The tables of trials, z-scores and responders, where the study has any.</summary>
    public static IEnumerable<Table> OfGroupsAndPeople(IEnumerable<ComparisonFamily> families)
    {
        var groups = new Table("group_estimates",
        [
            .. PlaceColumns, "group_level", "visit_level", "n", "estimate_name", "estimate", "estimate_low", "estimate_high", "se", "df",
            "unit", "flags",
        ]);
        string[] ofPerson = [.. PlaceColumns, "participant", "site", "group_level", "value", "unit"];
        var zScores = new Table("z_scores", [.. ofPerson, "z_score", "outside_reference", "flags"]);
        var responders = new Table("responders", [.. ofPerson, "responder", "flags"]);
        foreach (var (family, result) in families.SelectMany(family => family.Results.Select(result => (family, result))))
        {
            foreach (var group in result.GroupEstimates)
            {
                var unit = family.Comparison.Test == TestKind.Trial ? result.Unit : "";
                groups.Add(
                [
                    .. Place(family, result), group.Group, group.Visit, group.N, .. Cells(group.Estimate), group.Se, group.Df, unit,
                    string.Join(';', group.Flags),
                ]);
            }

            foreach (var person in result.People)
            {
                object?[] verdict = person.Z is null ? [person.IsBeyondLimit] : [person.Z, person.IsBeyondLimit];
                (person.Z is null ? responders : zScores).Add(
                [
                    .. Place(family, result), person.Participant, person.Site, person.Group, person.Value, result.Unit, .. verdict,
                    string.Join(';', person.Flags),
                ]);
            }
        }

        return new[] { groups, zScores, responders }.Where(table => table.Rows.Count > 0);
    }

    private static string FamilyOf(ComparisonResult result, TestResult test) => result switch
    {
        { IsIllustrative: true } => "illustrative",
        { IsPrimary: true } when !test.IsFollowUp => "primary",
        _ => "secondary",
    };

    private static object?[] Cells(Estimate? estimate) => [estimate?.Name, estimate?.Value, estimate?.Low, estimate?.High];

    private static object?[] Place(ComparisonFamily family, ComparisonResult result) =>
    [
        family.Name, family.Protocol, SettingNames.Of(family.Comparison.Test), result.Measure, result.Target,
        result.Conditions.FirstOrDefault(condition => condition.Name == "task")?.Text,
        string.Join(
            ';', result.Conditions.Where(condition => condition.Name != "task").Select(condition => $"{condition.Name}={condition.Text}")),
    ];

    private static IEnumerable<(string Name, double Value)> ResultDetails(ComparisonResult result)
    {
        foreach (var sd in result.Random)
        {
            yield return ($"sd_{sd.Name}", sd.Value);
        }

        foreach (var correlation in result.RandomCorrelations)
        {
            yield return ($"cor_{correlation.Name}", correlation.Value);
        }

        if (result.Forest is { } forest)
        {
            yield return ("sites_pooled", forest.Pooled.Value);
            yield return ("sites_q", forest.Q);
            yield return ("sites_q_p", forest.QP);
            yield return ("sites_i_squared", forest.ISquared);
            yield return ("sites_tau", forest.Tau);
        }
    }
}
