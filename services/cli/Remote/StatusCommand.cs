using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Cli.Remote;

internal sealed class StatusCommand : ICommand
{
    public Command Create()
    {
        var study = new Argument<string?>("STUDY")
        {
            Description = "List this study's runs. Without it, list the studies.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var recordings = new Option<bool>("--recordings") { Description = "List the study's recordings instead." };
        var run = new Option<string>("--run")
        {
            Description = "Follow this run to its end, and list its warnings and failed steps.",
            HelpName = "RUN",
        };
        return new GatewayCommand("status", "Show a gateway's studies, runs, recordings and failed steps.") { study, recordings, run }
            .Does(async (gateway, parsed, cancellation) =>
            {
                if (parsed.GetValue(run) is { } runId)
                {
                    return await GatewayCommand.FollowAsync(gateway, runId, parsed, cancellation);
                }

                var listing = (parsed.GetValue(study), parsed.GetValue(recordings)) switch
                {
                    (null, false) => StudiesAsync(gateway, parsed.Output, cancellation),
                    (null, true) => throw new BadInputException("Name the study whose recordings to list."),
                    (var name, false) => RunsAsync(gateway, name, parsed.Output, cancellation),
                    (var name, true) => RecordingsAsync(gateway, name, parsed.Output, cancellation),
                };
                await listing;
                return ExitCodes.Done;
            });
    }

    private static string State(Run? run) =>
        run is null ? "" : $"{SettingNames.Of(run.Status)}: {ProgressDisplay.Summary(run.Progress)}{run.Error}";

    private static async Task StudiesAsync(GatewayConnection gateway, TextWriter output, CancellationToken cancellation) => Printing.Table(
        output,
        ["study", "sites", "latest run", "state", "changes since"],
        from study in (await gateway.Studies.ListStudiesAsync(new ListStudiesRequest(), cancellationToken: cancellation)).Studies
        let sites = string.Join(", ", study.Sites)
        select new object?[] { study.Name, sites, study.LatestRun?.Id, State(study.LatestRun), study.AwaitsRun ? "yes" : "no" });

    private static async Task RunsAsync(GatewayConnection gateway, string study, TextWriter output, CancellationToken cancellation) =>
        Printing.Table(
            output,
            ["run", "started", "state", "why"],
            from run in (await gateway.Runs.ListRunsAsync(new ListRunsRequest { Study = study }, cancellationToken: cancellation)).Runs
            select new object?[] { run.Id, Printing.When(run.CreatedAt), State(run), run.Reason });

    private static async Task RecordingsAsync(GatewayConnection gateway, string study, TextWriter output, CancellationToken cancellation)
    {
        var entries = await gateway.RecordingsAsync(study, cancellation);
        Printing.Table(
            output,
            ["recording", "site", "participant", "stored", "by", "edits", "left out"],
            from entry in entries
            let stored = Printing.When(entry.StoredAt)
            let leftOut = entry.Withdrawal?.Description
            select new object?[] { entry.Id, entry.Site, entry.Participant, stored, entry.UploadedBy, entry.Edits.Count, leftOut });
    }
}
