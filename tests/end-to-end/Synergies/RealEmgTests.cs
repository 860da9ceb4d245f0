using Biomech.Testing;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Synergies;

/// <summary>Public recordings by Santuz, Moin and others, Francic, and the emgGO authors, against SciPy and scikit-learn.</summary>
public sealed class RealEmgTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Walking_HasSciPysOutcomes_AndNoHeartbeatInTheThigh()
    {
        _folder.Write("events.tsv", "onset\tduration\ttrial_type\n1\t6\twalk\n");
        var results = await RunAsync(
            "emg-processing: {filter: {notch_hz: 0}, pairs: [GM/SO]}, synergy-analysis: {max_rank: 1}",
            $"id: walk, events: events.tsv, files: [{{path: '{SharedData.PathOf("data/emg-synergies-walking/ID0012_raw_emg.csv")}', "
            + "signals: [{kind: emg, from: [ME, MA, FL, RF, VM, VL, ST, BF, TA, PL, GM, GL, SO], unit: uV}]}]");

        // From sosfiltfilt, periodogram with a boxcar, polyfit, and coherence without overlap.
        (string Measure, double Value)[] expected =
        [
            ("rms_amplitude", 0.06547666603), ("integrated_emg", 0.1958051388), ("mean_frequency", 125.0251239),
            ("fatigue_median_frequency", -0.7218197755), ("fatigue_mean_frequency", -0.9985461107), ("fatigue_rms", 3.084929676),
            ("coherence_alpha", 0.1160149058), ("coherence_beta", 0.1190705203), ("coherence_gamma", 0.2932789628),
        ];
        var outcomes = results.Rows("outcomes.csv");
        Assert.All(expected, one => Assert.Equal(one.Value, Value(outcomes, one.Measure, "GM"), 1e-6));
        Assert.DoesNotContain(outcomes, row => row["flags"].Contains("ecg"));
    }

    [Fact]
    public async Task Grid_HasSciPysMap_AndNoFlag()
    {
        static string Row(int first) => $"{first} {first + 1} {first + 2} {first + 3}";
        var path = SharedData.PathOf("data/hdemg-forearm-flexemg/001-Session1Train/001-001.mat");
        int[] firsts = [29, 25, 21, 17, 13, 9, 5, 1];
        var rows = firsts.Select(Row).Concat(firsts.Select(first => string.Join(' ', Row(first + 32).Split(' ').Reverse())));
        _folder.Write("events.tsv", "onset\tduration\ttrial_type\n6\t3\tlower\n");
        var results = await RunAsync(
            $"emg-processing: {{grid: {{rows: [{string.Join(", ", rows)}]}}}}, source-separation: {{components: 2}}",
            $"id: grid, events: events.tsv, files: [{{path: '{path}', "
            + "rate_hz: 1000, signals: [{kind: emg_array, from: 'raw[1:64]', unit: counts}]}]");

        var outcomes = results.Rows("outcomes.csv").FindAll(row => row["measure"].StartsWith("map_", StringComparison.Ordinal));
        Assert.Equal(11.354417, Value(outcomes, "map_rms", "array"), 1e-5);
        Assert.Equal(10.229660, Value(outcomes, "map_centre_row", "array"), 1e-5);
        Assert.Equal(2.491558, Value(outcomes, "map_centre_column", "array"), 1e-5);
        Assert.All(outcomes, row => Assert.Empty(row["flags"]));
    }

    [Fact]
    public async Task ContractionsBetweenHeartbeats_AreTheTrials_AndNoBeatIsABurst()
    {
        var results = await RunAsync(
            "synchronizer: {tasks: {recording: {detector: emg}}}, emg-processing: {measures: [onset]}",
            $"id: chest, files: [{{path: '{SharedData.PathOf("data/emg-bursts-with-ecg/sample_data.mat")}', rate_hz: 250, "
            + "signals: [{kind: emg, name: muscle, from: EMG.channelData, unit: uV}]}]");

        // SciPy's envelope has 56 peaks. Some 700 beats lie between them, a few of them ectopic.
        var trials = results.Rows("recordings/chest/trials.csv");
        var bursts = results.Rows("recordings/chest/bursts.csv");
        TestContext.Current.TestOutputHelper.WriteLine($"{bursts.Count} bursts");
        Assert.Equal(56, trials.Count);
        Assert.Equal(56, bursts.Count(burst => Number(burst["rms"]) > 0.1));
        Assert.All(bursts, burst => Assert.Contains(trials, trial =>
            Number(burst["onset_s"]) < Number(trial["end_s"]) + 0.5 && Number(burst["offset_s"]) > Number(trial["start_s"]) - 0.5));
    }

    [Fact]
    public async Task WristGestures_PooledOverTheirFiles_HaveScikitLearnsVafAtEveryRank()
    {
        string Gesture(int number)
        {
            var text = File.ReadAllText(SharedData.PathOf($"data/emg-wrist-myo-ring/right/21547-1/{number}.txt"));
            _folder.Write($"{number}.csv", $"a,b,c,d,e,f,g,h,label\n{text.TrimEnd()}\n");
            return $"id: g{number}, analysis: {{synchronizer: {{task: gesture{number}}}}}, "
                + $"files: [{{path: {number}.csv, rate_hz: 200, signals: [{{kind: emg, from: [a, b, c, d, e, f, g, h], unit: counts}}]}}]";
        }

        var results = await RunAsync(
            "emg-processing: {filter: {high_pass_hz: 0, notch_hz: 0}, envelope: {low_pass_hz: 2, low_pass_order: 4, rate_hz: 10}, "
            + "measures: [duration]}, synergy-analysis: {pool_tasks: true, max_rank: 6, restarts: 5, folds: 0, shuffle_draws: 0}",
            [.. Enumerable.Range(1, 7).Select(Gesture)]);

        Assert.Equal(
            [0.7161, 0.8850, 0.9392, 0.9683, 0.9866, 0.9947],
            results.Rows("recordings/g1/pooled_synergy_fit.csv").Select(fit => Number(fit["vaf"])),
            (expected, found) => Math.Abs(expected - found) <= 1e-4);
    }

    private static double Value(List<Dictionary<string, string>> outcomes, string measure, string target) =>
        Number(outcomes.Single(row => row["measure"] == measure && row["target"].StartsWith(target, StringComparison.Ordinal))["value"]);

    private async Task<Results> RunAsync(string analysis, params string[] recordings)
    {
        var entries = string.Concat(recordings.Select(recording => $"  - {{participant: one, {recording}}}\n"));
        var study = _folder.Write(
            "study.yaml", $"name: real\nparticipants: [{{id: one}}]\nanalysis: {{{analysis}}}\nrecordings:\n{entries}");
        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("out"));
        return new Results(_folder.PathOf("out"));
    }
}
