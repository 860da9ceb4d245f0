using System.Text.Json;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;

namespace Biomech.Cli.Terminal;

/// <summary>Prints the results of <c>biomech stats</c>, as text or as JSON.</summary>
internal sealed class StatsPrinter(TextWriter output, TextWriter messages, bool asJson)
{
    private static readonly string[] TestColumns =
        ["term", "n", "statistic", "df", "p", "Holm p", "estimate [95%]", "effect [95%]", "method"];

    public void Print(ComparisonFamily family)
    {
        foreach (var result in family.Results)
        {
            Printing.Warnings(messages, result.Warnings.Select(warning => $"{Heading(result)}: {warning.Text} ({warning.Name})"));
            if (!asJson)
            {
                PrintText(result);
            }
        }

        if (asJson)
        {
            output.WriteLine(JsonSerializer.Serialize(StatsJson.Of(family), Printing.Json));
        }
    }

    public void Print(Table table, IEnumerable<string> warnings)
    {
        Printing.Warnings(messages, warnings);
        var rows = table.Rows.Select(row => row.Cells.Select(Printing.ValueOf));
        if (asJson)
        {
            output.WriteLine(JsonSerializer.Serialize(StatsJson.Of(table.Columns, rows), Printing.Json));
        }
        else
        {
            Printing.Table(output, table.Columns.Select(Printing.Plain), rows);
        }
    }

    private static string Heading(ComparisonResult result) =>
        string.Join(", ", result.Conditions.Select(condition => $"{condition.Name}={condition.Text}").Prepend(result.Measure));

    private static string Text(Estimate? estimate) => estimate switch
    {
        null => "",
        { Low: null } => $"{estimate.Name} {estimate.Value:G4}",
        _ => $"{estimate.Name} {estimate.Value:G4} [{estimate.Low:G4}, {estimate.High:G4}]",
    };

    private static object?[] Cells(TestResult test) =>
    [
        test.Term, test.N, test.Statistic is null ? "" : $"{test.StatisticName} = {test.Statistic:G5}",
        $"{test.Df:G5}, {test.DfDenominator:G5}".Trim(',', ' '),
        test.P, test.PHolm, Text(test.Estimate), Text(test.Effect), test.Method,
    ];

    private static IEnumerable<string> Remarks(ComparisonResult result)
    {
        foreach (var test in result.Tests.Where(test => test.P is null))
        {
            yield return $"Not testable: {(test.Term == "" ? "" : $"{test.Term}: ")}{test.NotTestable}.";
        }

        foreach (var sd in result.Random)
        {
            yield return $"SD of {Text(sd)}";
        }

        foreach (var correlation in result.RandomCorrelations)
        {
            yield return $"Correlation of {Text(correlation)}";
        }

        foreach (var stretch in result.Curves?.Stretches ?? [])
        {
            yield return $"The curves differ from {stretch.FromPercent:0.#}% to {stretch.ToPercent:0.#}%.";
        }

        if (result.Forest is { } forest)
        {
            var sites = string.Join("; ", forest.Sites.Append(forest.Pooled).Select(Text));
            yield return $"Mean difference: {sites}; I2 = {100 * forest.ISquared:0}%";
        }
    }

    private void PrintText(ComparisonResult result)
    {
        Printing.Lines(output, Heading(result));
        if (result.Samples.Count > 0)
        {
            var rows = result.Samples.Append(result.Differences).OfType<SampleSummary>()
                .Select(sample => ResultTables.Cells(sample).Prepend(sample.Name));
            Printing.Table(output, ["level", .. ResultTables.SummaryColumns], rows);
        }

        if (result.Tests.Where(test => test.P is not null).ToList() is { Count: > 0 } tested)
        {
            Printing.Table(output, TestColumns, tested.Select(Cells));
            var details = tested[0].Details.Select(detail => $"{detail.Name} = {detail.Value:G6}");
            Printing.Lines(output, string.Join(", ", details.Append($"p_min = {tested[0].PMin:G3}")));
        }

        if (result.GroupEstimates.Count > 0)
        {
            var rows = result.GroupEstimates.Select(group => new object?[] { group.Group, group.Visit, group.N, Text(group.Estimate) });
            Printing.Table(output, ["group", "visit", "n", "estimate [95%]"], rows);
        }

        if (result.People.Count > 0)
        {
            var verdict = result.People[0].Z is null ? "responder" : "outside the 95% range";
            var rows = result.People.Select(
                person => new object?[] { person.Participant, person.Group, person.Value, person.Z, person.IsBeyondLimit ? "yes" : "no" });
            Printing.Table(output, ["who", "group", "value", "z", verdict], rows);
        }

        Printing.Lines(output, Remarks(result).Append(""));
    }
}
