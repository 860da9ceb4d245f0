using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Reports;

[Collection(nameof(Demo))]
public sealed class DemoReportTests(DemoReportTests.Demo demo)
{
    // A unit in brackets, or what has none: correlations, shares of variance, ratios and counts.
    private const string Quantity = @"\(.+\)|\br\b|orrelation|VAF|[Ss]imilarity|agreement|Scalar product|ILD|ILSK|Count"
        + "|Number of|Repetition|Accuracy|kurtosis|Standard|Relative|Share of|Density|Coactivation peak|^Component$";

    [Fact]
    public void FrontPage_OpensWithThePlantedDifferenceBetweenTheArms()
    {
        var page = WebUtility.HtmlDecode(demo.Pages["index.html"]);
        var first = Regex.Match(page, "<main>\\s*<section[^>]*><h2>Findings</h2><ul><li>([^<]*)").Groups[1].Value;

        // The simulated affected arm bends its elbow as it lifts, and lifts less far.
        Assert.Matches(@"elbow flexion .* was [\d.]+° higher in the affected arm than in the unaffected arm \(95% CI .*r = ", first);
        Assert.Matches(@"shoulder abduction \(task shoulder-abduction\) was [\d.]+° lower in the affected arm", page);
        Assert.InRange(Regex.Count(page, "<figure>"), 1, 2);
        Assert.StartsWith("%PDF-", File.ReadLines(demo.Folder.PathOf("report/report.pdf")).First());
    }

    [Fact]
    public void Figures_EachHaveACaptionAndAUnitOnTheirValueAxis()
    {
        Assert.All(demo.Pages.Values, page => Assert.Equal(Regex.Count(page, "<svg xmlns"), Regex.Count(page, "<figure><svg xmlns")));
        var figures = demo.Pages.Values.SelectMany(page => Regex.Matches(page, "<figure>.*?</figure>"))
            .Select(one => XElement.Parse(one.Value));
        var faults = new SortedSet<string>();
        foreach (var figure in figures)
        {
            // Ticks, titles and legends are level, and the names of bands are small.
            var texts = figure.Descendants().Where(text => text.Name.LocalName == "text" && text.Attribute("font-size") is null).ToList();
            var axes =
                texts.Where(text => ((string)text.Attribute("transform"))?.StartsWith("rotate(-90", StringComparison.Ordinal) == true)
                .GroupBy(line => (string)line.Attribute("transform"), line => line.Value).Select(lines => string.Join(' ', lines));
            var caption = figure.Element("figcaption").Value;
            faults.UnionWith(axes.Where(axis => !Regex.IsMatch(axis, Quantity)));
            faults.UnionWith(Regex.IsMatch(caption, @"^Figure \d+\. \S+ .*\.$") && texts.Exists(text => Regex.IsMatch(text.Value, Quantity))
                ? []
                : [caption]);
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Pages_FetchNothingAndLinkOnlyToFilesThatExist() => Assert.All(demo.Pages, page =>
    {
        Assert.DoesNotMatch(@"<script|<img|<iframe|\bsrc=|@import|url\(|https?://(?!www\.w3\.org/2000/svg"")", page.Value);
        var links = Regex.Matches(page.Value, "href=\"(?!#|data:,)([^\"]*)").Select(link => Uri.UnescapeDataString(link.Groups[1].Value));
        var folder = Path.GetDirectoryName(demo.Folder.PathOf($"report/{page.Key}"));
        Assert.All(links, link => Assert.True(File.Exists(Path.Combine(folder, link)), link));
    });

    [Theory]
    [InlineData(
        "movement.html", "Stars are", "Both arms in each group", "By block", "Peak angles", "Phases by direction", "moderate, mirror")]
    [InlineData("muscle-activity.html", "own means", "Coactivation of")]
    [InlineData("synergies.html", "By cohort", "Effect of feedback", "Cluster 1", "Mean answer (points)")]
    [InlineData("statistics.html", "Residuals over", "all sites")]
    [InlineData("participants/north/P01.html", "Change with time", "Which joint leads", "conditions matched", "Activity maps")]
    [InlineData("recordings/urra-north-P01-left-none.html", "<main>\n<section id=\"s0\"><h2>Quality", "Time (cycles)", "Median frequency")]
    public void Demo_ShowsThePapersFigures(string page, params string[] parts) =>
        Assert.All(parts, part => Assert.True(demo.Pages[page].Contains(part), part));

    [Fact]
    public void Methods_RepeatNoSentenceWithinAProtocolAndListWhatTheyCite()
    {
        var page = WebUtility.HtmlDecode(demo.Pages["index.html"]);
        var parts = page[page.IndexOf("<h2>Methods", StringComparison.Ordinal)..].Split("<details>")[1..];
        var (protocols, references) = (parts[..^1], parts[^1]);

        Assert.Contains(protocols, part => part.Contains("Protocol urra") && part.Contains("50 Hz high-pass of order 6"));
        Assert.All(protocols, part => Assert.Distinct(Regex.Split(Regex.Replace(part, @"<[^>]*>|\d", ""), @"\.\s+(?=\p{Lu})")));
        Assert.All(
            Regex.Matches(string.Concat(protocols), @"(\p{Lu}\p{L}+)(?: et al\.|'s)? \(?((?:19|20)\d\d)\b"),
            citation => Assert.Matches($@"{citation.Groups[1].Value} [^<]*\({citation.Groups[2].Value}\)", references));
    }

    [Fact]
    public async Task Report_OnRequest_GivesThePagesOwnFiguresAsFilesAndAPdf()
    {
        const string page = "participants/north/P03";
        var figures = await Command.SucceedAsync("report", demo.Folder.Root, "--participant", "P03", "--figures");
        var pdfs = await Command.SucceedAsync(
            "report", demo.Folder.Root, "--participant", "north/P03", "--recording", "rozevink-north-P03-pull-left-pre",
            "--out", demo.Folder.PathOf("mine"));

        Assert.Equal(
            Regex.Matches(demo.Pages[$"{page}.html"], "<figure>(.*?)<figcaption>").Select(figure => figure.Groups[1].Value),
            Lines(figures).Select(File.ReadAllText));
        Assert.Equal(
            [demo.Folder.PathOf("mine/recordings/rozevink-north-P03-pull-left-pre.pdf"), demo.Folder.PathOf($"mine/{page}.pdf")],
            Lines(pdfs));
        Assert.All(Lines(pdfs), path => Assert.StartsWith("%PDF-", File.ReadLines(path).First()));
    }

    [Theory]
    [InlineData("--participant", "P3", "the nearest is 'P03'")]
    [InlineData("--run", "yesterday", "no finished run 'yesterday'")]
    public async Task Report_OfWhatIsNotThere_SaysSo(string option, string value, string message)
    {
        var command = await Command.RunAsync("report", demo.Folder.Root, option, value);

        Assert.Equal((2, ""), (command.ExitCode, command.Output));
        Assert.Contains(message, command.Messages);
    }

    [Fact]
    public void Dictionary_ExplainsEveryMeasureFlagAndColumnOfTheTables()
    {
        var results = new Results(demo.Folder.Root);
        var entries = results.Rows("dictionary.csv");
        var used = new HashSet<(string Kind, string Name)> { ("measure", "angle") };
        string[] folders = [demo.Folder.PathOf("recordings"), demo.Folder.PathOf("participants")];
        var tables = folders.SelectMany(folder => Directory.GetFiles(folder, "*.csv", SearchOption.AllDirectories))
            .Concat(Directory.GetFiles(demo.Folder.Root, "*.csv"))
            .Select(path => Path.GetRelativePath(demo.Folder.Root, path));
        foreach (var row in tables.Where(table => table != "dictionary.csv").SelectMany(results.Rows))
        {
            var flags = $"{row.GetValueOrDefault("flags")};{row.GetValueOrDefault("warnings")}";
            used.UnionWith(row.Keys.Select(column => ("column", column)));
            used.UnionWith(flags.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(flag => ("flag", flag)));
        }

        used.UnionWith(results.Rows("outcomes.csv").Select(row => ("measure", row["measure"])));

        Assert.Empty(used.Except(entries.Select(entry => (entry["kind"], entry["name"]))));
        Assert.Empty(entries.Where(entry => entry["title"] == "" || entry["meaning"] == "" || entry["source"] == "").Select(NameOf));
        Assert.Equal("deg", entries.Single(entry => NameOf(entry) == "range_of_motion")["unit"]);
        static string NameOf(Dictionary<string, string> entry) => entry["name"];
    }

    [Fact]
    public void StatisticsPage_ExplainsEveryMeasureOfTheStudy()
    {
        var measures = new Results(demo.Folder.Root).Rows("outcomes.csv").Where(row => row["value"] != "").Select(row => row["measure"]);

        Assert.All(measures.Distinct(), measure => Assert.True(demo.Pages["statistics.html"].Contains($"<td>{measure}</td>"), measure));
    }

    private static string[] Lines(Command command) => command.Output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The test classes that read the demo share one run of it.</summary>
    [CollectionDefinition(nameof(Demo))]
    public sealed class DemoReaders : ICollectionFixture<Demo>;

    public sealed class Demo : IAsyncLifetime
    {
        internal ScratchFolder Folder { get; } = new();

        internal Dictionary<string, string> Pages { get; private set; }

        public async ValueTask InitializeAsync()
        {
            await Command.SucceedAsync("demo", "--out", Folder.Root);
            Pages = Directory.GetFiles(Folder.PathOf("report"), "*.html", SearchOption.AllDirectories)
                .ToDictionary(path => Path.GetRelativePath(Folder.PathOf("report"), path).Replace('\\', '/'), File.ReadAllText);
        }

        public ValueTask DisposeAsync()
        {
            Folder.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
