using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

/// <summary>Leads from a page to its inputs. It names no run, since every run with the same inputs shares the page.</summary>
internal static class Provenance
{
    public static Section Of(IEnumerable<Upstream> steps, IReadOnlyList<Recording> recordings)
    {
        static string VersionOf(Upstream step) => $"{StepCatalog.All.FirstOrDefault(known => known.Id == step.Step)?.Version}";
        TextTable[] tables =
        [
            Edits(recordings),
            new("Other recordings that these numbers rest on. Their own pages give their files and edits.",
                ["Recording", "Named under", "Other recording"],
                [
                    .. from recording in recordings
                       from reference in RecordingReference.All
                       from id in reference.IdsIn(recording)
                       select new TextCell[] { recording.Id, reference.Key, id },
                ]),
            new("The files that the signals were decoded from, in the order of the study's description.",
                ["Recording", "Format", "SHA-256"],
                [
                    .. from recording in recordings
                       from file in recording.Files
                       select new TextCell[] { recording.Id, file.Format, file.Sha256 },
                ]),
            new("The steps that this page's numbers come from.",
                ["Step", "Version", "Key"],
                [.. steps.Select(step => new TextCell[] { step.Step, VersionOf(step), step.Key })]),
        ];
        var explanation = new Paragraph(
            "A step's key is the SHA-256 of all that it read: samples, settings and the results of earlier steps. run.json names the "
            + "run, lists every step under its key, and holds each recording's settings in full.");
        var links = new Links(PagePaths.LinkToResult("run.json"), PagePaths.LinkToResult("outcomes.csv"));
        return new Section("Provenance", [explanation, links, .. tables.Where(table => table.Rows.Count > 0)])
        {
            Folded = tables[0].Rows.Count == 0,
        };
    }

    public static TextTable Edits(IEnumerable<Recording> recordings) => new(
        "Analysts' edits, which every number here includes.",
        ["Recording", "Edit", "By", "On (UTC)"],
        [
            .. from recording in recordings
               from edit in recording.Edits
               let madeAt = $"{edit.MadeAt?.ToDateTime():yyyy-MM-dd HH:mm}"
               select new TextCell[] { PagePaths.LinkTo(recording), edit.Description, edit.Author, madeAt },
        ]);
}
