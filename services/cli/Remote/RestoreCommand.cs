using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;

namespace Biomech.Cli.Remote;

internal sealed class RestoreCommand : ICommand
{
    public Command Create()
    {
        var study = new Argument<string>("STUDY") { Description = "The study's name." };
        var recording = new Argument<string>("RECORDING") { Description = "The recording's id." };
        return new GatewayCommand("restore", "Take a withdrawn recording into the study again.") { study, recording }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var request = new RestoreRecordingRequest
                {
                    Study = parsed.GetRequiredValue(study),
                    Recording = parsed.GetRequiredValue(recording),
                };
                var entry = (await gateway.Studies.RestoreRecordingAsync(request, cancellationToken: cancellation)).Entry;
                Printing.Lines(parsed.Output, $"{entry.Id}: restored");
                return ExitCodes.Done;
            });
    }
}
