using Biomech.Testing;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Synergies;

/// <summary>Santuz's walking data (musclesyneRgies) and the pyomeca authors' shoulder recording. VAF is scikit-learn's.</summary>
public sealed class PublishedSynergyTests : IDisposable
{
    private const string LegMuscles = "[ME, MA, FL, RF, VM, VL, ST, BF, TA, PL, GM, GL, SO]";
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task LinearRule_GivesThePublishedRankOfTenWalkers_AtNoLowerR2()
    {
        var published = new Results(Walking("published")).Rows("summary.csv");
        var results = await RunAsync(
            "synergy-analysis: {rank_rule: r2-linear, folds: 0}",
            published.Select(person =>
                $"id: {person["id"]}, files: [{{path: '{Walking($"published/{person["id"]}_V.csv")}', rate_hz: 200, "
                + $"signals: [{{kind: envelope, from: {LegMuscles}}}]}}]"
            ));

        Assert.Equal(10, published.Count);
        Assert.All(published, person =>
        {
            var selected = results.Rows($"recordings/{person["id"]}/synergy_fit.csv").Single(fit => fit["selected"] == "true");
            Assert.Equal(person["rank"], selected["rank"]);
            Assert.InRange(Number(selected["r2"]) - Number(person["R2"]), 0, 0.001);
        });
        AssertFit(results, "ID0005", "vaf", [0.5279, 0.7391, 0.8111, 0.8527, 0.8873, 0.9157, 0.9398]);
    }

    [Fact]
    public async Task AuthorsSettings_TurnTheRawTrialIntoHisEnvelopes()
    {
        var gait = new Results(Walking("")).Columns("ID0012_cycles.csv");
        var (down, off) = (gait["touchdown_s"], gait["liftoff_s"]);
        var strides = Enumerable
            .Range(1, 3)
            .Select(stride => $"{down[stride]}\t{down[stride + 1] - down[stride]}\tstride\t{off[stride]}\n");
        _folder.Write("events.tsv", "onset\tduration\ttrial_type\tmark_liftoff\n" + string.Concat(strides));
        var results = await RunAsync(
            """
            emg-processing: {filter: {high_pass_hz: 50, high_pass_order: 4, notch_hz: 0}, envelope: {low_pass_hz: 20, low_pass_order: 4},
                             normalisation: range, cycles: {phases: [liftoff], export: true}},
              synergy-analysis: {max_rank: 1}
            """,
            [
                $"id: raw, events: events.tsv, files: [{{path: '{Walking("ID0012_raw_emg.csv")}', "
                + $"signals: [{{kind: emg, from: {LegMuscles}, unit: uV}}]}}]",
            ]);

        var (ours, his) = (results.Rows("recordings/raw/cycles.csv"), new Results(Walking("")).Rows("ID0012_published_envelopes.csv"));
        Assert.Equal(600, ours.Count);
        var largest = ours.Zip(his).Max(row => row.Second.Skip(1).Max(cell => Math.Abs(Number(cell.Value) - Number(row.First[cell.Key]))));
        TestContext.Current.TestOutputHelper.WriteLine($"Largest difference: {largest}");
        Assert.InRange(largest, 0, 0.02);
    }

    [Fact]
    public async Task ShoulderRecording_HasTheReferenceFitAtEveryRank()
    {
        var columns = string.Join(", ", Enumerable.Range(1, 13).Select(channel => channel > 11 ? $"IM EMG{channel}" : $"EMG{channel}"));
        var results = await RunAsync(
            """
            emg-processing: {filter: {high_pass_hz: 20, high_pass_order: 4, low_pass_hz: 450, notch_hz: 0},
                             envelope: {low_pass_hz: 5, low_pass_order: 4}},
              synergy-analysis: {max_rank: 7}
            """,
            [
                $"id: shoulder, files: [{{path: '{SharedData.PathOf("data/emg-shoulder-vicon-csv/analogs.csv")}', "
                + $"signals: [{{kind: emg, from: [{columns}]}}]}}]",
            ]);

        AssertFit(results, "shoulder", "vaf", [0.8618, 0.9149, 0.9406, 0.9575, 0.9715, 0.9804, 0.9867]);
        AssertFit(results, "shoulder", "r2", [0.7146, 0.8242, 0.8772, 0.9122, 0.9410, 0.9595, 0.9725]);
    }

    private static string Walking(string file) => SharedData.PathOf($"data/emg-synergies-walking/{file}");

    private static void AssertFit(Results results, string recording, string column, double[] expected) =>
        Assert.Equal(
            expected,
            results.Rows($"recordings/{recording}/synergy_fit.csv").Take(7).Select(fit => Number(fit[column])),
            (a, b) => Math.Abs(a - b) <= 1e-4);

    private async Task<Results> RunAsync(string analysis, IEnumerable<string> recordings)
    {
        var entries = string.Concat(recordings.Select(recording => $"  - {{participant: one, {recording}}}\n"));
        var study = _folder.Write(
            "study.yaml",
            $"name: published\nparticipants: [{{id: one, site: lab}}]\nanalysis: {{{analysis}}}\nrecordings:\n{entries}");
        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("out"));
        return new Results(_folder.PathOf("out"));
    }
}
