using System.Net.Http.Json;
using System.Text.Json;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Grpc.Core;

namespace Biomech.Gateway.Tests;

public sealed class ReprocessTests : GatewayTest
{
    private const string Smoother = "emg-processing.envelope.low_pass_hz=3";

    [Fact]
    public async Task Reprocess_OneSite_RecomputesOnlyItAndKeepsTheEarlierRun()
    {
        var first = await AnalyseTwoSitesAsync();
        var before = (await DownloadAsync(first.Id)).Text("outcomes.csv");

        var preview = (await SucceedAsync("reprocess", Study, "--site", "north", "--set", Smoother, "--dry-run")).Output;
        Assert.Equal(first.Id, (await Gateway.SettledAsync(Study)).Id);
        var second = (await SucceedAsync("reprocess", Study, "--site", "north", "--set", Smoother)).Output.Trim();

        Assert.Matches(@"(?s)1 of 2 recordings.*synchronizer.timeline +0 +0 +2.*emg-processing.envelopes +1 +0 +1", preview);
        var computed = (await DownloadAsync(second)).Steps.Where(step => step is { Status: "computed", Recording: not null }).ToList();
        Assert.Equal([North], computed.Select(step => step.Recording).Distinct());
        Assert.Equal(["emg-processing", "synergy-analysis", "report"], computed.Select(step => step.Service).Distinct());
        Assert.Equal(before, (await DownloadAsync(first.Id)).Text("outcomes.csv"));

        await SucceedAsync("diff", first.Id, second, "--csv", Gateway.Folder.PathOf("diff.csv"));
        var changes = new Results(Gateway.Folder.Root).Rows("diff.csv");
        var after = (await DownloadAsync(second)).Text("outcomes.csv");
        Assert.Equal(after.Split('\n').Except(before.Split('\n')).Count(), changes.Count);
        Assert.Equal([North], changes.Where(change => change["repetition"] != "").Select(change => change["recording"]).Distinct());
        Assert.All(changes, change => Assert.Equal(
            Results.Number(change["after"]) - Results.Number(change["before"]), Results.Number(change["change"]), 1e-9));
    }

    [Fact]
    public async Task Settings_OfARequest_HoldForLaterUploadsUntilReset()
    {
        var first = await AnalyseTwoSitesAsync();
        await SucceedAsync("reprocess", Study, "--set", "synergy-analysis.rank=1");
        var grown = await Gateway.AnalyseAsync(SmallStudy.Write(Gateway.Folder.PathOf("study"), 2, "north", "south"));
        var reset = (await SucceedAsync("reprocess", Study, "--reset")).Output.Trim();

        async Task<string> RankAsync(string runId, string recording) =>
            (await DownloadAsync(runId)).Rows($"recordings/{recording}/synergy_fit.csv").Single(row => row["selected"] == "true")["rank"];
        Assert.Equal(["1", "1"], [await RankAsync(grown.Id, North), await RankAsync(grown.Id, SmallStudy.IdOf("south", 1))]);
        Assert.Equal(["2", "2"], [await RankAsync(first.Id, North), await RankAsync(reset, North)]);
    }

    [Fact]
    public async Task EmptyList_FromTheCommandLineOrNamedInJson_ReplacesTheStudysList()
    {
        var study = SmallStudy.Write(Gateway.Folder.PathOf("study"), 1, "north");
        File.AppendAllText(study, "analysis: {synergy-analysis: {muscles: [biceps, triceps, pectoralis]}}\n");
        var first = await Gateway.AnalyseAsync(study);
        async Task<int> MusclesAsync(string runId)
        {
            var settings = JsonElement.Parse((await DownloadAsync(runId)).Text("run.json")).GetProperty("recording_settings")[0];
            return settings.GetProperty("settings").GetProperty("synergy-analysis").GetProperty("muscles").GetArrayLength();
        }

        var bySet = (await SucceedAsync("reprocess", Study, "--set", "synergy-analysis.muscles=[]")).Output.Trim();
        using var http = Gateway.Http(Gateway.AdminToken);
        async Task<string> PostAsync(string settings)
        {
            var request = new { selection = new { study = Study }, resetSettings = true, settings = JsonElement.Parse(settings) };
            (await http.PostAsJsonAsync("/v1/runs", request, Cancellation)).EnsureSuccessStatusCode();
            return (await Gateway.SettledAsync(Study)).Id;
        }

        // Many clients write [] for every list that they leave alone.
        var byDefault = await PostAsync("""{"synergyAnalysis": {"muscles": []}}""");
        var byName = await PostAsync("""{"emptyLists": ["synergy-analysis.muscles"]}""");

        Assert.Equal(3, await MusclesAsync(first.Id));
        Assert.Equal(0, await MusclesAsync(bySet));
        Assert.Equal(3, await MusclesAsync(byDefault));
        Assert.Equal(0, await MusclesAsync(byName));
    }

    [Fact]
    public async Task Run_Cancelled_StopsAndItsSettingsAreForgotten()
    {
        await AnalyseTwoSitesAsync();
        string[] endless = ["--set", "source-separation.tolerance=0", "--set", "source-separation.max_iterations=1000000"];
        var runId = (await SucceedAsync(["reprocess", Study, "--no-wait", .. endless])).Output.Trim();

        await SucceedAsync("cancel", runId);

        Assert.Contains("cancelled", (await Command.RunAsync(["status", "--run", runId, .. Gateway.Options()])).Messages);
        Assert.DoesNotContain("computed", (await SucceedAsync("retry", runId)).Messages);
    }

    [Fact]
    public async Task Request_ThatCannotBeMet_SaysWhyAndChangesNothing()
    {
        var first = await AnalyseTwoSitesAsync();
        (string[] Options, string Reason)[] requests =
        [
            (["--site", "nort"], "site 'nort'"), (["--task", "grasp"], "task 'grasp'"),
            (["--site", "north", "--recording", South], "whole selection"),
            (["--upgrade", "kinetics"], "cannot be upgraded"), (["--site", "north", "--set", "statistics.alpha=0.01"], "whole study"),
        ];
        foreach (var (options, reason) in requests)
        {
            var refused = await Command.RunAsync(["reprocess", Study, .. options, .. Gateway.Options()]);
            Assert.Equal(2, refused.ExitCode);
            Assert.Contains(reason, refused.Messages);
        }

        Assert.Equal(first.Id, (await Gateway.SettledAsync(Study)).Id);
        using var http = Gateway.Http(Gateway.AdminToken);
        var preview = await http.PostAsJsonAsync(
            "/v1/runs:preview", new { selection = new { study = Study, tasks = new[] { "reach" } } }, Cancellation);
        Assert.Equal(2, (await preview.Content.ReadFromJsonAsync<JsonElement>(Cancellation)).GetProperty("selectedRecordings").GetInt32());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Result_OfAnEarlierAlgorithmVersion_IsKeptUntilAnUpgradeIsAskedFor(bool lackedASetting)
    {
        var (run, step) = (await AnalyseTwoSitesAsync(), SourceSeparationSteps.Separate);
        var other = step.Version + 1;
        await PretendVersionAsync(run, step, other, input =>
        {
            if (lackedASetting)
            {
                input.Recordings[0].Settings.SourceSeparation.ClearRestarts();
            }
        });

        async Task<int[]> VersionsAfterAsync(params string[] options)
        {
            var runId = (await SucceedAsync(["reprocess", Study, .. options])).Output.Trim();
            var steps = await RunQueries.StepsAsync(
                Gateway.Store, await Stored.Runs.FindAsync(Gateway.Store, runId, Cancellation), Cancellation);
            return [.. steps.Where(state => state.Step == step.Id).Select(state => state.Version)];
        }

        Assert.Equal([other, other], await VersionsAfterAsync());
        Assert.Equal([other, step.Version], await VersionsAfterAsync("--site", "south", "--upgrade", "source-separation"));
        Assert.Equal([other, step.Version], await VersionsAfterAsync("--set", Smoother));
        Assert.Equal([step.Version, step.Version], await VersionsAfterAsync("--set", "source-separation.seed=77"));
    }

    [Fact]
    public async Task Burst_OfUploads_AnalysesEachOnArrivalAndTheStudyOnce()
    {
        await Gateway.CloseAsync();
        await Gateway.OpenAsync(Gateway.DataPath, "Planner:QuietSeconds=1000");
        await Gateway.UploadAsync(SmallStudy.Write(Gateway.Folder.PathOf("study"), 4, "north"));
        await Gateway.UntilAsync("each recording's page", async () =>
            await Stored.Results.ListAsync(Gateway.Store, ReportSteps.RecordingPage.Id, Cancellation).CountAsync(Cancellation) == 4);
        Assert.Empty(await RunQueries.ListAsync(Gateway.Store, Study, Cancellation));

        await Gateway.CloseAsync();
        await Gateway.OpenAsync(Gateway.DataPath);
        var run = await Gateway.SettledAsync(Study, recordings: 4);

        Assert.Equal([run.Id], (await RunQueries.ListAsync(Gateway.Store, Study, Cancellation)).Select(listed => listed.Id));
        Assert.Equal(0, run.Progress.Single(service => service.Service == ServiceNames.Synchronizer).Computed);
    }

    [Fact]
    public async Task Edits_ChangeOnlyWhatDependsOnThem_AndCanBeUndone()
    {
        var first = await AnalyseTwoSitesAsync();
        var analyst = Gateway.Connect(await Gateway.AnalystTokenAsync(Study));
        Task Edit(RecordingEdit edit) =>
            analyst.Studies.EditRecordingAsync(new() { Study = Study, Recording = North, Add = edit }).ResponseAsync;
        RepetitionRef Reach(int repetition) => new() { Task = "reach", Repetition = repetition };

        await Edit(new() { MovedMark = new() { Trial = Reach(1), Name = "onset", TimeS = 0.25 }, Author = "someone else" });
        await Edit(new() { ExcludedRepetition = Reach(2) });
        await Edit(new() { ExcludedChannel = new() { Kind = SignalKind.Emg, Signal = "triceps" } });
        await Edit(new() { ExcludedChannel = new() { Kind = SignalKind.EmgArray, Signal = "ring", Electrode = 2 } });
        await RefusedAsync(
            StatusCode.InvalidArgument, () => Edit(new() { ExcludedChannel = new() { Kind = SignalKind.Emg, Signal = "soleus" } }));
        var edited = await DownloadAsync((await Gateway.SettledAsync(Study)).Id);

        Assert.Equal([("1", "0.25"), ("3", "2.1")], edited.Rows($"recordings/{North}/trials.csv")
            .Select(row => (row["repetition"], row["onset_s"])));
        var outcomes = edited.Rows("outcomes.csv").Where(row => row["recording"] == North).ToList();
        Assert.DoesNotContain(outcomes, row => row["repetition"] == "2" || row["target"] == "triceps");
        Assert.All(outcomes.Where(row => row["repetition"] == "1"), row => Assert.Contains("edited", row["flags"]));
        Assert.Contains("not_selected", edited.Text($"recordings/{North}/electrodes.csv"));
        Assert.All(edited.Steps.Where(step => step.Recording == South), step => Assert.Equal("reused", step.Status));

        for (var left = 4; left > 0; left--)
        {
            var undo = new EditRecordingRequest { Study = Study, Recording = North, Undo = left };
            var entry = (await analyst.Studies.EditRecordingAsync(undo, cancellationToken: Cancellation)).Entry;
            Assert.Equal(Enumerable.Repeat("analyst", left - 1), entry.Edits.Select(edit => edit.Author));
        }

        Assert.StartsWith("0 outcomes changed", (await SucceedAsync("diff", first.Id, (await Gateway.SettledAsync(Study)).Id)).Output);
    }
}
