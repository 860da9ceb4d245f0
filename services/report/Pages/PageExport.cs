using System.Text;
using System.Text.RegularExpressions;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Html;
using Biomech.Report.Pdf;

namespace Biomech.Report.Pages;

/// <summary>Builds a page step's pages again from its stored input, as the files that a run does not write.</summary>
internal static partial class PageExport
{
    private const int WordsInAName = 5;

    [GeneratedRegex("[a-z0-9]{1,20}")]
    private static partial Regex Word { get; }

    /// <summary>A PDF for each page, or a folder with its figures under the numbers that they have on the page.</summary>
    public static async Task<IEnumerable<(string Path, byte[] Content)>> FilesAsync(
        StepContext context, bool asFigures, CancellationToken cancellation)
    {
        var pages = (await PageStep.All.Single(step => step.Definition.Id == context.Input.Step).BuildAsync(context, cancellation)).Pages;
        return asFigures ? pages.SelectMany(FiguresOf) : pages.Select(page => ($"{NameOf(page)}.pdf", PdfWriter.Write(page)));
    }

    private static string NameOf(Page page) => page.Path[..^".html".Length];

    private static IEnumerable<(string, byte[])> FiguresOf(Page page) =>
        page.Sections.SelectMany(section => section.Figures).Select((figure, index) =>
        {
            var words = Word.Matches(figure.Caption.ToLowerInvariant()).Take(WordsInAName).Select(word => word.Value);
            var name = string.Join('-', ["figure", $"{index + 1:00}", .. words]);
            return ($"{NameOf(page)}/{name}.svg", Encoding.UTF8.GetBytes(FigureSvg.Draw(figure)));
        });
}
