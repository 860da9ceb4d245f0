using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;
using Biomech.Gateway;
using Grpc.Core;
using Polly;

namespace Biomech.Cli.Remote;

/// <summary>A command that talks to a gateway. The token is never an argument, which other users of the machine could see.</summary>
internal sealed class GatewayCommand : Command
{
    /// <summary>Outlasts a gateway's restart, for about two minutes, while waiting for a run.</summary>
    public static readonly ResiliencePipeline Rejoining = new ResiliencePipelineBuilder().AddRetry(new()
    {
        ShouldHandle = new PredicateBuilder()
            .Handle<RpcException>(error => error.StatusCode is StatusCode.Unavailable or StatusCode.Internal),
        MaxRetryAttempts = 60,
        Delay = TimeSpan.FromSeconds(2),
    }).Build();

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
        async ValueTask<Run> WatchAsync(ProgressDisplay progress, CancellationToken attempt)
        {
            using var watch = gateway.Runs.WatchRun(new WatchRunRequest { RunId = runId }, cancellationToken: attempt);
            return await progress.FollowAsync(watch.ResponseStream.ReadAllAsync(attempt).Select(update => update.Run));
        }

        // A gateway that is not there at all is reported at once.
        await gateway.Runs.GetRunAsync(new GetRunRequest { RunId = runId }, cancellationToken: cancellation);
        var run = await ProgressDisplay.ShowAsync(
            parsed.Messages, async progress => await Rejoining.ExecuteAsync(attempt => WatchAsync(progress, attempt), cancellation));
        var steps = await Rejoining.ExecuteAsync(async attempt => await StepsAsync(gateway, runId, attempt), cancellation);
        return RunSummary.Print(parsed.Messages, run, steps);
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
            try
            {
                return await action(gateway, parsed, cancellation);
            }
            catch (RpcException)
            {
                // A call that a proxy cuts off looks just like one that the user interrupts.
                cancellation.ThrowIfCancellationRequested();
                throw;
            }
        });
        return this;
    }
}
