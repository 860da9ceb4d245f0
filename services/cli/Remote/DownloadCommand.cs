using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Local;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Grpc.Core;

namespace Biomech.Cli.Remote;

internal sealed class DownloadCommand : ICommand
{
    public Command Create()
    {
        var study = new Argument<string>("STUDY") { Description = "The study's name." };
        var run = new Option<string>("--run") { Description = "By default, the study's newest finished run.", HelpName = "RUN" };
        var target = new Option<string>("--out") { Description = "Where the results go.", HelpName = "DIR", Required = true };
        var series = RunCommand.SeriesOption();
        const string purpose = "Fetch a run's tables and report, as 'biomech run' would write them.";
        return new GatewayCommand("download", purpose) { study, run, target, series }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var runId = await ChooseRunAsync(gateway, parsed.GetRequiredValue(study), parsed.GetValue(run), cancellation);
                using var folder = new OutputFolder(parsed.GetRequiredValue(target));
                using var call = gateway.Runs.DownloadRun(
                    new() { RunId = runId, WithSeries = parsed.GetValue(series) }, cancellationToken: cancellation);
                await SaveAsync(call.ResponseStream, folder, cancellation);
                parsed.Messages.WriteLine($"Downloaded run {runId}.");
                parsed.Output.WriteLine(
                    File.Exists(folder.ReportPath) ? folder.ReportPath : Path.GetFullPath(parsed.GetRequiredValue(target)));
                return ExitCodes.Done;
            });
    }

    private static async Task<string> ChooseRunAsync(GatewayConnection gateway, string study, string? runId, CancellationToken cancellation)
    {
        var runs = (await gateway.Runs.ListRunsAsync(new ListRunsRequest { Study = study }, cancellationToken: cancellation)).Runs;
        return runs.FirstOrDefault(run => run.Status == RunStatus.Finished && (runId is null || run.Id == runId))?.Id
            ?? throw new BadInputException(
                $"Study '{study}' has no finished run{(runId is null ? " yet" : $" {runId}")}; see 'biomech status'.");
    }

    private static async Task SaveAsync(IAsyncStreamReader<DownloadRunResponse> parts, OutputFolder folder, CancellationToken cancellation)
    {
        var hasPart = await parts.MoveNext(cancellation);
        while (hasPart)
        {
            var path = parts.Current.Path;
            await folder.WriteAsync(path, async file =>
            {
                while (hasPart && parts.Current.Path == path)
                {
                    await file.WriteAsync(parts.Current.Content.Memory, cancellation);
                    hasPart = await parts.MoveNext(cancellation);
                }
            });
        }

        folder.Commit();
    }
}
