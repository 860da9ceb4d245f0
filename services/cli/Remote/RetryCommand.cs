using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts.V1;

namespace Biomech.Cli.Remote;

internal sealed class RetryCommand : ICommand
{
    public Command Create()
    {
        var runId = new Argument<string>("RUN");
        var noWait = ReprocessCommand.NoWaitOption();
        return new GatewayCommand("retry", "Start a new run of a run's study, which computes the steps that failed.") { runId, noWait }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var request = new RetryRunRequest { RunId = parsed.GetRequiredValue(runId) };
                var run = (await gateway.Runs.RetryRunAsync(request, cancellationToken: cancellation)).Run;
                parsed.Output.WriteLine(run.Id);
                return parsed.GetValue(noWait) ? ExitCodes.Done : await GatewayCommand.FollowAsync(gateway, run.Id, parsed, cancellation);
            });
    }
}
