using System.Text.Json;
using System.Xml.Linq;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Files;

public sealed class GettingStartedTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Init_DraftsAStudyThatChecks_OnceItsGapIsFilled()
    {
        var random = new Random(1);
        _folder.Write("P07/left/reach_chest.csv", TextFiles.Dot);
        _folder.Write("P07/left/reach_upper_arm.csv", TextFiles.Dot);
        _folder.Write("P07/left/reach_events.tsv", "onset\tduration\ttrial_type\n0.1\t0.2\treach\n");
        _folder.Write("P08 #1: a/grip_post.csv", "biceps,hand_acc_x,hand_acc_y,hand_acc_z\n" + string.Concat(Enumerable.Range(0, 100)
            .Select(_ =>
            $"{100 * random.NextDouble()},{0.1 * random.NextDouble()},{0.1 * random.NextDouble()},{0.9 + random.NextDouble()}\n")));
        _folder.Write("notes.txt", "Nothing to read.");

        var path = (await Command.SucceedAsync("init", _folder.Root)).Output.Trim();
        var draft = File.ReadAllText(path);
        Assert.Matches("rate_hz: +# FILL IN", draft);
        Assert.Matches("side: \"{side}\" +# GUESS", draft);
        Assert.Contains("# Left out: notes.txt", draft);
        Assert.Equal(2, (await Command.RunAsync("init", _folder.Root)).ExitCode);
        Assert.Equal(2, (await Command.RunAsync("check", _folder.Root)).ExitCode);

        File.WriteAllText(path, draft.Replace("rate_hz:", "rate_hz: 1000"));
        await Command.SucceedAsync("check", _folder.Root);
        var recordings = StudyFile.Read(path).Recordings;
        Assert.Equal([("P07", 1), ("P08", 0)], recordings.Select(one => (one.Facts.Participant.Id, one.Facts.Events.Count)));
        Assert.Equal(CalibrationPosture.Relaxed, recordings[0].Facts.StudyAnalysis.Kinematics.Calibration.Posture);
        Assert.Equal(Side.Left, recordings[0].Facts.Side);
        Assert.Equal([null, "post"], recordings.Select(one => one.Facts.Labels.GetValueOrDefault("time")));
        Assert.Equal(["sternum", "upper_arm"], recordings[0].Files.Select(file => file.Sensor));
        Assert.Equal(
            [(SignalKind.Acc, "hand", "g"), (SignalKind.Emg, null, "uV")],
            recordings[1].Files[0].Signals.Select(signal => (signal.Kind, signal.Name, signal.Unit)));
    }

    [Fact]
    public async Task Inspect_PrintsATableAndJson_AndDrawsAPreview()
    {
        var file = _folder.Write("a.csv", "time,<b>&</b> (mV),empty\n0,1,\n0.01,,\n0.02,4,\n");
        var table = await Command.SucceedAsync("inspect", file, "--plot", _folder.PathOf("a.svg"));
        var json = JsonElement.Parse((await Command.SucceedAsync("inspect", file, "--json")).Output);

        Assert.Matches(@"<b>&</b> \(mV\) +mV +100 +3 +0.03 +1 +1 +2.5 +1 +4", table.Output);
        Assert.Equal("delimited-text", json.GetProperty("format").GetString());
        Assert.StartsWith(
            """{"name":"empty","unit":null,"rate_hz":100,"samples":3,"first":null,"mean":null""",
            JsonSerializer.Serialize(json.GetProperty("channels")[2]));
        Assert.Contains("<b>&</b> (mV)", XDocument.Load(_folder.PathOf("a.svg")).Root.Value);
    }

    [Theory]
    [InlineData("format-bids-emg/emg_ConcurrentIndependentUnits", 3)]
    [InlineData("format-bids-emg/emg_CustomBipolar", 1)]
    [InlineData("format-bids-emg/emg_IndependentMod", 6)]
    [InlineData("format-bids-emg/emg_TwoHDsEMG", 2)]
    [InlineData("bids-motion-example", 2)]
    public async Task Check_TakesThePublicBidsExamplesAsStudies(string folder, int signals) => Assert.StartsWith(
        $"1 recording(s), {signals} signal(s): 0 error(s)",
        (await Command.SucceedAsync("check", SharedData.PathOf($"data/{folder}"))).Output);
}
