using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Formats.Export;
using Biomech.Gateway;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Pages;

namespace Biomech.Cli.Commands;

internal sealed class ReportCommand : ICommand
{
    public Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The --out folder of 'run', 'demo' or 'serve'." };
        var recordings = new Option<string[]>("--recording") { Description = "This recording's page. May be repeated.", HelpName = "ID" };
        var people =
            new Option<string[]>("--participant") { Description = "This participant's page. May be repeated.", HelpName = "[SITE/]ID" };
        var all = new Option<bool>("--all") { Description = "Every page. By default, the pages of the study as a whole." };
        var figures = new Option<bool>("--figures") { Description = "Write the pages' figures as SVG files, in place of PDFs." };
        var runId = new Option<string>("--run") { Description = "By default, the newest finished run.", HelpName = "ID" };
        var target = new Option<string>("--out") { Description = "Where the files go. By default, DIR/export/RUN.", HelpName = "FOLDER" };
        var command = new Command("report", "Write pages of a finished run's report as PDF, or their figures as SVG files.")
        {
            folder, recordings, people, all, figures, runId, target,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var store = StoreOption.Open(parsed.GetRequiredValue(folder));
            var gateway = new LocalGateway(store);
            var run = await FindRunAsync(gateway, parsed.GetValue(runId), parsed.GetRequiredValue(folder), cancellation);
            var steps = await gateway.StepsAsync(run, cancellation);
            var pages = steps.Where(step => step.Service == ServiceNames.Report).ToList();
            List<StepState> named =
            [
                .. (parsed.GetValue(recordings) ?? []).Select(id => Find(pages, ReportSteps.RecordingPage, id, page => [page.Recording])),
                .. (parsed.GetValue(people) ?? []).Select(id =>
                    Find(pages, ReportSteps.ParticipantPage, id, page => [$"{page.Site}/{page.Participant}", page.Participant])),
            ];
            var chosen = named switch
            {
                _ when parsed.GetValue(all) => pages,
                [] => pages.FindAll(page => page.Step == ReportSteps.StudyPage.Id),
                _ => named,
            };

            // A run removes only its own stale files, so each run's exports are kept apart.
            var root = parsed.GetValue(target) ?? Path.Combine(parsed.GetRequiredValue(folder), "export", run.Id);
            var exitCode = ExitCodes.Done;
            foreach (var page in chosen.Distinct())
            {
                if (await Stored.Results.FindAsync(store, page.Key, cancellation) is not { } result)
                {
                    parsed.Messages.WriteLine($"error: the run has no page of {page.Recording}{page.Participant} to export. {page.Error}");
                    exitCode = ExitCodes.Failed;
                    continue;
                }

                var context = new StepContext(await store.LoadMessageAsync<StepInput>(result.Input, cancellation), store, Threads: 1);
                foreach (var (path, content) in await PageExport.FilesAsync(context, parsed.GetValue(figures), cancellation))
                {
                    parsed.Output.WriteLine(Write(Path.GetFullPath(Path.Combine(root, path)), content));
                }
            }

            return exitCode;
        });
        return command;
    }

    private static async Task<Run> FindRunAsync(LocalGateway gateway, string? id, string folder, CancellationToken cancellation)
    {
        var finished = await gateway.FinishedRunsAsync(study: null, cancellation);
        if (id is null)
        {
            return finished.FirstOrDefault()
                ?? throw new BadInputException($"{folder}: no run has finished here; start one with 'biomech run'.");
        }

        return finished.Find(run => run.Id == id)
            ?? throw new BadInputException($"{folder}: there is no finished run '{id}'; run.json names the newest.");
    }

    /// <param name="namesOf">The full name first.</param>
    private static StepState Find(List<StepState> steps, StepDefinition kind, string name, Func<StepState, string[]> namesOf)
    {
        var pages = steps.FindAll(step => step.Step == kind.Id);
        return pages.FindAll(page => namesOf(page).Contains(name)) switch
        {
            [var only] => only,
            [] => throw new BadInputException(
                $"The run has no {kind.Name} '{name}'; the nearest is '{Spelling.Nearest(name, pages.SelectMany(namesOf))}'."),
            var several => throw new BadInputException(
                $"Several sites have a {kind.Name} '{name}'; name one of {string.Join(", ", several.Select(page => namesOf(page)[0]))}."),
        };
    }

    private static string Write(string path, byte[] content)
    {
        try
        {
            using var file = OutputPaths.Create(path);
            file.Write(content);
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: it cannot be written; close it, or choose another --out. ({error.Message})");
        }
    }
}
