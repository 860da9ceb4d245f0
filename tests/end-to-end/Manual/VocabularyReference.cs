using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts.Vocabulary;

namespace Biomech.EndToEnd.Tests.Manual;

/// <summary>Writes docs/measures.md and docs/flags.md from the vocabulary, with a section for each class of declarations.</summary>
internal static class VocabularyReference
{
    private const string Origin = "<!-- Made from contracts/Vocabulary: BIOMECH_UPDATE_DOCS=1 tests/run EndToEnd -class '*ManualTests' -->";

    public static string Measures()
    {
        var text = new StringBuilder($"# Measures\n{Origin}\n")
            .Append("What the column `measure` of [outcomes.csv](results.md) can hold, then the angles and the moments of a trial.\n")
            .Append("\"Better\" is the way that a measure moves as an arm recovers. The method pages give the formulas.\n");
        AppendSections<Measure>(
            text,
            ["Unit", "Better", "Meaning", "Source"],
            measure => [measure.Unit, InWords(measure.Better), measure.Meaning, measure.Source]);
        AppendSections<Angle>(text, ["Meaning", "Source"], angle => [angle.Meaning, angle.Source]);
        AppendSections<Mark>(text, ["Meaning"], mark => [mark.Meaning]);
        return text.ToString();
    }

    public static string Flags()
    {
        var text = new StringBuilder($"# Flags\n{Origin}\n")
            .Append("A flag is a doubt that travels with a number, in the column `flags` of [the results](results.md). A flagged value\n")
            .Append("stays in the tests unless a comparison's `exclude_flags` names it. Doubts about a test are in its `warnings`.\n");
        AppendSections<Flag>(text, ["Meaning"], flag => [flag.Meaning]);
        AppendSections<TestWarning>(text, ["Meaning"], warning => [warning.Meaning]);
        return text.ToString();
    }

    private static void AppendSections<T>(StringBuilder text, string[] headings, Func<T, string[]> cellsOf) where T : Term
    {
        var classOf = typeof(Term).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetFields(BindingFlags.Public | BindingFlags.Static))
            .Where(field => field.FieldType == typeof(T))
            .ToDictionary(field => (T)field.GetValue(null), field => field.DeclaringType.Name);
        foreach (var terms in Terms.All<T>().GroupBy(term => classOf[term]))
        {
            var title = Regex.Replace(terms.Key, "(?<=.)[A-Z]", word => $" {word.Value.ToLowerInvariant()}");
            text.Append("\n## ").Append(title.Replace("Emg", "EMG")).Append('\n').Append(Row(["Name", "Title", .. headings]));
            text.Insert(text.Length, "|---", headings.Length + 2).Append("|\n");
            text.AppendJoin("", terms.Select(term => Row([$"`{term.Name}`", term.Title, .. cellsOf(term)])));
        }
    }

    private static string Row(string[] cells) => $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |\n";

    private static string InWords(Better better) => better switch
    {
        Better.Higher => "higher",
        Better.Lower => "lower",
        Better.NearerZero => "nearer zero",
        _ => "",
    };
}
