using System.Text;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Documents;
using Biomech.Report.Html;
using Biomech.Report.Sections;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Report.Pages;

/// <summary>What the pages of all three scopes are made with.</summary>
internal static class PageParts
{
    private static readonly ISection[] AllSections =
    [
        .. typeof(ISection).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ISection)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal)
            .Select(Activator.CreateInstance).OfType<ISection>()
            .OrderBy(section => section.Order),
    ];

    public static string PathOf(Recording recording) => $"{OutputPaths.RecordingFolder(recording.Id)}.html";

    public static string PathOf(Participant participant) => $"{OutputPaths.ParticipantFolder(participant.Site, participant.Id)}.html";

    public static async Task<List<Section>> AnalysesAsync(StepContext context, StepScope scope, CancellationToken cancellation)
    {
        var sections = new List<Section>();
        foreach (var section in AllSections.Where(section => section.Scope == scope))
        {
            if (await section.BuildAsync(context, cancellation) is { Blocks.Count: > 0 } built)
            {
                sections.Add(built);
            }
        }

        return sections;
    }

    /// <summary>Stores a page, and its highlights apart for the front page.</summary>
    public static async Task<StepOutput> SaveAsync(Page page, IChunkStore store, CancellationToken cancellation)
    {
        Task<BlobRef> SaveText(string text) => store.SaveBytesAsync(Encoding.UTF8.GetBytes(text), cancellation);
        static IEnumerable<Figure> FiguresIn(Block block) => block is Section section ? section.Blocks.SelectMany(FiguresIn) : block is Figure figure ? [figure] : [];

        var (html, summary) = (new HtmlWriter(page), new ReportPage());
        foreach (var section in page.Sections)
        {
            if (FiguresIn(section).FirstOrDefault(figure => figure is { IsHighlight: true, Panels.Count: > 0 }) is { } highlight)
            {
                summary.Highlights.Add(new ReportHighlight { Section = section.Title, Html = await SaveText(html.HtmlOf(highlight)) });
            }
        }

        var file = new OutputFile { Path = $"report/{page.Path}", Content = await SaveText(html.ToString()) };
        return new StepOutput { Files = { file }, Details = Any.Pack(summary) };
    }
}
