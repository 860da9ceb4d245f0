using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;

namespace Biomech.Cli.Remote;

internal sealed class RenameCommand : ICommand
{
    public Command Create()
    {
        var study = new Argument<string>("STUDY") { Description = "The study's name." };
        var recording = new Argument<string>("RECORDING") { Description = "The recording's id." };
        var id = new Option<string>("--to") { Description = "Its new id.", HelpName = "ID" };
        var participant = new Option<string>("--participant") { Description = "Whose it really is, at the same site.", HelpName = "ID" };
        return new GatewayCommand("rename", "Give a recording another id or participant.") { study, recording, id, participant }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var request = new RenameRecordingRequest
                {
                    Study = parsed.GetRequiredValue(study),
                    Recording = parsed.GetRequiredValue(recording),
                    NewId = parsed.GetValue(id) ?? "",
                    NewParticipant = parsed.GetValue(participant) ?? "",
                };
                var entry = (await gateway.Studies.RenameRecordingAsync(request, cancellationToken: cancellation)).Entry;
                Printing.Lines(parsed.Output, $"{entry.Id}: of participant {entry.Participant}. Correct the site's study file too.");
                return ExitCodes.Done;
            });
    }
}
