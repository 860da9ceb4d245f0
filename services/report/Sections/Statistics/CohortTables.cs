using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>Who took part, how the sites compare, and what every measure looks like.</summary>
internal static class CohortTables
{
    private const int MostMeasureRows = 400;
    private const int MostSitePanels = 3;
    private const int MostUnfoldedFacts = 6;

    // The statistics look for an odd site only among those with this many participants.
    private const int FewestScreened = 3;

    public static IEnumerable<Section> Participants(StudyStatistics statistics)
    {
        var rows = statistics.Facts.Select(FactRow);
        var table = new TextTable(
            "Each participant's facts and scores are in participant_scores.csv. As in the papers' tables of participants, these quartiles "
                + "are of type 7.",
            ["Fact", "n", "Median [Q1, Q3], or counts", "Mean ± SD", "Range"],
            [.. rows]);
        if (table.Rows.Count > 0)
        {
            yield return new Section("Participants", [table]) { Folded = table.Rows.Count > MostUnfoldedFacts };
        }
    }

    public static IEnumerable<Section> Sites(StudyStatistics statistics)
    {
        if (statistics.Sites.Count < 2)
        {
            return [];
        }

        static string Share(int part, int whole) => whole == 0 ? "" : $"{part} ({100.0 * part / whole:0}%)";
        var rows = statistics.Sites.Select(IReadOnlyList<TextCell> (site) =>
        [
            site.Site, $"{site.Participants}", $"{site.Recordings}", Share(site.DoubtfulRecordings, site.Recordings),
            Share(site.FlaggedValues, site.Values), StandsApart(site),
        ]);
        var odd = statistics.Measures.Where(measure => measure.OddSite != "").Take(MostSitePanels).Select(measure => new BoxChart(
            "Site",
            WithUnit(TitleOf(measure.Measure), measure.Unit),
            [.. measure.Sites.Select(site => site.Name)],
            [new BoxGroup("", [.. measure.Sites.Select(site => site.Values)])])
        { Title = $"{Words(measure.Target)}, {Conditions(measure.Conditions)}" }).ToList();
        string[] columns = ["Site", "Participants", "Recordings", "Doubtful or failed", "Flagged values", "Stands apart?"];
        List<Block> blocks = [new TextTable("The sites side by side.", columns, [.. rows])];
        blocks.AddFigure(new Figure("Participants' means where a site stands apart.", odd) { Columns = 3 });
        return [new Section("Sites", blocks)];
    }

    /// <summary>A long list keeps a row of every measure, then the rows with an odd site, then those with most participants.</summary>
    public static IEnumerable<Section> Measures(StudyStatistics statistics)
    {
        var byInterest = statistics.Measures.OrderBy(measure => measure.OddSite == "").ThenByDescending(measure => measure.All.N).ToList();
        var shown = byInterest.DistinctBy(measure => measure.Measure)
            .Union<MeasureSummary>(byInterest, ReferenceEqualityComparer.Instance)
            .Take(MostMeasureRows)
            .OrderBy(measure => measure.Measure, StringComparer.Ordinal).ThenBy(measure => measure.Target, StringComparer.Ordinal)
            .ThenBy(measure => Conditions(measure.Conditions), StringComparer.Ordinal).ToList();
        var sites = statistics.Sites.Select(site => site.Site).Where(_ => shown.Exists(measure => measure.Sites.Count > 1)).ToList();
        var rows = shown.Select(IReadOnlyList<TextCell> (measure) =>
        [
            WithUnit(Subject(measure.Measure, measure.Target), measure.Unit), Conditions(measure.Conditions), $"{measure.All.N}",
            Quartiles(measure.All), MeanAndSd(measure.All),
            .. sites.Select(name =>
                new TextCell(Quartiles(measure.Sites.FirstOrDefault(site => site.Name == name))).DoubtfulIf(name == measure.OddSite)),
        ]);
        var part = shown.Count < statistics.Measures.Count ? $"These are {shown.Count} of {statistics.Measures.Count} rows in" : "Also in";
        var table = new TextTable(
            $"Over the participants' means{(sites.Count > 0 ? ", with each site's median [Q1, Q3]" : "")}. {part} descriptives.csv.",
            ["Outcome", "Under", "n", "Median [Q1, Q3]", "Mean ± SD", .. sites],
            [.. rows]);
        if (shown.Count > 0)
        {
            yield return new Section("Descriptives", [table]) { Folded = statistics.Families.Count > 0 };
        }
    }

    private static IReadOnlyList<TextCell> FactRow(FactSummary fact)
    {
        var name = Terms.Find<Column>(fact.Name)?.Title ?? Words(fact.Name);
        if (fact.Numbers is { } numbers)
        {
            var range = $"{Number(numbers.Minimum)} to {Number(numbers.Maximum)}";
            return [name, $"{numbers.N}", Quartiles(numbers), MeanAndSd(numbers), range];
        }

        var counts = string.Join(", ", fact.Counts.Select(count => $"{count.Name} {count.Value}"));
        return [name, $"{fact.Counts.Sum(count => count.Value)}", counts, "", ""];
    }

    private static TextCell StandsApart(SiteSummary site) => site switch
    {
        { Findings.Count: > 0 } => new TextCell(string.Join(' ', site.Findings), Emphasis.Doubtful),
        { Participants: < FewestScreened } => "Too few participants to tell",
        _ => "No",
    };
}
