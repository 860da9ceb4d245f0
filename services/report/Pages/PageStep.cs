using System.Text;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Documents;
using Biomech.Report.Html;
using Biomech.Report.Pdf;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Report.Pages;

/// <param name="Summary">What the run also writes as a PDF.</param>
internal sealed record PageSet(IReadOnlyList<Page> Pages, Page? Summary = null);

/// <summary>A step that writes pages. They depend on its input alone, so they can be built again later, in another format.</summary>
internal abstract class PageStep : IStep
{
    public static IReadOnlyList<PageStep> All { get; } = [new RecordingPageStep(), new ParticipantPageStep(), new StudyPageStep()];

    public abstract StepDefinition Definition { get; }

    public abstract Task<PageSet> BuildAsync(StepContext context, CancellationToken cancellation);

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (pages, summary) = await BuildAsync(context, cancellation);
        var highlighted = pages[0].Sections.Where(section => section.Figures.Any(figure => figure.IsHighlight));
        var details = new ReportPage { HighlightedSections = { highlighted.Select(section => section.Title) } };
        var output = new StepOutput { Details = Any.Pack(details) };
        async Task SaveAsync(string path, byte[] content) => output.Files.Add(
            new OutputFile { Path = $"{PagePaths.Folder}/{path}", Content = await context.Store.SaveBytesAsync(content, cancellation) });

        foreach (var page in pages)
        {
            await SaveAsync(page.Path, Encoding.UTF8.GetBytes(new HtmlWriter(page).ToString()));
        }

        if (summary is not null)
        {
            await SaveAsync(summary.Path, PdfWriter.Write(summary));
        }

        return output;
    }
}
