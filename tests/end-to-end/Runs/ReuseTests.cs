using Biomech.Hosting.Storage;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Runs;

public sealed class ReuseTests : IDisposable
{
    private static readonly string First = SmallStudy.IdOf("north", 0);

    private readonly ScratchFolder _folder = new();

    private string Out => _folder.PathOf("out");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Correction_OfOneFact_RecomputesJustWhatReadsItAndEqualsAFreshRun()
    {
        var study = SmallStudy.Write(_folder.PathOf("study"), 2, "north");
        var protocol = _folder.Write("study/own.yaml", "name: own\ntasks: {reach: Reach.}\nanalysis: {synergy-analysis: {restarts: 5}}\n");
        Replace(study, "    side: left\n", "    side: left\n    protocol: own.yaml\n");
        await Command.SucceedAsync("run", study, "--out", Out);
        await Command.SucceedAsync("run", study, "--out", Out);
        Assert.All(new Results(Out).Steps, step => Assert.Equal("reused", step.Status));

        string[] emg = ["emg-processing.envelopes", "emg-processing.cycles", "emg-processing.activity", "synergy-analysis.extract"];
        (string File, string From, string To, string[] Recomputed)[] corrections =
        [
            (study, "time: pre", "time: post", []),
            (protocol, "restarts: 5", "restarts: 6", ["synergy-analysis.extract"]),
            (study, "side: left", "side: right", ["kinematics.angles"]),
            (study, "unit: uV", "unit: mV", ["synchronizer.timeline", .. emg]),
            (_folder.PathOf($"study/{First}.tsv"), "0.1\t", "0.15\t",
                ["synchronizer.timeline", "kinematics.angles", "kinematics.measures", "kinematics.single-imu", .. emg[1..]]),
            (study, "rate_hz: 1000", "rate_hz: 1010",
                ["synchronizer.timeline", "kinematics.angles", "kinematics.measures", "kinematics.single-imu", .. emg,
                    "emg-processing.array", "source-separation.separate"]),
        ];
        foreach (var (file, from, to, recomputed) in corrections)
        {
            Replace(file, from, to);
            await Command.SucceedAsync("run", study, "--out", Out);

            var computed = new Results(Out).Steps.Where(step => step is { Status: "computed", Recording: not null }).ToList();
            var analyses = computed.Where(step => step.Service is not ("acquisition-agent" or "report")).Select(step => step.Step);
            Assert.Equal([First], computed.Select(step => step.Recording).Distinct());
            Assert.Equal($"{to}: {string.Join(' ', recomputed.Order())}", $"{to}: {string.Join(' ', analyses.Order())}");
        }

        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("fresh"));
        Assert.Equal(new Results(_folder.PathOf("fresh")).Text("outcomes.csv"), new Results(Out).Text("outcomes.csv"));
    }

    [Fact]
    public async Task Run_KilledMidway_IsFinishedByTheNextWithIdenticalOutcomes()
    {
        var study = SmallStudy.Write(_folder.PathOf("study"), 12, "north");
        using (var killed = ChildProcess.Of("Biomech.Cli", ["run", study, "--out", Out]))
        using (var store = Stores.InResults(Out))
        {
            await Machine.UntilAsync("some results", async () => File.Exists(Path.Combine(Out, "store", "biomech.db-wal"))
                && await Stored.Results.ListAsync(store, group: null, CancellationToken.None).CountAsync() > 20);
            killed.Kill();
        }

        Assert.False(File.Exists(Path.Combine(Out, "outcomes.csv")));
        await Command.SucceedAsync("run", study, "--out", Out);
        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("calm"));

        Assert.InRange(
            new Results(Out).Steps.Count(step => step is { Status: "reused", Service: not "acquisition-agent" }), 20, int.MaxValue);
        Assert.Equal(new Results(_folder.PathOf("calm")).Text("outcomes.csv"), new Results(Out).Text("outcomes.csv"));
        await Command.SucceedAsync("verify", "--store", Out);
    }

    [Fact]
    public async Task Recording_RemovedFromTheStudy_LeavesNoStaleFileAndSparesTheUsersOwn()
    {
        await Command.SucceedAsync("run", SmallStudy.Write(_folder.PathOf("study"), 2, "north"), "--out", Out);
        var notes = _folder.Write("out/recordings/notes.txt", "mine");

        await Command.SucceedAsync("run", SmallStudy.Write(_folder.PathOf("study"), 1, "north"), "--out", Out);

        Assert.Equal([Path.Combine(Out, "recordings", First), notes], Directory.GetFileSystemEntries(Path.Combine(Out, "recordings"))
            .Order(StringComparer.Ordinal));
    }

    /// <summary>Only the first occurrence, which is the first recording's.</summary>
    private static void Replace(string path, string from, string to) =>
        File.WriteAllText(path, string.Join(to, File.ReadAllText(path).Split(from, 2)));
}
