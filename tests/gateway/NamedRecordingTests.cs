using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Gateway.Runs;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Gateway.Tests;

/// <summary>A recording called reach names one called pose as its calibration.</summary>
public sealed class NamedRecordingTests : GatewayTest
{
    private static readonly Listed Reach = new("reach") { Calibration = "pose" };
    private static readonly Listed Pose = new("pose") { Events = "0.5\t1\tn-pose" };

    [Fact]
    public async Task Recording_BeforeItsCalibration_SaysSoAndIsAnalysedWhenThatArrives()
    {
        var upload = await SucceedAsync("upload", Write(Reach));
        var waiting = await StepsAsync(await Gateway.SettledAsync(Study));

        Assert.Contains("warning:", upload.Messages);
        Assert.Equal(StepStatus.Failed, AnglesOf(waiting, "reach").Status);
        Assert.Contains("names 'pose' under 'calibration', but no such recording has arrived", AnglesOf(waiting, "reach").Error);
        Assert.Null(waiting.Single(step => step.Step == KinematicsSteps.Measures.Id).Output);

        var arrived = await AnalyseAsync(Pose with { Id = "Pose", Analysis = "{kinematics: {orientation: strapdown}}" });

        var reach = await InputOfAsync(AnglesOf(arrived, "reach"));
        Assert.Equal(await InputOfAsync(AnglesOf(arrived, "Pose")), Assert.Single(reach.Calibrations));
        Assert.Contains(reach.Calibrations[0].Trials, trial => trial is { Task: "n-pose", IsCalibration: true });
        Assert.NotEqual(reach.Settings, reach.Calibrations[0].Settings);
    }

    [Fact]
    public async Task Recording_AfterItsCalibration_IsAnalysedOnArrivalWithoutWhatThatNames()
    {
        await Gateway.CloseAsync();
        await Gateway.OpenAsync(Gateway.DataPath, "Planner:QuietSeconds=1000");
        await SucceedAsync("upload", Write(new Listed("earlier"), Pose with { Calibration = "earlier" }, Reach));
        await Gateway.UntilAsync("the partial runs", async () =>
            !await Stored.Runs.ListAsync(Gateway.Store, Stored.RunningGroup, Cancellation).AnyAsync(Cancellation));
        await Gateway.CloseAsync();
        await Gateway.OpenAsync(Gateway.DataPath);

        var steps = await StepsAsync(await Gateway.SettledAsync(Study, recordings: 3));

        Assert.All(steps.Where(step => step.Recording != "" && step.Version > 0), step => Assert.Equal(StepStatus.Reused, step.Status));
        Assert.Empty(Assert.Single((await InputOfAsync(AnglesOf(steps, "reach"))).Calibrations).Calibrations);
    }

    [Fact]
    public async Task Calibration_UploadedAgainEditedReprocessedOrRemoved_IsFollowed()
    {
        var first = await AnalyseAsync(Reach, Pose, new Listed("alone"));
        async Task<RecordingInput> CalibrationAfterAsync(IReadOnlyList<StepState> steps)
        {
            Assert.Equal(AnglesOf(first, "alone").Key, AnglesOf(steps, "alone").Key);
            var calibration = Assert.Single((await InputOfAsync(AnglesOf(steps, "reach"))).Calibrations);
            Assert.Equal(await InputOfAsync(AnglesOf(steps, "pose")), calibration);
            return calibration;
        }

        var corrected = await AnalyseAsync(Pose with { Events = "0.2\t0.6\tn-pose\n1\t0.5\treach\n2\t0.5\treach" });
        Assert.Equal(3, (await CalibrationAfterAsync(corrected)).Trials.Count);

        var edit = new RecordingEdit { ExcludedRepetition = new() { Task = "reach", Repetition = 2 } };
        await Gateway.Admin.Studies.EditRecordingAsync(
            new() { Study = Study, Recording = "pose", Add = edit }, cancellationToken: Cancellation);
        Assert.Equal(2, (await CalibrationAfterAsync(await StepsAsync(await Gateway.SettledAsync(Study)))).Trials.Count);

        var selected = await ReprocessAsync("--recording", "pose", "--set", "kinematics.orientation=strapdown");
        var reach = await InputOfAsync(AnglesOf(selected, "reach"));
        Assert.NotEqual(reach.Settings, (await CalibrationAfterAsync(selected)).Settings);
        Assert.Equal((await InputOfAsync(AnglesOf(first, "reach"))).Settings, reach.Settings);

        await Gateway.Store.DeleteAsync(Stored.Recordings.Name, Stored.RecordingId(Study, "pose"), Cancellation);
        Assert.Contains("no such recording has arrived", AnglesOf(await ReprocessAsync(), "reach").Error);
    }

    [Fact]
    public async Task Calibration_ThatCannotServe_GivesNoAnglesAndSaysWhy()
    {
        await AnalyseAsync(
            new Listed("late") { Events = "50\t1\tn-pose" },
            new Listed("right") { Side = "right" },
            new Listed("southern") { Site = "south" },
            new Listed("grip") { Signals = "{kind: force, from: gx, unit: N}" });
        var causes = new Dictionary<string, (StepStatus Status, string Words)>
        {
            ["late"] = (StepStatus.Skipped, "synchronizer.timeline gave no result for that"),
            ["right"] = (StepStatus.Failed, "the other side"),
            ["southern"] = (StepStatus.Failed, "another participant's"),
            ["grip"] = (StepStatus.Failed, "holds nothing that kinematics.angles reads"),
            ["absent"] = (StepStatus.Failed, "no such recording has arrived"),
        };

        var steps = await AnalyseAsync([.. causes.Keys.Select(id => new Listed($"with-{id}") { Calibration = id })]);

        Assert.All(causes, cause =>
        {
            var angles = AnglesOf(steps, $"with-{cause.Key}");
            Assert.Equal(cause.Value.Status, angles.Status);
            Assert.Contains(cause.Value.Words, angles.Error);
        });
    }

    [Fact]
    public async Task Angles_OfAnEarlierVersion_AreKeptUntilTheCalibrationChanges()
    {
        await AnalyseAsync(Reach, Pose);
        var other = KinematicsSteps.Angles.Version + 1;
        await PretendVersionAsync(await Gateway.SettledAsync(Study), KinematicsSteps.Angles, other, input => input.Study = "reworded");

        Assert.Equal(other, AnglesOf(await ReprocessAsync(), "reach").Version);
        Assert.Equal(other, AnglesOf(await ReprocessAsync("--recording", "pose", "--upgrade", "kinematics"), "reach").Version);
        Assert.Equal(KinematicsSteps.Angles.Version, AnglesOf(await AnalyseAsync(Pose with { Events = "0\t1\tn-pose" }), "reach").Version);
    }

    [Fact]
    public async Task Study_PrunedExportedAndErased_KeepsItsCalibrationsAndThenNothing()
    {
        var output = Gateway.Folder.PathOf("out");
        var study = Write(Reach with { Calibration = "[pose, 'elbow, bent']" }, Pose, new Listed("elbow, bent"));
        await Command.SucceedAsync("run", Write(Reach, Pose with { Events = "0\t1\tn-pose" }), "--out", output);
        await Command.SucceedAsync("run", study, "--out", output);

        await Command.SucceedAsync("prune", "--store", output, "--keep", "1");
        await Command.SucceedAsync("verify", "--store", output);
        await Command.SucceedAsync("run", study, "--out", output);
        Assert.All(new Results(output).Steps, step => Assert.Equal("reused", step.Status));

        await Command.SucceedAsync("export", output, "--format", "bids", "--out", Gateway.Folder.PathOf("bids"));
        var exported = StudyFile.Read(Gateway.Folder.PathOf("bids")).Recordings.Single(recording => recording.Facts.Id == "reach");
        Assert.Equal(["pose", "elbow, bent"], exported.Facts.Calibration);

        await Command.SucceedAsync("erase", Study, "--site", "north", "--participant", "P01", "--store", output, "--yes");
        using var store = Stores.InResults(output);
        Assert.Empty(await Stored.Results.ListAsync(store, group: null, Cancellation).ToListAsync(Cancellation));
    }

    private static StepState AnglesOf(IEnumerable<StepState> steps, string recording) =>
        steps.Single(step => step.Step == KinematicsSteps.Angles.Id && step.Recording == recording);

    private async Task<RecordingInput> InputOfAsync(StepState step)
    {
        Assert.Equal("", step.Error);
        var result = await Stored.Results.FindAsync(Gateway.Store, step.Key, Cancellation);
        return (await Gateway.Store.LoadMessageAsync<StepInput>(result.Input, Cancellation)).Recordings.Single();
    }

    private Task<IReadOnlyList<StepState>> StepsAsync(Run run) => RunQueries.StepsAsync(Gateway.Store, run, Cancellation);

    private async Task<IReadOnlyList<StepState>> AnalyseAsync(params Listed[] recordings)
    {
        await Gateway.UploadAsync(Write(recordings));
        return await StepsAsync(await Gateway.SettledAsync(Study));
    }

    private async Task<IReadOnlyList<StepState>> ReprocessAsync(params string[] options)
    {
        var runId = (await Command.RunAsync(["reprocess", Study, .. options, .. Gateway.Options()])).Output.Trim();
        return await StepsAsync(await Stored.Runs.FindAsync(Gateway.Store, runId, Cancellation));
    }

    /// <summary>A folder of its own that lists only these recordings, each of one swinging sensor.</summary>
    private string Write(params Listed[] recordings)
    {
        var folder = $"studies/{Guid.NewGuid():N}";
        var yaml = $"name: {Study}\nparticipants: [{{id: P01, site: north}}, {{id: P01, site: south}}]\nrecordings:\n";
        foreach (var recording in recordings)
        {
            var swingRad = 0.001 * (recording.Id.Sum(letter => letter) % 300);
            var rows = Enumerable.Range(0, 150).Select(sample => Math.Tau * sample / 50).Select(phase =>
                (Rate: swingRad * Math.Tau * Math.Sin(phase), Tilt: swingRad * (1 - Math.Cos(phase))))
                .Select(now => FormattableString.Invariant($"{now.Rate},0,0,0,{9.81 * Math.Sin(now.Tilt)},{9.81 * Math.Cos(now.Tilt)}"));
            Gateway.Folder.Write($"{folder}/{recording.Id}.csv", string.Join('\n', rows.Prepend("gx,gy,gz,ax,ay,az")));
            Gateway.Folder.Write($"{folder}/{recording.Id}.tsv", $"onset\tduration\ttrial_type\n{recording.Events}\n");
            yaml += $$"""
                  - id: {{recording.Id}}
                    participant: P01
                    site: {{recording.Site}}
                    side: {{recording.Side}}
                    calibration: {{recording.Calibration}}
                    analysis: {{recording.Analysis}}
                    events: {{recording.Id}}.tsv
                    files: {path: '{{recording.Id}}.csv', rate_hz: 50, signals: [{{recording.Signals}}]}

                """;
        }

        return Gateway.Folder.Write($"{folder}/study.yaml", yaml);
    }

    private sealed record Listed(string Id)
    {
        public string Site { get; init; } = "north";

        public string Side { get; init; } = "left";

        public string Calibration { get; init; } = "";

        public string Analysis { get; init; } = "";

        public string Events { get; init; } = "0.5\t2\treach";

        public string Signals { get; init; } =
            "{kind: gyr, name: probe, from: [gx, gy, gz], unit: rad/s}, {kind: acc, name: probe, from: [ax, ay, az], unit: m/s2}";
    }
}
