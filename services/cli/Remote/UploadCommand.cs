using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Grpc.Core;

namespace Biomech.Cli.Remote;

internal sealed class UploadCommand : ICommand
{
    private const int Retries = 5;

    public Command Create()
    {
        var path = RunCommand.StudyArgument();
        var site = new Option<string>("--site") { Description = "Only this site's recordings." };
        var wait = new Option<bool>("--wait") { Description = "Then follow the study's analysis to its end." };
        return new GatewayCommand("upload", "Decode a study's recordings here, and send their signals to a gateway.") { path, site, wait }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var study = StudyFile.Read(parsed.GetRequiredValue(path));
                var chosen = study.Recordings.Where(recording => parsed.GetValue(site) is not { } only
                    || recording.Facts.Participant.Site == only).ToList();
                var accepted = chosen.Count > 0
                    ? await UploadAsync(gateway, chosen, parsed, cancellation)
                    : throw new BadInputException($"The study has no recording at site '{parsed.GetValue(site)}'.");
                var analysis = accepted > 0 && parsed.GetValue(wait)
                    ? await GatewayCommand.FollowAsync(gateway, await NextRunAsync(gateway, study.Name, cancellation), parsed, cancellation)
                    : ExitCodes.Done;
                return accepted == 0 ? ExitCodes.UnusableInput : accepted < chosen.Count ? ExitCodes.Failed : analysis;
            });
    }

    private static async Task<int> UploadAsync(
        GatewayConnection gateway, List<RecordingDescription> recordings, ParseResult parsed, CancellationToken cancellation)
    {
        var staging = Directory.CreateTempSubdirectory("biomech-upload-");
        var (uploader, accepted) = (new RecordingUploader(gateway, Path.Combine(staging.FullName, "chunks"), Retries), 0);
        try
        {
            foreach (var recording in recordings)
            {
                try
                {
                    var sent = await uploader.UploadAsync(recording, UploadLedger.FingerprintOf(recording), cancellation)
                        ?? throw new BadInputException("Its files are still being written; upload it when they are complete.");
                    parsed.Output.WriteLine(Printing.Plain($"{recording.Facts.Id}: {(sent.IsNew ? "stored" : "already stored")}"));
                    accepted++;
                }
                catch (Exception error) when (error is BadInputException
                    || (error is RpcException refusal && !GatewayConnection.RefusesToken(refusal) && !GatewayConnection.IsPassing(refusal)))
                {
                    parsed.Messages.WriteLine(Printing.Plain($"rejected: {recording.Facts.Id}: {GatewayConnection.Explain(error)}"));
                }
            }
        }
        finally
        {
            staging.Delete(recursive: true);
        }

        return accepted;
    }

    private static async Task<string> NextRunAsync(GatewayConnection gateway, string study, CancellationToken cancellation)
    {
        while (true)
        {
            var studies = await gateway.Studies.ListStudiesAsync(new ListStudiesRequest(), cancellationToken: cancellation);
            if (studies.Studies.Single(summary => summary.Name == study) is { AwaitsRun: false, LatestRun: { } run })
            {
                return run.Id;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
        }
    }
}
