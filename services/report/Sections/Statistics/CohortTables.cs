using Biomech.Contracts.V1;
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

    public static IEnumerable<Section> Participants(StudyStatistics statistics)
    {
        var rows = statistics.Facts.Select(IReadOnlyList<TextCell> (fact) => fact.Numbers is { } numbers
            ? [Words(fact.Name), $"{numbers.N}", Quartiles(numbers), MeanAndSd(numbers),
                $"{Number(numbers.Minimum)} to {Number(numbers.Maximum)}"]
            : [Words(fact.Name), $"{fact.Counts.Sum(count => count.Value)}",
                string.Join(", ", fact.Counts.Select(count => $"{count.Name} {count.Value}")), "", ""]);
        var table = new TextTable(
            "Each participant's facts and scores are in participant_scores.csv.",
            ["Fact", "n", "Median [Q1, Q3], or counts", "Mean ± SD", "Range"],
            [.. rows]);
        return table.Rows.Count == 0 ? [] : [new Section("Participants", [table]) { Folded = table.Rows.Count > MostUnfoldedFacts }];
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
            Share(site.FlaggedValues, site.Values),
            site.Findings.Count > 0 ? new TextCell(string.Join(' ', site.Findings), Emphasis.Doubtful)
                : site.Participants < 3 ? "Too few participants to tell"
                : "No",
        ]);
        var odd = statistics.Measures.Where(measure => measure.OddSite != "").Take(MostSitePanels).Select(measure => new BoxChart(
            "Site",
            WithUnit(Capital(Words(measure.Measure)), measure.Unit),
            [.. measure.Sites.Select(site => site.Name)],
            [new BoxGroup("", [.. measure.Sites.Select(site => site.Values)])])
        { Title = $"{Words(measure.Target)}, {Conditions(measure.Conditions)}" }).ToList();
        return
        [
            new Section("Sites",
            [
                new TextTable("The sites side by side.",
                    ["Site", "Participants", "Recordings", "Doubtful or failed", "Flagged values", "Stands apart?"], [.. rows]),
                .. odd.Count == 0
                    ? Array.Empty<Block>()
                    : [new Figure("Participants' means where a site stands apart.", odd) { Columns = 3 }],
            ]),
        ];
    }

    /// <summary>A long list keeps the measures with an odd site, then those with the most participants.</summary>
    public static IEnumerable<Section> Measures(StudyStatistics statistics)
    {
        var shown = statistics.Measures.OrderBy(measure => measure.OddSite == "").ThenByDescending(measure => measure.All.N)
            .Take(MostMeasureRows)
            .OrderBy(measure => measure.Measure, StringComparer.Ordinal).ThenBy(measure => measure.Target, StringComparer.Ordinal)
            .ThenBy(measure => Conditions(measure.Conditions), StringComparer.Ordinal).ToList();
        var sites = statistics.Sites.Select(site => site.Site).Where(_ => shown.Exists(measure => measure.Sites.Count > 1)).ToList();
        var rows = shown.Select(IReadOnlyList<TextCell> (measure) =>
        [
            WithUnit(Subject(measure.Measure, measure.Target), measure.Unit), Conditions(measure.Conditions), $"{measure.All.N}",
            Quartiles(measure.All), MeanAndSd(measure.All),
            .. sites.Select(name => new TextCell(
                Quartiles(measure.Sites.FirstOrDefault(site => site.Name == name)),
                name == measure.OddSite ? Emphasis.Doubtful : Emphasis.None)),
        ]);
        var part = shown.Count < statistics.Measures.Count ? $"These are {shown.Count} of {statistics.Measures.Count} rows in" : "Also in";
        var table = new TextTable(
            $"Over the participants' means{(sites.Count > 0 ? ", with each site's median [Q1, Q3]" : "")}. {part} descriptives.csv.",
            ["Outcome", "Under", "n", "Median [Q1, Q3]", "Mean ± SD", .. sites],
            [.. rows]);
        return shown.Count == 0 ? [] : [new Section("Descriptives", [table]) { Folded = statistics.Families.Count > 0 }];
    }
}
