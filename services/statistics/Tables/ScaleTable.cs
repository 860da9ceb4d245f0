using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Formats.Text;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Tables;

internal static class ScaleTable
{
    /// <summary>The clinical scores of each row of a user's table, after its first column, and what kept any from being scored.</summary>
    public static (Table Scores, List<string> Problems) Score(string path)
    {
        var table = TextTable.Read(
            path, "fma_ue", "fma_ue_1", "fma_arm", "fim_motor", "fim_1", "laterality_index", "edinburgh_left", "edinburgh_left_1");
        Dictionary<string, string> Facts(TextRow row) => table.Columns
            .Select((name, column) => (Name: Spelling.Fold(name), Entry: table.Plain(row, column)))
            .Where(fact => fact.Entry != "").DistinctBy(fact => fact.Name).ToDictionary();
        var rows = table.Rows.Select(row => (Row: row, Scales: new ClinicalScales(Facts(row)))).ToList();
        var names = rows.SelectMany(row => row.Scales.Scores.Keys).Distinct().ToList();
        var scores = new Table("scores", [table.Columns[0], .. names]);
        foreach (var (row, scales) in rows)
        {
            var entries = names.Select(name => scales.Scores.GetValueOrDefault(name) ?? table.Plain(row, table.Find(name)));
            scores.Add([row[0], .. entries.Select(entry => entry == "" ? null : Dialect.NumberIn(entry) ?? (object)entry)]);
        }

        return (scores, [.. rows.SelectMany(row => row.Scales.Problems.Select(problem => $"{path}, line {row.Row.Line}: {problem}."))]);
    }
}
