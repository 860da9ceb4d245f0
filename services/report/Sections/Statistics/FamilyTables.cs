using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>One comparison's results, laid out as the papers' tables are.</summary>
internal static partial class FamilyTables
{
    private const int MostLevelColumns = 6;
    private const int MostNamedMethods = 3;
    private const string QuartilesLegend = "Median [Q1, Q3]. ";

    /// <summary>Whether it was tested, or only ever meant to describe.</summary>
    public static bool HasFigures(ComparisonResult result) =>
        result.Tests.Count == 0 || result.Tests.Any(test => test.P is not null || test.Effect is not null);

    public static IEnumerable<Block> Of(ComparisonFamily family, int mostRows)
    {
        var results = family.Results.Where(HasFigures).ToList();
        var levels = results.SelectMany(result => result.Samples).Select(sample => sample.Name).Distinct().ToList();
        var mains = from result in results
                    from test in result.Tests.Where(test => !test.IsFollowUp).DefaultIfEmpty(new())
                    select new Line(result, test);
        var (legend, summary) = SummaryFor(family.Comparison.Test);
        Column[] samples =
        [
            .. levels.Where(_ => levels.Count <= MostLevelColumns || family.Comparison.Test == TestKind.Describe).Select(level =>
                new Column(level == "" ? "Values" : Capital(level),
                    line => summary(line.Result.Samples.FirstOrDefault(sample => sample.Name == level)))),

            // Beside an estimate's interval, brackets that hold quartiles must say so.
            new(legend == QuartilesLegend ? "Differences, median [Q1, Q3]" : "Difference", line => summary(line.Result.Differences)),
        ];
        var caption = Caption(family, mains, levels.Count == 0 ? "" : legend);
        List<Block> blocks =
            [.. Table(caption, [.. mains], [.. Place(withTerm: levels.Count == 0), .. samples, .. Figures(family)], mostRows)];

        var followUps = (from result in results from test in result.Tests where test.IsFollowUp select new Line(result, test)).ToList();
        Column[] columns = [.. Place(withTerm: true), .. Figures(family)];
        if (family.Comparison.Test == TestKind.KruskalWallis)
        {
            // Pairs say little where the groups as a whole do not differ.
            var pairs = followUps.FindAll(line => line.Result.Tests[0].P < family.Alpha);
            const string about = "Dunn's test of each pair, where the groups differ, adjusted among the pairs.";
            blocks.AddFolded("Pairs", Table(about, pairs, columns, mostRows));
        }
        else if (family.Comparison.Test == TestKind.Trial)
        {
            blocks.AddRange(Table("The other visits, adjusted among themselves.", followUps, columns, mostRows));
        }
        else
        {
            blocks.AddFolded("Coefficients", Table("Adjusted within each model.", followUps, columns, mostRows));
        }

        blocks.AddRange(GroupTables.Of(family, mostRows));
        return blocks;
    }

    private static string Caption(ComparisonFamily family, IEnumerable<Line> mains, string legend)
    {
        var caption = legend;
        if (family.Comparison.Formula != "")
        {
            caption = $"Model: {family.Comparison.Formula}. {caption}";
        }

        if (family.Comparison.Change is { Factor.Length: > 0 } change)
        {
            caption = $"Values are changes from {change.From} to {change.To}. {caption}";
        }

        var methods = mains.Select(line => line.Test.Method).Where(method => method != "").Distinct().Take(MostNamedMethods).ToList();
        if (methods.Count == 0)
        {
            return caption;
        }

        return $"{Capital(string.Join("; ", methods))}. {caption}Estimates and effects have 95% intervals; bold is p < {family.Alpha}.";
    }

    private static (string Legend, Func<SampleSummary?, string> Text) SummaryFor(TestKind test) => test switch
    {
        TestKind.Describe => ("Median [Q1, Q3]; mean ± SD; range. ", InFull),
        TestKind.PairedT or TestKind.WelchT or TestKind.StudentT or TestKind.OneSampleT or TestKind.Reliability =>
            ("Mean ± SD. ", MeanAndSd),
        _ => (QuartilesLegend, Quartiles),
    };

    private static string InFull(SampleSummary? sample) => sample is null
        ? ""
        : $"{Quartiles(sample)}; {MeanAndSd(sample)}; {Number(sample.Minimum)} to {Number(sample.Maximum)} (n = {sample.N})";

    private static Column[] Place(bool withTerm) =>
    [
        new("Measure", line => WithUnit(Subject(line.Result.Measure, ""), line.Result.Unit), IsSetting: true),
        new("Of", line => TargetInWords(line.Result.Target)),
        new("Under", line => Conditions(line.Result.Conditions), IsSetting: true),
        new("Term", line => withTerm ? line.Test.Term : "", IsSetting: true),
    ];

    private static Column[] Figures(ComparisonFamily family)
    {
        TextCell Marked(double? p) => new TextCell(P(p)).StrongIf(p < family.Alpha);
        Column Detail(string heading, string name) => new(heading, line => Number(line.Test.Detail(name)));
        var isWilcoxon = family.Comparison.Test == TestKind.Wilcoxon;
        return
        [
            new("n", line => line.Test.N == 0 ? "" : $"{line.Test.Detail("rows") ?? line.Test.N}"),
            new("Estimate [95% CI]", line => Interval(line.Test.Estimate)),
            Detail("SE", "se"),
            Detail("Sum of squares", "sum_sq"),
            Detail("SEM", "sem"),
            Detail("Adjusted R²", "adjusted_r_squared"),
            new("Test", line => isWilcoxon ? "" : Statistic(line.Test)),
            new("p", line => line.Test.NotTestable == "" ? Marked(line.Test.P) : $"not testable: {line.Test.NotTestable}"),
            new("Asymptotic p",
                line => line.Test.Method.EndsWith("exact", StringComparison.Ordinal) ? P(line.Test.Detail("p_asymptotic")) : ""),
            new("Holm", line => Marked(line.Test.PHolm)),
            new("BH", line => Marked(line.Test.PBh)),
            new("Bonferroni", line => Marked(line.Test.Detail("p_bonferroni"))),
            .. family.Results.SelectMany(result => result.Tests).Select(test => test.Effect).OfType<Estimate>()
                .DistinctBy(effect => effect.Name).Select(EffectColumn),
            new("Adjusted for site", line => Interval(EstimateIn(line.Test, "site_adjusted", "site_adjusted"))),
            Detail("Chance level", "chance_level"),
            Detail("Responds at a change of", "min_change"),
            new("As Pitman (2015)", line => Interval(EstimateIn(line.Test, "pitman_r", "pitman"))),
            new("Hosmer-Lemeshow p", line => P(line.Test.Detail("hosmer_lemeshow_p"))),
            new("SD", line => line.Test == line.Result.Tests.FirstOrDefault()
                ? string.Join("; ", line.Result.Random.Select(sd => $"{sd.Name} {Interval(sd)}"))
                : ""),
            new("Notes", line => line.Test.IsFollowUp ? "" : string.Join(", ", Notes(family, line.Result))),
        ];
    }

    private static Estimate? EstimateIn(TestResult test, string value, string limits)
    {
        double Detail(string name) => test.Detail(name) ?? double.NaN;
        return Estimate.Of("", Detail(value), Detail($"{limits}_low"), Detail($"{limits}_high"));
    }

    private static Column EffectColumn(Estimate kind) => new(EffectName(kind), line => EffectOfKind(line.Test, kind.Name));

    private static string EffectOfKind(TestResult test, string kind)
    {
        if (test.Effect?.Name != kind)
        {
            return "";
        }

        return test.Detail("effect_r") is { } r ? $"{EffectSize(test.Effect)} {Size(r)}" : EffectSize(test.Effect);
    }

    /// <summary>Warnings that every result shares are told once, above the table.</summary>
    private static IEnumerable<string> Notes(ComparisonFamily family, ComparisonResult result) =>
        result.Warnings.Select(warning => warning.Name).Distinct()
            .Where(name => family.Results.Any(other => other.Warnings.All(warning => warning.Name != name)))
            .Concat(result.Flags).Select(FlagInWords).Concat(result.IsPrimary ? ["primary outcome"] : []);

    private static string Statistic(TestResult test)
    {
        var df = test switch
        {
            { Df: null } => "",
            { DfDenominator: null } => $"({Df(test.Df)})",
            _ => $"({Df(test.Df)}, {Df(test.DfDenominator)})",
        };
        return test.Statistic is null ? "" : $"{test.StatisticName.Replace("chi2", "χ²")}{df} = {Number(test.Statistic)}";
    }

    /// <summary>Without its empty columns. A long table keeps its lowest p values, in their own order.</summary>
    private static IEnumerable<TextTable> Table(string caption, List<Line> lines, Column[] columns, int mostRows)
    {
        var shown = lines.Index().OrderBy(line => line.Item.Test.P ?? double.PositiveInfinity)
            .Take(mostRows)
            .OrderBy(line => line.Index)
            .Select(line => Array.ConvertAll(columns, column => column.Cell(line.Item))).ToList();
        var filled = Enumerable.Range(0, columns.Length).Where(column => shown.Exists(row => row[column].Text != "")).ToList();
        var shared = filled.FindAll(column => columns[column].IsSetting && shown.TrueForAll(row => row[column] == shown[0][column]));
        filled.RemoveAll(shared.Contains);
        caption = string.Concat(shared.Select(column => $"{columns[column].Heading}: {shown[0][column].Text}. ")) + caption;
        if (lines.Count > shown.Count)
        {
            caption += $" These are {shown.Count} of {lines.Count} rows, by lowest p; tests.csv and test_samples.csv have all.";
        }

        if (shown.Count > 0)
        {
            var rows = shown.ConvertAll(row => filled.ConvertAll(column => Unbroken(row[column])));
            yield return new TextTable(caption, filled.ConvertAll(column => columns[column].Heading), rows);
        }
    }

    /// <summary>Lets a cell wrap before an interval, but not inside it or after a sign.</summary>
    private static TextCell Unbroken(TextCell cell) => cell with { Text = TightSpace().Replace(cell.Text, "\u00A0") };

    [GeneratedRegex(@"(?<=[<=±]|\d,) (?=[-\d])")]
    private static partial Regex TightSpace();

    private sealed record Line(ComparisonResult Result, TestResult Test);

    /// <param name="IsSetting">Moves to the caption when it is the same in every row.</param>
    private sealed record Column(string Heading, Func<Line, TextCell> Cell, bool IsSetting = false);
}
