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

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    public Command Create()
    {
        var path = RunCommand.StudyArgument();
        var site = new Option<string>("--site") { Description = "Only this site's recordings." };
        var wait = new Option<bool>("--wait") { Description = "Then follow the study's analysis to its end." };
        return new GatewayCommand("upload", "Decode a study's recordings here, and send their signals to a gateway.") { path, site, wait }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var study = StudyFile.ReadPart(parsed.GetRequiredValue(path));
                RunCommand.WarnOfOmissions(study, parsed.Messages);
                foreach (var unlisted in study.UnlistedIds)
                {
                    parsed.Messages.WriteLine(Printing.Plain($"warning: {unlisted} Ignore this if it is uploaded from elsewhere."));
                }

                var onlySite = parsed.GetValue(site);
                var chosen = study.Recordings.Where(recording => onlySite is null || recording.Facts.Participant.Site == onlySite).ToList();
                if (chosen.Count == 0)
                {
                    throw new BadInputException($"The study has no recording at site '{onlySite}'.");
                }

                var accepted = await UploadAsync(gateway, chosen, parsed, cancellation);
                if (accepted == 0)
                {
                    return ExitCodes.UnusableInput;
                }

                var exitCode = ExitCodes.Done;
                if (parsed.GetValue(wait))
                {
                    var runId = await GatewayCommand.Rejoining.ExecuteAsync(
                        async attempt => await NextRunAsync(gateway, study.Name, attempt), cancellation);
                    exitCode = await GatewayCommand.FollowAsync(gateway, runId, parsed, cancellation);
                }

                return accepted < chosen.Count ? ExitCodes.Failed : exitCode;
            });
    }

    private static async Task<int> UploadAsync(
        GatewayConnection gateway, List<RecordingDescription> recordings, ParseResult parsed, CancellationToken cancellation)
    {
        var staging = Directory.CreateTempSubdirectory("biomech-upload-");
        var uploader = new RecordingUploader(gateway, Path.Combine(staging.FullName, "chunks"), Retries);
        var accepted = 0;
        try
        {
            foreach (var recording in recordings)
            {
                try
                {
                    var sent = await uploader.UploadAsync(recording, UploadLedger.FingerprintOf(recording), cancellation)
                        ?? throw new BadInputException("Its files are still being written; upload it when they are complete.");
                    parsed.Output.WriteLine(Printing.Plain($"{recording.Facts.Id}: {(sent.IsNew ? "stored" : "already stored")}"));
                    Printing.Warnings(parsed.Messages, sent.Warnings.Select(warning => $"{recording.Facts.Id}: {warning}"));
                    accepted++;
                }
                catch (Exception error) when (IsFaultOfRecording(error))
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

    private static bool IsFaultOfRecording(Exception error) => error switch
    {
        RpcException refusal => !GatewayConnection.RefusesToken(refusal) && !GatewayConnection.IsTransient(refusal),
        _ => error is BadInputException,
    };

    private static async Task<string> NextRunAsync(GatewayConnection gateway, string study, CancellationToken cancellation)
    {
        while (true)
        {
            var studies = await gateway.Studies.ListStudiesAsync(new ListStudiesRequest(), cancellationToken: cancellation);
            if (studies.Studies.Single(summary => summary.Name == study) is { AwaitsRun: false, LatestRun: { } run })
            {
                return run.Id;
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }
}
