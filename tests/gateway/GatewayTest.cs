using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Grpc.Core;

namespace Biomech.Gateway.Tests;

/// <summary>Gives each test a gateway of its own, with every service embedded.</summary>
public abstract class GatewayTest : IAsyncLifetime
{
    private protected const string Study = SmallStudy.Name;

    private protected static readonly string North = SmallStudy.IdOf("north", 0);
    private protected static readonly string South = SmallStudy.IdOf("south", 0);

    private protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private protected EmbeddedGateway Gateway { get; private set; }

    private protected virtual string[] Settings => [];

    public virtual async ValueTask InitializeAsync() => Gateway = await EmbeddedGateway.StartAsync(Settings);

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Gateway.DisposeAsync();
    }

    /// <summary>Returns the message that the call was refused with.</summary>
    private protected static async Task<string> RefusedAsync(StatusCode code, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(call);
        Assert.Equal(code, refusal.StatusCode);
        return refusal.Status.Detail;
    }

    /// <summary>One recording from each of two sites, whose participants are both called P01.</summary>
    private protected Task<Run> AnalyseTwoSitesAsync() =>
        Gateway.AnalyseAsync(SmallStudy.Write(Gateway.Folder.PathOf("study"), 1, "north", "south"));

    /// <param name="recordings">As <see cref="TinyStudy.Write"/> takes them.</param>
    private protected Task<Command> UploadTinyAsync(string site, string[] recordings, string more = "") => Command.RunAsync(
        ["upload", TinyStudy.Write(Gateway.Folder.PathOf($"{Guid.NewGuid():N}"), site, recordings, more), .. Gateway.Options()]);

    private protected async Task<Results> SettledResultsAsync() => await DownloadAsync((await Gateway.SettledAsync(Study)).Id);

    private protected Task<Command> RunAsync(params string[] arguments) => Command.RunAsync([.. arguments, .. Gateway.Options()]);

    private protected Task<Command> SucceedAsync(params string[] arguments) => Command.SucceedAsync([.. arguments, .. Gateway.Options()]);

    private protected async Task<Results> DownloadAsync(string runId, string token = null)
    {
        var folder = Gateway.Folder.PathOf($"downloads/{Guid.NewGuid():N}");
        await Command.SucceedAsync(["download", Study, "--run", runId, "--out", folder, .. Gateway.Options(token)]);
        return new Results(folder);
    }

    /// <summary>Makes the store look as if a release with another version of the step had made the run.</summary>
    /// <param name="reword">Changes an input to how that release would have worded it.</param>
    private protected async Task PretendVersionAsync(Run run, StepDefinition step, int version, Action<StepInput> reword)
    {
        var store = Gateway.Store;
        var steps = await store.LoadMessageAsync<RunSteps>(run.Steps, Cancellation);
        foreach (var result in await Stored.Results.ListAsync(store, step.Id, Cancellation).ToListAsync(Cancellation))
        {
            var input = await store.LoadMessageAsync<StepInput>(result.Input, Cancellation);
            await store.DeleteAsync(Stored.Results.Name, result.Key, Cancellation);
            input.Version = version;
            reword(input);

            var state = steps.Steps.Single(state => state.Key == result.Key);
            (state.Version, state.Key, result.Key) = (version, input.ContentHash(), input.ContentHash());
            await Stored.Results.InsertAsync(store, result.Key, result, Cancellation);
        }

        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, Cancellation);
        plan.Versions[step.Id] = version;
        (run.Plan, run.Steps) = (await store.SaveMessageAsync(plan, Cancellation), await store.SaveMessageAsync(steps, Cancellation));
        await Stored.Runs.UpdateAsync(store, run.Id, _ => run, Cancellation);
        await Gateway.CloseAsync();
        await Gateway.OpenAsync(Gateway.DataPath);
    }
}
