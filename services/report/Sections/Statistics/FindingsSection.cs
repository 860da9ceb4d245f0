using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>What the study found, in plain sentences at the top of its front page.</summary>
internal sealed class FindingsSection : ISection
{
    private const int MostSentences = 6;
    private const int MostPrimary = 12;
    private const int MostWeak = 4;
    private const int MostTables = 3, MostTableRows = 30;
    private const int MostPanels = 6;

    public StepScope Scope => StepScope.Study;

    public int Order => 0;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await StatisticsSection.LoadAsync(context, cancellation) is not { } statistics)
        {
            return null;
        }

        var tested = statistics.Families.Select(Finding.In).ToList();
        var illustrative = tested.Sum(findings => findings.Count(finding => finding.Result.IsIllustrative));
        var families = tested.Select(findings => findings.FindAll(finding => !finding.Result.IsIllustrative))
            .Where(findings => findings.Count > 0)
            .OrderByDescending(findings => findings.Exists(finding => finding.Result.IsPrimary))
            .ThenByDescending(findings => findings[0].Family.Comparison is { Factor: "arm", By.Count: 0, Test: TestKind.Wilcoxon })
            .ThenBy(findings => findings[0].Test.PBh)
            .ToList();
        if (families.Count == 0)
        {
            const string untested = "No comparison could be tested. The Statistics page describes every measure, and says what any "
                + "planned comparison lacks.";
            return new Section("Findings", [new Paragraph(illustrative > 0 ? SetAside(illustrative).TrimStart() : untested)]);
        }

        var design = new StudyDesign(context.Input.Recordings);
        var primary = families.SelectMany(findings => findings).Where(finding => finding.Result.IsPrimary).ToList();
        List<Finding> leading = [.. primary.Take(MostPrimary), .. Leading(families)];
        var panels = leading.DistinctBy(finding => (object)finding.Result, ReferenceEqualityComparer.Instance)
            .Select(finding => ResultCharts.Of(finding.Family, finding.Result, design))
            .OfType<Chart>().Take(MostPanels).ToList();
        var caption = "How many tests are below the significance level. The full results are on the Statistics page and in tests.csv.";
        if (families.Count(IsTooSmall) is > 0 and var tooSmall)
        {
            caption += $" Left out: {tooSmall} with too few participants for any p to be below it.";
        }

        var overview = new TextTable(
            caption,
            ["Comparison", "Tests", "Unadjusted", "Benjamini-Hochberg", "Holm", "Note"],
            [.. families.Where(findings => !IsTooSmall(findings)).Select(Overview)]);
        var tables = families.Select(findings => findings[0])
            .Where(first => first is { IsSignificant: true, Result.Participants: > 1 })
            .DistinctBy(first => first.Family.Protocol).Take(MostTables).Select(first =>
                new Section(Title(first.Family), [.. FamilyTables.Of(first.Family, MostTableRows).Take(1)]) { Folded = true });
        var blocks = new List<Block>();
        if (leading.Count > 0)
        {
            blocks.Add(new BulletList(leading.ConvertAll(finding => finding.Sentence())));
        }

        blocks.AddFigure(ResultCharts.Figure("The findings above, in their order. ", panels));
        blocks.Add(new Paragraph(Tally([.. families.SelectMany(findings => findings)]) + SetAside(illustrative)));
        blocks.AddRange(statistics.Sites.Where(site => site.Findings.Count > 0)
            .Select(site => new Paragraph($"Site {site.Site} stands apart. {string.Join(' ', site.Findings)}")));
        blocks.AddRange(tables);
        if (overview.Rows.Count > 0)
        {
            blocks.AddFolded("Each comparison at a glance", [overview.WithoutEmptyColumns()]);
        }

        return new Section("Findings", blocks);
    }

    /// <summary>
    /// The comparisons take turns, so that one with many measures does not crowd out the rest. What fails adjustment only fills
    /// a short list. A comparison of curves, which gives no amount, has one turn.
    /// </summary>
    private static List<Finding> Leading(List<List<Finding>> families) =>
    [
        .. families
            .SelectMany(findings => findings.Where(finding => finding is { IsSignificant: true, Result.IsPrimary: false })
                .DistinctBy(finding => (finding.Result.Measure, finding.Result.Target)).Index()
                .Take(findings[0].Result.Curves is null ? MostSentences : 1))
            .OrderBy(entry => entry.Item.Result.Participants < 2)
            .ThenBy(entry => !entry.Item.SurvivesAdjustment).ThenBy(entry => !IsOfTwoLevels(entry.Item)).ThenBy(entry => entry.Index)
            .Select(entry => entry.Item).DistinctBy(finding => (finding.Family.Protocol, finding.Result.Measure, finding.Result.Target))
            .Where((finding, place) => place < (finding.SurvivesAdjustment ? MostSentences : MostWeak)),
    ];

    private static string SetAside(int tests) => tests == 0
        ? ""
        : $" Not counted: {tests} tests that keep a paper's own form or take one person's values as independent. They are on the "
            + "Statistics page.";

    private static string Tally(List<Finding> all)
    {
        var byChance = all.Sum(finding => finding.Test.PMin < finding.Family.Alpha ? finding.Family.Alpha : 0);
        return $"{all.Count(finding => finding.IsSignificant)} of {all.Count} tests gave p < {all[0].Family.Alpha}, where chance alone "
            + $"would give about {byChance:0.#}; {all.Count(finding => finding.SurvivesAdjustment)} remain after adjustment within each "
            + $"comparison (Benjamini-Hochberg). {Caution(all)}";
    }

    private static string Caution(List<Finding> all)
    {
        if (all.Exists(finding => finding.IsSignificant))
        {
            var which = all.Exists(finding => finding.Result.IsPrimary) ? "Beside the primary outcomes, those" : "Those";
            return $"{which} above are the clearest, and having been picked from many, their effects may be overstated.";
        }

        return IsTooSmall(all) ? "With so few participants, no exact test can." : "That does not show that there is no difference.";
    }

    private static bool IsTooSmall(List<Finding> findings) => findings.TrueForAll(finding => finding.Test.PMin >= finding.Family.Alpha);

    private static bool IsOfTwoLevels(Finding finding) =>
        finding.Result.Samples.Count == 2 || finding.Result.Curves is not null || finding.Family.Comparison.Test == TestKind.Trial;

    private static IReadOnlyList<TextCell> Overview(List<Finding> findings)
    {
        var family = findings[0].Family;
        TextCell Count(Func<TestResult, double?> p)
        {
            var count = findings.Count(finding => p(finding.Test) < family.Alpha);
            return new TextCell($"{count}").StrongIf(count > 0);
        }

        var note = "";
        if (findings.Min(finding => finding.Test.PMin) * findings.Count >= family.Alpha)
        {
            note = "Too few participants for any test to pass Holm's adjustment";
        }

        return [Title(family), $"{findings.Count}", Count(test => test.P), Count(test => test.PBh), Count(test => test.PHolm), note];
    }
}
