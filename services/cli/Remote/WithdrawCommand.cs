using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;

namespace Biomech.Cli.Remote;

internal sealed class WithdrawCommand : ICommand
{
    public Command Create()
    {
        var study = new Argument<string>("STUDY") { Description = "The study's name." };
        var recording = new Argument<string>("RECORDING") { Description = "The recording's id." };
        var reason = new Option<string>("--reason") { Required = true, Description = "Why, for whoever reads the study later." };
        return new GatewayCommand("withdraw", "Leave a recording out of later runs. Its data stays.") { study, recording, reason }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var request = new WithdrawRecordingRequest
                {
                    Study = parsed.GetRequiredValue(study),
                    Recording = parsed.GetRequiredValue(recording),
                    Reason = parsed.GetRequiredValue(reason),
                };
                var entry = (await gateway.Studies.WithdrawRecordingAsync(request, cancellationToken: cancellation)).Entry;
                Printing.Lines(parsed.Output, $"{entry.Id}: {entry.Withdrawal.Description}");
                return ExitCodes.Done;
            });
    }
}
