using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>What the study found, in plain sentences at the top of its front page.</summary>
internal sealed class FindingsSection : ISection
{
    private const int MostSentences = 8;
    private const int MostPanels = 6;

    public StepScope Scope => StepScope.Study;

    public int Order => 0;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var statistics = await StatisticsSection.LoadAsync(context, cancellation);
        var families = (statistics?.Families ?? []).Select(Finding.In).Where(findings => findings.Count > 0)
            .OrderBy(findings => findings[0].IsPseudoReplicated)
            .ThenByDescending(findings => findings[0].Family.Comparison is { Factor: "arm", By.Count: 0, Test: TestKind.Wilcoxon })
            .ThenBy(findings => findings[0].Test.PBh)
            .ToList();
        if (statistics is null || families.Count == 0)
        {
            return null;
        }

        // The comparisons take turns, so that one with many measures does not crowd out the rest, and pseudo-replicated ones wait.
        var leading = families.SelectMany(findings => findings.Where(finding => finding.IsSignificant).Select((finding, place) => (finding, place)))
            .OrderBy(entry => entry.finding.IsPseudoReplicated).ThenBy(entry => !IsOfTwoLevels(entry.finding)).ThenBy(entry => entry.place)
            .Select(entry => entry.finding).DistinctBy(finding => (finding.Family.Protocol, finding.Result.Measure, finding.Result.Target))
            .Take(MostSentences).ToList();
        var panels = leading.Select(finding => ResultCharts.Of(finding.Family, finding.Result)).OfType<Charts.Chart>().Take(MostPanels).ToList();
        var all = families.SelectMany(findings => findings).ToList();
        return new Section("Findings",
        [
            new Paragraph(
                $"{all.Count(finding => finding.IsSignificant)} of {all.Count} tests gave p < {all[0].Family.Alpha}, where chance alone would give "
                + $"about {all.Sum(finding => finding.Test.PMin < finding.Family.Alpha ? finding.Family.Alpha : 0):0.#}."
                + (leading.Count > 0 ? " The clearest follow; having been picked from many, their effects may be overstated." : " That does not show that there is no difference.")),
            .. leading.Count == 0 ? Array.Empty<Block>() : [new BulletList([.. leading.Select(finding => finding.Sentence())])],
            .. panels.Count == 0 ? Array.Empty<Block>() : [new Figure(ResultCharts.Legend(panels), panels) { Columns = panels.Count > 4 ? 3 : 2 }],
            .. statistics.Sites.Where(site => site.Findings.Count > 0).Select(site => new Paragraph($"Site {site.Site} stands apart. {string.Join(' ', site.Findings)}")),
            new TextTable(
                "Tests below the significance level in each comparison. The full results are under Statistics and in tests.csv",
                ["Comparison", "Tests", "Unadjusted", "Benjamini-Hochberg", "Holm", "Note"],
                [.. families.Select(Overview)]),
        ]);
    }

    private static bool IsOfTwoLevels(Finding finding) => finding.Result.Samples.Count == 2 || finding.Result.Curves is not null;

    private static IReadOnlyList<TextCell> Overview(List<Finding> findings)
    {
        var family = findings[0].Family;
        TextCell Count(Func<TestResult, double?> p) =>
            findings.Count(finding => p(finding.Test) < family.Alpha) is > 0 and var count ? new TextCell($"{count}", Emphasis.Strong) : "0";
        var floor = findings.Min(finding => finding.Test.PMin);
        var note = findings.Exists(finding => finding.IsPseudoReplicated) ? "One person's values count as independent"
            : floor >= family.Alpha ? $"Too few participants: the exact p cannot be below {P(floor)}"
            : floor * findings.Count >= family.Alpha ? "Too few participants for any test to pass Holm's adjustment"
            : "";
        return [Title(family), $"{findings.Count}", Count(test => test.P), Count(test => test.PBh), Count(test => test.PHolm), note];
    }
}
