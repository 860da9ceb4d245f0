using Biomech.Testing;
using MathNet.Numerics.Distributions;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Synergies;

/// <summary>Small made-up studies in which recordings work together.</summary>
public sealed class EmgStudyTests : IDisposable
{
    private const int RateHz = 500;
    private readonly ScratchFolder _folder = new();
    private readonly Random _random = new(4);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task MvcsInOtherRecordings_NormaliseEachMuscleByItsStrongest_AndLendItTheirFlags()
    {
        static double Tone(double timeS) => Math.Sin(Math.Tau * 131.7 * timeS);
        static double Effort(double timeS) => Math.Exp(-Math.Pow(timeS - 3, 2));
        var flex = Files("flex", 6, time => [2 * Effort(time) * Tone(time), 0.1 * Effort(time) * Tone(time)]);
        var extend = Files("extend", 6, time => [0, (Effort(time) * Tone(time)) + Math.Sin(Math.Tau * 50 * time)]);
        var reach = Files("reach", 6, time => [0.5 * Tone(time), 0.5 * Tone(time)]);
        _folder.Write("events.tsv", "onset\tduration\ttrial_type\n2\t2\treach\n");

        var results = await RunAsync(
            "emg-processing: {normalisation: mvc, measures: [mean-activity]}, synergy-analysis: {max_rank: 1}",
            $"id: reach, participant: P1, events: events.tsv, emg_reference: [flex, extend], {reach}",
            $"id: flex, participant: P1, analysis: {{synchronizer: {{task: mvc}}}}, {flex}",
            $"id: extend, participant: P1, analysis: {{emg-processing: {{normalisation: none}}}}, {extend}");

        var means = results.Rows("outcomes.csv").FindAll(row => row["recording"] == "reach" && row["measure"] == "mean_activity");
        Assert.Equal([0.25, 0.5], means.Select(row => Number(row["value"])), (expected, found) => Math.Abs(expected - found) < 0.005);
        Assert.Equal([false, true], means.Select(row => row["flags"].Contains("mains_hum")));
        Assert.All(means, row => Assert.Equal("of MVC", row["unit"]));
    }

    [Fact]
    public async Task TasksOfOneSynergyEach_FoundFromEmgAndPooled_ShowTheirNumberAndAMerge()
    {
        // Task t drives muscles 2t and 2t + 1. In the left arm of P1, the first two tasks both drive all four of theirs.
        string Recording(string person, string side, int task)
        {
            var id = $"{person}-{side}-{task}";
            var isMerged = (person, side) == ("P1", "left") && task < 2;
            double Drive(int muscle, double timeS) => timeS % 2 > 1.2 && (isMerged ? muscle < 4 : muscle / 2 == task) ? 1 : 0.02;
            var files = Files(id, 7, time => [.. Enumerable.Range(0, 6).Select(muscle => Normal.Sample(_random, 0, Drive(muscle, time)))]);
            var analysis = $"{{synchronizer: {{task: t{task}, tasks: {{t{task}: {{detector: emg}}}}}}}}";
            return $"id: {id}, participant: {person}, side: {side}, analysis: {analysis}, {files}";
        }

        (string Person, string Side)[] arms = [("P1", "left"), ("P1", "right"), ("P2", "right")];
        var results = await RunAsync(
            "emg-processing: {measures: [duration]}, synergy-analysis: {pool_tasks: true, "
                + "muscle_scaling: none, max_rank: 4, restarts: 4, chance_draws: 10, bootstrap_draws: 0}",
            [.. arms.SelectMany(arm => Enumerable.Range(0, 3).Select(task => Recording(arm.Person, arm.Side, task)))]);

        var outcomes = results.Rows("outcomes.csv");
        double[] Values(string task, string measure) =>
        [
            .. outcomes.Where(row => (row["task"], row["measure"]) == (task, measure) && row["target"] is "all" or "mean")
                .Select(row => Number(row["value"])),
        ];
        var trials = results.Rows("recordings/P1-left-0/trials.csv");
        Assert.Equal([1.2, 3.2, 5.2], trials.Select(trial => Math.Round(Number(trial["start_s"]), 1)));
        Assert.Equal([1, 1, 1], Values("t0", "synergy_count"));
        Assert.Equal([2, 3, 3], Values("all-tasks", "synergy_count").Order());
        Assert.Equal([1], Values("all-tasks", "merged_synergies"));
        Assert.Equal(2, Values("all-tasks", "between_people_weight_similarity").Count(similarity => similarity > 0.99));
        var atThree = results.Rows("recordings/P2-right-0/pooled_synergy_fit.csv")[2];
        Assert.InRange(Number(atThree["vaf"]), 0.99, 1);
        Assert.InRange(Number(atThree["shuffled_vaf"]), 0.5, 0.8);
        Assert.Contains("Synergies over all tasks", results.Text("report/participants/local/P1.html"));
    }

    private string Files(string name, int seconds, Func<double, double[]> muscles)
    {
        var rows = Enumerable.Range(0, seconds * RateHz).Select(index => muscles(index / (double)RateHz)).ToList();
        var header = string.Join(',', rows[0].Select((_, muscle) => $"m{muscle}"));
        _folder.Write($"{name}.csv", string.Join('\n', rows.Select(row => string.Join(',', row)).Prepend(header)) + "\n");
        return $"files: [{{path: {name}.csv, rate_hz: {RateHz}, signals: [{{kind: emg, from: [{header}], unit: mV}}]}}]";
    }

    private async Task<Results> RunAsync(string analysis, params string[] recordings)
    {
        var entries = string.Concat(recordings.Select(recording => $"  - {{{recording}}}\n"));
        var study = _folder.Write(
            "study.yaml", $"name: made-up\nparticipants: [{{id: P1}}, {{id: P2}}]\nanalysis: {{{analysis}}}\nrecordings:\n{entries}");
        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("out"));
        return new Results(_folder.PathOf("out"));
    }
}
