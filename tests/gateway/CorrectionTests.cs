using System.Text;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Gateway.Tests;

public sealed class CorrectionTests : GatewayTest
{
    [Fact]
    public async Task Samples_UnderTwoIds_AreWarnedOfUntilOneIsWithdrawn()
    {
        await UploadTinyAsync("north", ["a P1 1", "typo P33 3"]);
        await Gateway.SettledAsync(Study);
        await UploadTinyAsync("north", ["c P3 3"]);
        var doubled = (await SettledResultsAsync()).Text("run.json");
        Assert.Matches("(?s)same samples as recording 'typo'.*same samples as recording 'c'", doubled);
        Assert.DoesNotContain("as recording 'a'", doubled);

        await SucceedAsync("reprocess", Study, "--recording", "typo", "--set", "emg-processing.filter.high_pass_hz=123");
        await SucceedAsync("withdraw", Study, "typo", "--reason", "Mistyped id");
        Assert.Contains("Mistyped id", (await UploadTinyAsync("north", ["typo P34 3"])).Messages);
        var withdrawn = await SettledResultsAsync();
        Assert.Equal(["P1", "P3"], PeopleIn(withdrawn));
        Assert.DoesNotContain("same samples", withdrawn.Text("run.json") + withdrawn.Text("report/recordings/c.html"));

        await SucceedAsync("restore", Study, "typo");
        var restored = await SettledResultsAsync();
        Assert.Equal(["P1", "P3", "P34"], PeopleIn(restored));
        Assert.Contains("\"high_pass_hz\": 123", restored.Text("run.json"));
        var erasing = await Command.SucceedAsync("erase", Study, "--site", "north", "--participant", "P3", "--store", Gateway.DataPath);
        Assert.Contains("typo holds the same samples", erasing.Messages);
    }

    [Fact]
    public async Task Recording_Renamed_CountsOnceAndIsErasedUnderBothIds()
    {
        string[] uploaded = ["a P1 1", "mistyped P33 3"];
        await UploadTinyAsync("north", uploaded);
        await Gateway.SettledAsync(Study);

        Assert.Contains("'a' is taken", (await RunAsync("rename", Study, "mistyped", "--to", "a")).Messages);
        await SucceedAsync("rename", Study, "mistyped", "--to", "between");
        await SucceedAsync("rename", Study, "between", "--to", "corrected", "--participant", "P3");
        Assert.Contains("renamed to 'between'", (await UploadTinyAsync("north", uploaded)).Messages);
        Assert.Contains("counted twice", (await RunAsync("restore", Study, "mistyped")).Messages);
        var renamed = await SettledResultsAsync();
        Assert.Equal(["P1", "P3"], PeopleIn(renamed));

        await UploadTinyAsync("north", ["corrected P3 4"]);
        await Command.SucceedAsync("erase", Study, "--site", "north", "--participant", "P3", "--store", Gateway.DataPath, "--yes");

        Assert.Equal(["P1"], PeopleIn(await SettledResultsAsync()));
        Assert.Contains("was erased", (await UploadTinyAsync("north", uploaded)).Messages);
        await Command.SucceedAsync("verify", "--store", Gateway.DataPath);
        await foreach (var sha256 in Gateway.Store.ListChunksAsync(Cancellation))
        {
            Assert.DoesNotMatch("mistyped|P33", Encoding.Latin1.GetString(await Gateway.Store.GetChunkAsync(sha256, Cancellation)));
        }
    }

    [Fact]
    public async Task Upload_ThatMeetsAnotherPersonOrACorrection_SaysSo()
    {
        await UploadTinyAsync("north", ["left P7 1"]);

        Assert.DoesNotContain("replaces", (await UploadTinyAsync("north", ["left P7 2"])).Messages);
        Assert.Contains("replaces other samples, of participant P7", (await UploadTinyAsync("north", ["left P8 3"])).Messages);
        await SucceedAsync("rename", Study, "left", "--participant", "P9");
        Assert.Contains("stays 'left' of P9", (await UploadTinyAsync("north", ["left P8 3"])).Messages);
        await SucceedAsync("withdraw", Study, "left", "--reason", "Wrong arm");
        Assert.Contains("although its id was withdrawn", (await UploadTinyAsync("north", ["left P9 4"])).Messages);
    }

    [Fact]
    public async Task ResultsFolder_UnderTheConsole_FollowsItAndRunNamesWhatItDrops()
    {
        const string setting = "emg-processing.filter.high_pass_hz";
        var study = TinyStudy.Write(Gateway.Folder.PathOf("study"), "north", ["a P1 1", "b P2 2"]);
        var folder = Gateway.Folder.PathOf("out");
        await Command.SucceedAsync("run", study, "--out", folder, "--series");
        await Gateway.CloseAsync();
        await Gateway.OpenAsync(folder);

        await SucceedAsync("withdraw", Study, "b", "--reason", "Wrong arm");
        await SucceedAsync("reprocess", Study, "--set", $"{setting}=200");
        var served = await SettledResultsAsync();
        await Gateway.CloseAsync();

        Assert.Equal(served.Text("outcomes.csv"), new Results(folder).Text("outcomes.csv"));
        Assert.True(File.Exists(Path.Combine(folder, "recordings/a/envelopes.csv")));
        var again = await Command.SucceedAsync("run", study, "--out", folder);
        Assert.Contains($"{setting} was set in the console", again.Messages);
        Assert.Contains("b is left out", again.Messages);
        Assert.Equal(["P1"], PeopleIn(new Results(folder)));
    }

    private static List<string> PeopleIn(Results results) =>
        [.. results.Rows("outcomes.csv").Select(row => row["participant"]).Distinct().Order()];
}
