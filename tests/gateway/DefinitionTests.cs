using System.Text.Json.Nodes;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Grpc.Core;

namespace Biomech.Gateway.Tests;

public sealed class DefinitionTests : GatewayTest
{
    private const string OwnSettings = "analysis: {emg-processing.filter: {high_pass_hz: 250, notch_hz: 60}, statistics.alpha: 0.1}";

    [Fact]
    public async Task Definition_SetAfterSitesDisagreed_AnalysesAllAlikeButForTheirEquipment()
    {
        await UploadTinyAsync("north", ["n1 P1 1"]);
        await UploadTinyAsync("south", ["s1 P1 2"], OwnSettings);
        await Gateway.SettledAsync(Study);

        var set = await DefineAsync("analysis: {emg-processing.filter.high_pass_hz: 20, statistics.alpha: 0.01}");
        var run = JsonNode.Parse((await SettledResultsAsync()).Text("run.json"));

        Assert.Matches("1 recording.s. of south: .* emg-processing.filter.high_pass_hz, statistics.alpha", set.Messages);
        Assert.DoesNotContain("north", set.Messages);
        Assert.Equal((1, 0.01), ((int)run["definition_version"], (double)run["settings"]["statistics"]["alpha"]));
        var filters = run["recording_settings"].AsArray().Select(same => same["settings"]["emg-processing"]["filter"]);
        Assert.Equal([(20, null), (20, 60)], filters.Select(filter => ((double)filter["high_pass_hz"], (double?)filter["notch_hz"])));
        var later = await UploadTinyAsync("south", ["s2 P2 3"], OwnSettings);
        Assert.Contains("are not used: emg-processing.filter.high_pass_hz", later.Messages);
    }

    [Fact]
    public async Task Study_ClosedOrToAnotherSite_RefusesWhatIsNewAndKeepsItsHistory()
    {
        await DefineAsync("sites: [north]");
        Assert.Contains("'south' does not take part", (await UploadTinyAsync("south", ["s1 P1 2"])).Messages);
        await UploadTinyAsync("north", ["n1 P1 1"]);
        Assert.Contains("'north' has recordings", (await DefineAsync("sites: [south]")).Messages);

        await SucceedAsync("study", "close", Study, "--note", "Database lock");
        await DefineAsync("sites: [north]");
        var late = await UploadTinyAsync("north", ["n1 P1 1", "n2 P2 2"]);

        Assert.Contains("n1: already stored", late.Output);
        Assert.Contains("n2: Study 'small' is closed", late.Messages);
        Assert.Matches(@"(?s)2 .* admin +closed +Database lock.*1 .* open", (await SucceedAsync("study", "history", Study)).Output);
        var stale = new DefineStudyRequest { Definition = new() { Study = Study }, BasedOn = 1 };
        await RefusedAsync(StatusCode.FailedPrecondition, () => Gateway.Admin.Studies.DefineStudyAsync(stale).ResponseAsync);
    }

    [Fact]
    public void Text_OfADefinition_ReadsBackTheSame() => Assert.All(Protocols.BuiltInNames, name =>
    {
        var edited = Protocols.BuiltIn(name);
        edited.Name = "ours";
        var definition = new StudyDefinition
        {
            Study = "no: #1",
            Sites = { "007", "true" },
            IsClosed = true,
            Protocols = { Protocols.BuiltIn(name), edited },
            Analysis = SettingAssignments.Parse("emg-processing.measures=[]", "kinematics.angle_cutoff_hz=0.1"),
        };

        Assert.Equal(definition, DefinitionFile.Parse(DefinitionFile.TextOf(definition)));
    });

    [Fact]
    public void SiteFacts_AreRealSettingsAndLeaveNoOthers()
    {
        var manual = Repository.Text("docs/settings.md");
        var layer = SettingAssignments.Parse(
            "synchronizer.tasks.reach={excluded_repetitions: [2], lead_in_s: 1}", "synchronizer.tasks.rest.lead_in_s=1",
            "kinematics.lengths.hand_m=0.1", "kinematics.angle_cutoff_hz=3");

        Assert.All(SiteFacts.Paths, path => Assert.Contains($"| `{path.Split('.', 2)[1]}", manual));
        Assert.Equal(
            SettingAssignments.Parse("synchronizer.tasks.reach.excluded_repetitions=[2]", "kinematics.lengths.hand_m=0.1"),
            SiteFacts.In(layer));
    }

    private Task<Command> DefineAsync(string yaml) =>
        RunAsync("study", "set", Gateway.Folder.Write("definition.yaml", $"name: {Study}\n{yaml}"));
}
