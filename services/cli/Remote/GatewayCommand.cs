using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;
using Biomech.Gateway;
using Grpc.Core;

namespace Biomech.Cli.Remote;

/// <summary>A command that talks to a gateway. The token is never an argument, which other users of the machine could see.</summary>
internal sealed class GatewayCommand : Command
{
    private readonly Option<string> _address = new("--gateway")
    {
        Description = $"The gateway's gRPC address. By default BIOMECH_GATEWAY, else {GatewayService.DefaultGrpcUrl}.",
        HelpName = "URL",
    };

    private readonly Option<string> _tokenFile =
        new("--token-file") { Description = "Holds the token. By default it is BIOMECH_TOKEN.", HelpName = "FILE" };
    private readonly Option<bool> _plaintext =
        new("--allow-plaintext") { Description = "Allow http to another machine, inside a private network." };

    public GatewayCommand(string name, string description)
        : base(name, description)
    {
        Add(_address);
        Add(_tokenFile);
        Add(_plaintext);
    }

    /// <summary>Shows a run's progress to its end, prints its warnings and failures, and returns its exit code.</summary>
    public static async Task<int> FollowAsync(GatewayConnection gateway, string runId, ParseResult parsed, CancellationToken cancellation)
    {
        using var watch = gateway.Runs.WatchRun(new WatchRunRequest { RunId = runId }, cancellationToken: cancellation);
        var updates = watch.ResponseStream.ReadAllAsync(cancellation).Select(update => update.Run);
        var run = await ProgressDisplay.ShowAsync(parsed.Messages, progress => progress.FollowAsync(updates));
        return RunSummary.Print(parsed.Messages, run, await StepsAsync(gateway, runId, cancellation));
    }

    public static async Task<List<StepState>> StepsAsync(GatewayConnection gateway, string runId, CancellationToken cancellation)
    {
        using var steps = gateway.Runs.ListSteps(new ListStepsRequest { RunId = runId }, cancellationToken: cancellation);
        return await steps.ResponseStream.ReadAllAsync(cancellation).Select(found => found.Step).ToListAsync(cancellation);
    }

    public bool NamesGateway(ParseResult parsed) => parsed.GetValue(_address) is not null;

    public AgentOptions Settings(ParseResult parsed) => new()
    {
        Gateway = parsed.GetValue(_address) ?? Environment.GetEnvironmentVariable("BIOMECH_GATEWAY") ?? GatewayService.DefaultGrpcUrl,
        Token = Environment.GetEnvironmentVariable("BIOMECH_TOKEN"),
        TokenFile = parsed.GetValue(_tokenFile),
        AllowPlaintext = parsed.GetValue(_plaintext),
    };

    public GatewayCommand Does(Func<GatewayConnection, ParseResult, CancellationToken, Task<int>> action)
    {
        SetAction(async (parsed, cancellation) =>
        {
            using var gateway = Settings(parsed).Connect();
            return await action(gateway, parsed, cancellation);
        });
        return this;
    }
}
