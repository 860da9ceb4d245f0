using System.Text;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Tests;

public sealed class MaintenanceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private string Out => _folder.PathOf("out");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Prune_OldRuns_LeavesWhatAFreshRunWouldStoreAndNothingToRecompute()
    {
        var study = SmallStudy.Write(_folder.PathOf("study"), 2, "north");
        await Command.SucceedAsync("run", study, "--out", Out, "--set", "emg-processing.envelope.low_pass_hz=3");
        await Command.SucceedAsync("run", study, "--out", Out, "--series");
        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("fresh"));
        var envelopes = new Results(Out).Text($"recordings/{SmallStudy.IdOf("north", 0)}/envelopes.csv");

        Assert.StartsWith("Removed 0 run(s) and 0 chunk(s)", (await Command.SucceedAsync("prune", "--store", Out)).Output);
        Assert.StartsWith("Removed 1 run(s)", (await Command.SucceedAsync("prune", "--store", Out, "--keep", "1")).Output);

        Assert.Equal((await ChunksAsync(_folder.PathOf("fresh"))).Count, (await ChunksAsync(Out)).Count);
        await Command.SucceedAsync("verify", "--store", Out);
        await Command.SucceedAsync("run", study, "--out", Out, "--series");
        Assert.All(new Results(Out).Steps, step => Assert.Equal("reused", step.Status));
        Assert.Equal(envelopes, new Results(Out).Text($"recordings/{SmallStudy.IdOf("north", 0)}/envelopes.csv"));
    }

    [Fact]
    public async Task Erase_AParticipant_LeavesNoTraceOfThemAndKeepsTheOthersResults()
    {
        var both = SmallStudy.Write(_folder.PathOf("both"), 2, "north", "south");
        var rest = SmallStudy.Write(_folder.PathOf("rest"), 2, "north");
        await Command.SucceedAsync("run", both, "--out", Out, "--series");
        await Command.SucceedAsync("run", rest, "--out", _folder.PathOf("never"));
        string[] erase = ["erase", SmallStudy.Name, "--site", "south", "--participant", "P01", "--store", Out];
        var before = await ChunksAsync(Out);

        Assert.Contains("south-P01-left, south-P01-right", (await Command.SucceedAsync(erase)).Output);
        Assert.Equal(before, await ChunksAsync(Out));
        await Command.SucceedAsync([.. erase, "--yes"]);

        // Only the rewritten plan and list of steps are not what a study without them would hold.
        Assert.Equal(2, (await ChunksAsync(Out)).Except(await ChunksAsync(_folder.PathOf("never"))).Count());
        var left = Directory.GetFiles(Out, "*", SearchOption.AllDirectories).Select(file => file + File.ReadAllText(file, Encoding.Latin1));
        Assert.DoesNotContain("south-P01", string.Concat(left), StringComparison.OrdinalIgnoreCase);
        await Command.SucceedAsync("verify", "--store", Out);
        Assert.Contains("was erased", (await Command.RunAsync("run", both, "--out", Out)).Messages);
        await Command.SucceedAsync("run", rest, "--out", Out);
        Assert.All(new Results(Out).Steps.Where(step => step.Recording is not null), step => Assert.Equal("reused", step.Status));
        Assert.Equal(new Results(_folder.PathOf("never")).Text("outcomes.csv"), new Results(Out).Text("outcomes.csv"));
    }

    [Fact]
    public async Task Verify_DamagedAndMissingChunks_NamesEachAndPruneRemovesNothing()
    {
        await Command.SucceedAsync("run", SmallStudy.Write(_folder.PathOf("study"), 1, "north"), "--out", Out);
        string missing, damaged;
        using (var store = Stores.InResults(Out))
        {
            var entry = await Stored.Recordings.ListAsync(store, group: null, Cancellation).SingleAsync(Cancellation);
            missing = (await store.LoadMessageAsync<Recording>(entry.Revision, Cancellation)).Signals[0].Samples.Blob.ChunkSha256[0];
            damaged = (await Stored.Runs.ListAsync(store, group: null, Cancellation).SingleAsync(Cancellation)).Steps.ChunkSha256[0];
            await store.DeleteChunkAsync(missing, Cancellation);
            await store.DeleteChunkAsync(damaged, Cancellation);
            await store.PutChunksAsync([new Chunk(damaged, new byte[9])], Cancellation);
        }

        var (before, verified) = (await ChunksAsync(Out), await Command.RunAsync("verify", "--store", Out));

        Assert.Equal(1, verified.ExitCode);
        Assert.Matches($"(?s)(?=.*{missing} of the store is missing)(?=.*{damaged} of the store is damaged)", verified.Messages);
        Assert.Equal(1, (await Command.RunAsync("prune", "--store", Out)).ExitCode);
        Assert.Equal(before, await ChunksAsync(Out));
    }

    [Fact]
    public async Task Prune_BesideAGatewayOfAnEarlierRelease_IsRefused()
    {
        using var store = Stores.InResults(Out);
        var leases = new MessageSet<Timestamp>("leases", _ => "");
        await leases.InsertAsync(store, "gateway", DateTimeOffset.UtcNow.AddHours(1).ToTimestamp(), Cancellation);

        Assert.Contains("stop it", (await Command.RunAsync("prune", "--store", Out)).Messages);
        await store.DeleteAsync(leases.Name, "gateway", Cancellation);
        await Command.SucceedAsync("prune", "--store", Out);
    }

    private static async Task<List<string>> ChunksAsync(string folder)
    {
        using var store = Stores.InResults(folder);
        return await store.ListChunksAsync(Cancellation).ToListAsync(Cancellation);
    }
}
