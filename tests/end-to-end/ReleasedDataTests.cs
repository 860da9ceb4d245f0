using System.IO.Compression;
using Biomech.Contracts.V1;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests;

/// <summary>
/// What each released format wrote must open, whole, in this version. tests/fixtures/README.md says what the fixtures hold.
/// </summary>
public sealed class ReleasedDataTests
{
    public static TheoryData<int> Formats =>
        [.. Enumerable.Range(1, Directory.GetDirectories(Repository.PathOf("tests/fixtures"), "format-*").Length)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Store_OpensWithItsTokensRunsAndEdits_AndCanBeReprocessedAndPruned(int format)
    {
        await using var gateway = new EmbeddedGateway();
        var (data, download) = (gateway.Folder.PathOf("data"), gateway.Folder.PathOf("download"));
        await ZipFile.ExtractToDirectoryAsync(Fixture(format, "store.zip"), data, Cancellation);
        await Command.SucceedAsync("verify", "--store", data);
        await gateway.OpenAsync(data);
        var analyst = gateway.Options(File.ReadAllText(Fixture(format, "analyst-token.txt")));

        await Command.SucceedAsync(["download", "released", "--out", download, "--series", .. analyst]);
        var asReleased = new Results(download).Text("outcomes.csv");
        await Command.SucceedAsync(["reprocess", "released", .. analyst]);
        await Command.SucceedAsync(["download", "released", "--out", download, .. analyst]);
        await Command.SucceedAsync(["reprocess", "released", "--upgrade", "report", .. analyst]);
        await Command.SucceedAsync(["reprocess", "released", "--upgrade", "all", .. analyst]);

        Assert.Equal(File.ReadAllText(Fixture(format, "outcomes.csv")), asReleased);
        Assert.Equal(asReleased, new Results(download).Text("outcomes.csv"));
        Assert.Contains("The onset of reach 1 was moved", (await Command.SucceedAsync(["audit", .. gateway.Options()])).Output);
        Assert.Equal(5, (await gateway.Admin.Runs.ListRunsAsync(new() { Study = "released" }, cancellationToken: Cancellation)).Runs.Count);
        await gateway.CloseAsync();
        await Command.SucceedAsync("prune", "--store", data);
        await Command.SucceedAsync("verify", "--store", data);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task StudyFile_StillRuns_AndGivesEveryColumnAndMeasure(int format)
    {
        using var folder = new ScratchFolder();
        await Command.SucceedAsync("run", Fixture(format, "study"), "--out", folder.Root);

        var (released, now) = (new Results(Fixture(format, "")).Rows("outcomes.csv"), new Results(folder.Root).Rows("outcomes.csv"));
        Assert.Empty(released[0].Keys.Except(now[0].Keys));
        Assert.Empty(released.Select(row => (row["measure"], row["target"], row["unit"]))
            .Except(now.Select(row => (row["measure"], row["target"], row["unit"]))));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Messages_AreReadAsTheyWereMeant(int format)
    {
        var request = ReprocessRequested.Parser.ParseFrom(File.ReadAllBytes(Fixture(format, "ReprocessRequested.binpb")));
        var job = RunStep.Parser.ParseFrom(File.ReadAllBytes(Fixture(format, "RunStep.binpb")));

        Assert.Equal(
            ("again", "released", "north", 2),
            (request.RequestId, request.Selection.Study, request.Selection.Sites.Single(), request.Settings.SynergyAnalysis.Rank));
        Assert.Equal(("again", "synchronizer.timeline", 1, 300), (job.RunId, job.Step, job.Version, job.Input.Length));
    }

    private static string Fixture(int format, string name) => Repository.PathOf($"tests/fixtures/format-{format}/{name}");
}
