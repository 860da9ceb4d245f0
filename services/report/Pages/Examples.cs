using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections;

namespace Biomech.Report.Pages;

/// <summary>One figure of each analysis, from the first recording's or participant's page that has it.</summary>
internal static class Examples
{
    public static async Task<List<Section>> OfAsync(StepContext study, CancellationToken cancellation)
    {
        var shown = new HashSet<(StepScope, string)>();
        var examples = new List<Section>();
        foreach (var (page, steps, link, input) in Pages(study.Input))
        {
            var titles = (await study.FindOutputAsync(steps, page, cancellation))?.DetailsAs<ReportPage>().HighlightedSections ?? [];
            var wanted = titles.Where(title => shown.Add((page.Scope, title))).ToList();
            if (wanted.Count == 0)
            {
                continue;
            }

            var sections = await SectionCatalog.BuildAsync(study with { Input = input }, page.Scope, cancellation);
            examples.AddRange(
                from section in sections.Select(built => built.Section)
                where wanted.Contains(section.Title)
                from figure in section.Figures.Where(figure => figure.IsHighlight).Take(1)
                select new Section($"{section.Title} ({link.Text})", [figure, new Links(link with { Text = $"More of {link.Text}" })]));
        }

        return examples;
    }

    private static IEnumerable<(StepDefinition Page, IReadOnlyList<Upstream> Steps, TextCell Link, StepInput Input)> Pages(StepInput study)
    {
        foreach (var input in study.Recordings)
        {
            yield return (ReportSteps.RecordingPage, input.Upstream, PagePaths.LinkTo(input.Recording), new() { Recordings = { input } });
        }

        var recordings = study.Recordings.ToLookup(input => PagePaths.Of(input.Recording.Participant));
        foreach (var person in study.Participants)
        {
            var input = new StepInput { Participants = { person }, Recordings = { recordings[PagePaths.Of(person.Participant)] } };
            yield return (ReportSteps.ParticipantPage, person.Upstream, PagePaths.LinkTo(person.Participant), input);
        }
    }
}
