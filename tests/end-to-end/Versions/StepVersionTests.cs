using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.EndToEnd.Tests.Reports;
using Biomech.Hosting.Storage;
using Biomech.Simulation.Forearm;
using Biomech.Testing;
using Google.Protobuf;

namespace Biomech.EndToEnd.Tests.Versions;

/// <summary>A stored result is reused for as long as its step's version stays the same, so a changed output needs a new one.</summary>
[Collection(nameof(DemoReportTests.Demo))]
public sealed class StepVersionTests(DemoReportTests.Demo demo)
{
    private const string RecordedFile = "tests/end-to-end/Versions/steps.txt";
    private const string RecordCommand = "BIOMECH_RECORD_STEPS=1 tests/run EndToEnd -class '*StepVersionTests'";
    private const string Header = "# Step, released version, version and fingerprint. After a conflict, keep either side and record again:";

    private readonly Dictionary<string, Fingerprint> _fingerprints = [];

    [Fact]
    public async Task Outputs_OfEveryStep_AreThoseRecordedForItsVersion()
    {
        await AddRunAsync(demo.Folder.Root, steps: StepCatalog.All);
        await AddStrokeOutcomesAsync();
        await AddSensorBlockAsync();
        await AddSeparationVariantAsync();
        await AddPooledSynergiesAsync();
        var unseen = StepCatalog.All.Select(step => step.Id).Except(_fingerprints.Keys).ToList();
        Assert.True(unseen.Count == 0, $"The demo does not run {string.Join(", ", unseen)}. Give each a small input in this class.");

        var current = StepCatalog.All.Select(step => (step.Id, step.Version)).Prepend((Id: StepChanges.Inputs, Version: 0))
            .ToDictionary(step => step.Id, step => new StepRecord(step.Id, Released: 0, step.Version, _fingerprints[step.Id].Values));
        var changes = new StepChanges(Recorded(), current);
        Assert.True(changes.NeedingNewVersion.Count == 0,
            $"The output of {string.Join(", ", changes.NeedingNewVersion)} has changed under a released version. If that is meant, "
            + $"raise its Version in contracts/Steps, and then run: {RecordCommand}");

        if (Environment.GetEnvironmentVariable("BIOMECH_RECORD_STEPS") is ("1" or "release") and var mode)
        {
            // With blank lines between them, Git merges changes to neighbouring steps.
            var lines = string.Join("\n\n", changes.Updated(isRelease: mode == "release"));
            File.WriteAllText(Repository.PathOf(RecordedFile), $"{Header}\n# {RecordCommand}\n\n{lines}\n");
            return;
        }

        Assert.True(changes.Changed.Count == 0,
            $"{RecordedFile} is out of date. If these changes are meant, run: {RecordCommand}\nThe lines would now be:\n"
            + string.Join('\n', changes.Updated(isRelease: false).Where(line => changes.Changed.Contains(line.Step))));
    }

    [Theory]
    [InlineData(1, false, true)]
    [InlineData(2, false, false)]
    [InlineData(1, true, false)]
    public void ChangedOutput_UnderItsReleasedVersion_NeedsANewOneUnlessItsInputChanged(int version, bool inputChanged, bool needsNew)
    {
        var recorded = StepCatalog.All.Select(step => step.Id).Append(StepChanges.Inputs)
            .ToDictionary(step => step, step => new StepRecord(step, Released: 1, Version: 1, [0, 0]));
        var measures = KinematicsSteps.Measures.Id;
        var angles = KinematicsSteps.Angles.Id;
        var current = new Dictionary<string, StepRecord>(recorded) { [measures] = new(measures, 0, version, [0, 0.001]) };
        if (inputChanged)
        {
            current[angles] = new(angles, 0, Version: 2, [1, 1]);
        }

        var changes = new StepChanges(recorded, current);

        Assert.Contains(measures, changes.Changed);
        Assert.Equal(needsNew ? [measures] : [], changes.NeedingNewVersion);
    }

    [Theory]
    [InlineData(1e-12, true)]
    [InlineData(1e-3, false)]
    public async Task Fingerprint_IgnoresTheLastDigitsButNotATenthOfAPercent(double change, bool isSame)
    {
        static async Task<StepRecord> RecordAsync(double value)
        {
            var fingerprint = new Fingerprint(isIterative: false);
            await fingerprint.AddAsync(new StepOutput { Outcomes = { new Outcome { Key = new(), Value = value } } }, store: null);
            return new StepRecord("step", 1, 1, fingerprint.Values);
        }

        Assert.Equal(isSame, (await RecordAsync(45)).HasOutputOf(await RecordAsync(45 * (1 + change)), tolerance: 1e-5));
    }

    private static Dictionary<string, StepRecord> Recorded() => File.ReadLines(Repository.PathOf(RecordedFile))
        .Where(line => line != "" && !line.StartsWith('#'))
        .Select(StepRecord.Parse)
        .ToDictionary(line => line.Step);

    private async Task AddAsync(string step, IMessage message, IChunkStore store)
    {
        var isIterative = StepCatalog.All.Any(definition => definition.Id == step && StepChanges.IsIterative(definition));
        _fingerprints.TryAdd(step, new Fingerprint(isIterative));
        await _fingerprints[step].AddAsync(message, store);
    }

    /// <param name="steps">Those whose outputs count.</param>
    private async Task AddRunAsync(string results, IEnumerable<StepDefinition> steps)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var store = Stores.InResults(results);
        var run = await Stored.Runs.ListAsync(store, group: null, cancellation).FirstAsync(cancellation);
        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
        foreach (var recording in plan.Recordings.OrderBy(recording => recording.Id, StringComparer.Ordinal))
        {
            var decoded = await store.LoadMessageAsync<Recording>(recording.Revision, cancellation);

            // A file's size follows its last digits.
            decoded.Files.Clear();
            await AddAsync(StepChanges.Inputs, decoded, store);
        }

        var ended = (await store.LoadMessageAsync<RunSteps>(run.Steps, cancellation)).Steps
            .Where(step => step.Output is not null && steps.Any(wanted => wanted.Id == step.Step));
        foreach (var step in ended.OrderBy(step => $"{step.Site}/{step.Participant}/{step.Recording}", StringComparer.Ordinal))
        {
            await AddAsync(step.Step, await store.LoadMessageAsync<StepOutput>(step.Output, cancellation), store);
        }
    }

    private async Task AddStrokeOutcomesAsync()
    {
        using var folder = new ScratchFolder();
        (string Protocol, StepDefinition[] Steps)[] studies =
        [
            ("drinking", [KinematicsSteps.Drinks, KinematicsSteps.DrinkSummary]), ("arm-use", [ArmUseSteps.Wrist, ArmUseSteps.ArmUse]),
        ];
        foreach (var (protocol, steps) in studies)
        {
            var study = folder.PathOf(protocol);
            await Command.SucceedAsync("simulate", protocol, "--small", "--participants", "1", "--out", study);
            await Command.SucceedAsync("run", study, "--out", $"{study}-out");
            await AddRunAsync($"{study}-out", steps);
        }

        await Command.SucceedAsync("run", SmallStudy.Write(folder.PathOf("probe"), 1, "north"), "--out", folder.PathOf("probe-out"));
        await AddRunAsync(folder.PathOf("probe-out"), [ArmUseSteps.SingleImu]);
    }

    /// <summary>A sensor in a block, which rests for a second and is then turned once round in two, about each axis in turn.</summary>
    private async Task AddSensorBlockAsync()
    {
        const int turnSamples = 300;
        double[] gains = [1.04, 0.97, 1.01];
        double RateAt(int axis, int sample) => sample / turnSamples == axis && sample % turnSamples >= 100 ? Math.PI / gains[axis] : 0;
        double[] Gyroscope(int axis) => [.. Enumerable.Range(0, 3 * turnSamples).Select(sample => 0.01 + RateAt(axis, sample))];

        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Gyr, "hand", "rad/s", 100, Gyroscope(0), Gyroscope(1), Gyroscope(2));
        bench.Trials.AddRange(gains.Select((_, axis) => new Trial { Task = "block-turn", StartS = 3 * axis, EndS = 3 * (axis + 1) }));
        await AddAsync(KinematicsSteps.Sensors.Id, await bench.RunAsync(Workers.StepOf(KinematicsSteps.Sensors)), bench.Store);
    }

    private async Task AddSeparationVariantAsync()
    {
        var run = new ForearmModel(seed: 3, electrodes: 12, muscles: 8, coContraction: 0) { BlockS = 1.5 }.Record();
        var emg = run.EmgUv.Select(channel => Array.ConvertAll(channel, sample => (double)sample));
        var bench = new StepBench();
        await AddAsync(StepChanges.Inputs, await bench.AddSignalAsync(SignalKind.EmgArray, "emg", "uV", 1000, [.. emg]), bench.Store);
        bench.Trials.AddRange(run.Contractions.Select(made => new Trial { Task = made.Task, StartS = made.RiseS, EndS = made.FallenS }));
        await bench.RunAsync(Workers.StepOf(EmgArraySteps.Condition));
        var output = await bench.RunAsync(
            Workers.StepOf(SourceSeparationSteps.Compare),
            "source-separation.muscles=[{name: FPL, full: [TFl], partial: [TAb]}]",
            "source-separation.variants.jade={method: jade, channels: [1-8]}");
        await AddAsync(SourceSeparationSteps.Compare.Id, output, bench.Store);
        var maps = await bench.RunAsync(Workers.StepOf(EmgArraySteps.Maps), "emg-processing.grid.rows=[1 2 3 4, 5 6 7 8]");
        await AddAsync(EmgArraySteps.Maps.Id, maps, bench.Store);
    }

    /// <summary>Four muscles that mix two bursts, in other proportions in each of two tasks.</summary>
    private async Task AddPooledSynergiesAsync()
    {
        var bench = new StepBench { Recording = { Id = "arm", Participant = new() { Id = "P1" }, Protocol = new() } };
        for (var muscle = 0; muscle < 4; muscle++)
        {
            double EnvelopeAt(int sample) => 0.05 + (muscle * Math.Pow(double.SinPi(sample / 100.0), 2))
                + ((3 - muscle) * (1 + (sample / 300)) * Math.Pow(double.SinPi(sample / 50.0), 4));
            await bench.AddSignalAsync(SignalKind.Envelope, $"m{muscle}", "mV", 100, [.. Enumerable.Range(0, 600).Select(EnvelopeAt)]);
        }

        bench.Trials.AddRange(Enumerable.Range(0, 6).Select(trial =>
            new Trial { Task = trial < 3 ? "lift" : "push", Repetition = 1 + (trial % 3), StartS = trial, EndS = trial + 1 }));
        await bench.RunAsync(Workers.StepOf(EmgProcessingSteps.Envelopes));
        await bench.RunAsync(Workers.StepOf(EmgProcessingSteps.Cycles));
        var output = await bench.RunAsync(
            Workers.StepOf(SynergyAnalysisSteps.Pool), "synergy-analysis.max_rank=2", "synergy-analysis.shuffle_draws=0");
        Assert.NotEmpty(output.Outcomes);
        await AddAsync(SynergyAnalysisSteps.Pool.Id, output, bench.Store);
    }
}
