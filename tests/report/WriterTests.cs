using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Html;
using Biomech.Report.Pdf;
using UglyToad.PdfPig;

namespace Biomech.Report.Tests;

public sealed class WriterTests
{
    public static TheoryData<string> UsersText { get; } =
        ["<b onclick=\"x\">&", "</svg>']]>", "a_{b}^{c}", @") Tj \ (%", "Müller Łódź Ωχ² Жд"];

    [Theory]
    [MemberData(nameof(UsersText))]
    public void Html_WithUsersText_HasTheSameElementsAsWithPlainText(string text)
    {
        static IEnumerable<string> Tags(string html) => Regex.Matches(html, @"</?\w+").Select(tag => tag.Value);
        var html = new HtmlWriter(PageOf(text)).ToString();

        Assert.Equal(Tags(new HtmlWriter(PageOf("plain")).ToString()), Tags(html));
        Assert.Equal(text, WebUtility.HtmlDecode(Regex.Match(html, "<td><a href=\"[^\"<>]*\">([^<]*)</a>").Groups[1].Value));
    }

    [Theory]
    [MemberData(nameof(UsersText))]
    public void Svg_WithUsersText_IsXmlThatHoldsItUnchanged(string text) =>
        Assert.All(ChartTests.EveryKind(text, 1, 2, 3), chart =>
            Assert.All(new Drawing(chart).Texts.Where(label => !double.TryParse(label, out _)), label => Assert.Equal(text, label)));

    [Fact]
    public void Svg_WithControlCharacters_IsStillXml() =>
        Assert.Contains("a\uFFFDb", new Drawing(ChartTests.EveryKind("a\u0001b", 1, 2)[0]).Texts);

    [Theory]
    [MemberData(nameof(UsersText))]
    public void Pdf_WithUsersText_ReadsBackAsOftenAsTheHtmlShowsIt(string text)
    {
        var html =
            Regex.Replace(new HtmlWriter(PageOf(text)).ToString(), "<head>.*</head>|<nav>.*</nav>|<[^>]*>", "\n", RegexOptions.Singleline);
        using var pdf = PdfDocument.Open(PdfWriter.Write(PageOf(text)));

        // Each page's footer repeats the title.
        var expected = Regex.Count(WebUtility.HtmlDecode(html), Regex.Escape(text)) + pdf.NumberOfPages;
        Assert.Equal(expected, pdf.GetPages().Sum(page => Regex.Count(page.Text, Regex.Escape(text))));
        Assert.Equal(text, pdf.Information.Title);
    }

    [Fact]
    public void Pdf_WithLettersThatTheFontLacks_NamesThem()
    {
        using var pdf = PdfDocument.Open(PdfWriter.Write(PageOf("P中😀")));

        Assert.Contains("P[U+4E2D][U+1F600]", pdf.GetPage(1).Text);
    }

    [Fact]
    public void Pdf_OfEqualPages_HasEqualBytesWithNoDateAndItsOwnFont()
    {
        var first = PdfWriter.Write(PageOf("α"));
        var other = PdfWriter.Write(PageOf("Quite other letters: Жд"));

        Assert.Equal(first, PdfWriter.Write(PageOf("α")));
        Assert.NotEqual(first, other);
        Assert.DoesNotMatch(@"Date[ >(]|uuid:", Encoding.Latin1.GetString(first));
        Assert.Contains("/FontFile2", Encoding.Latin1.GetString(first));
        using var pdf = PdfDocument.Open(first, new ParsingOptions { UseLenientParsing = false });
        Assert.Empty(pdf.GetPages().SelectMany(page => page.GetImages()));
        Assert.NotEmpty(pdf.GetPage(1).Paths);
    }

    [Fact]
    public void Pdf_OfLongAndWideContent_LosesNothingOffThePage()
    {
        var longText = string.Join(' ', Enumerable.Repeat("word", 1500));
        var rows = Enumerable.Range(0, 150)
            .Select(row => Enumerable.Range(0, 14).Select(column => new TextCell($"r{row}c{column}.")).ToList());
        var page = new Page("report.pdf", "Title", "",
        [
            new Section("Section",
            [
                new TextTable("Wide.", [.. Enumerable.Repeat("Heading", 14)], [.. rows]),
                new TextTable("Tall.", ["One", "Two"], [[longText, new string('Z', 400)]]),
                new Paragraph(longText),
                new Figure("Many panels.", [.. Enumerable.Repeat(new XyChart("Time (s)", "y", [new Trace("", [0, 1], [0, 1])]), 12)]),
            ]),
        ]);

        using var pdf = PdfDocument.Open(PdfWriter.Write(page));

        var pages = pdf.GetPages().ToList();
        int Count(string pattern) => pages.Sum(one => Regex.Count(one.Text, pattern));
        Assert.Equal((150 * 14, 3000, 400, 12), (Count(@"r\d+c\d+\."), Count("word"), Count("Z"), Count(@"Time \(s\)")));
        Assert.All(pages.Where(one => one.Text.Contains("c13.")), one => Assert.Contains("Heading", one.Text));
        Assert.DoesNotContain(
            pages.SelectMany(one => one.Letters), letter => letter.EndBaseLine is { X: < 40 or > 555 } or { Y: < 25 or > 800 });
    }

    private static Page PageOf(string text) => new("recordings/x.html", text, text,
    [
        new Section(text,
        [
            new Paragraph(text),
            new BulletList([text]),
            new TextTable(text, [text], [[new TextCell(text, Link: $"recordings/{text}.html")]]),
            new Figure(text, ChartTests.EveryKind(text, 1, 2)[..3]),
        ]),
    ]);
}
