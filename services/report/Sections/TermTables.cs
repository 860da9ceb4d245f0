using Biomech.Contracts.Vocabulary;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections;

/// <summary>What the vocabulary says about the measures and flags of a page. A name that this version lacks is left out.</summary>
internal static class TermTables
{
    public static IEnumerable<Block> OfMeasures(IEnumerable<string> names)
    {
        var rows = Known(names, Terms.Find<Measure>)
            .Select(TextCell[] (measure) => [measure.Title, measure.Name, measure.Meaning, InWords(measure.Better), measure.Source])
            .ToList();
        if (rows.Count > 0)
        {
            yield return new TextTable("Every measure of this study.", ["Measure", "In the tables", "Meaning", "Better", "Source"], rows);
        }
    }

    public static IEnumerable<Block> OfFlags(IEnumerable<string> names)
    {
        var rows = Known(names, Wording.FindFlag).Select(TextCell[] (flag) => [flag.Title, flag.Name, flag.Meaning]).ToList();
        if (rows.Count > 0)
        {
            yield return new TextTable("The doubts that these values carry.", ["Flag", "In the tables", "Meaning"], rows);
        }
    }

    private static IEnumerable<T> Known<T>(IEnumerable<string> names, Func<string, T?> find) where T : Term =>
        names.Distinct().Select(find).OfType<T>().OrderBy(term => term.Title, StringComparer.OrdinalIgnoreCase);

    private static string InWords(Better better) => better switch
    {
        Better.Higher => "higher",
        Better.Lower => "lower",
        Better.NearerZero => "nearer zero",
        _ => "",
    };
}
