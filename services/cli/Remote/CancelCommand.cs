using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts.V1;

namespace Biomech.Cli.Remote;

internal sealed class CancelCommand : ICommand
{
    public Command Create()
    {
        var runId = new Argument<string>("RUN");
        return new GatewayCommand("cancel", "Stop a run. Later runs leave out the settings that it brought.") { runId }
            .Does(async (gateway, parsed, cancellation) =>
            {
                await gateway.Runs.CancelRunAsync(
                    new CancelRunRequest { RunId = parsed.GetRequiredValue(runId) }, cancellationToken: cancellation);
                parsed.Messages.WriteLine("The run was cancelled.");
                return ExitCodes.Done;
            });
    }
}
