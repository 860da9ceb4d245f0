using System.Text;
using Biomech.Simulation;
using Biomech.Simulation.Synergies;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Synergies;

/// <summary>One study of raw EMG, in which each participant's left arm differs from the same healthy right arm in one way.</summary>
public sealed class TwoArmStudy : IAsyncLifetime
{
    private readonly ScratchFolder _folder = new();
    private readonly StringBuilder _people = new(), _recordings = new();

    internal static string[] Muscles { get; } = ["a", "b", "c", "d", "e", "f", "g", "h"];

    internal static PlantedSynergy[] Healthy { get; } =
    [
        new([1, 0.8, 0, 0, 0, 0, 0.2, 0.5], 0.18, 0.07),
        new([0, 0.2, 1, 0.9, 0, 0.1, 0, 0.5], 0.5, 0.07),
        new([0, 0, 0, 0.2, 1, 0.9, 0.8, 0], 0.82, 0.07),
    ];

    internal Results Results { get; private set; }

    internal Command Run { get; private set; }

    internal List<Dictionary<string, string>> Outcomes { get; private set; }

    public async ValueTask InitializeAsync()
    {
        WriteEmg("healthy", Healthy, seed: 1);
        WriteEmg("again", Healthy, seed: 2);
        WriteEmg("merged", [Healthy[0] with { Centre = 0.35 }, Healthy[1] with { Centre = 0.35 }, Healthy[2]], seed: 3);
        TextTableFile.WriteEvents(
            _folder.PathOf("events.tsv"),
            Strokes(Healthy).Select(stroke => (stroke.StartS, stroke.DurationS, stroke.Task)));
        TextTableFile.WriteEvents(
            _folder.PathOf("two.tsv"),
            Strokes(Healthy).Take(2).Select(stroke => (stroke.StartS, stroke.DurationS, stroke.Task)));

        var labelled = Strokes(Healthy).Select((stroke, index) => $"{stroke.StartS}\t1.5\treach\t{(index < 3 ? "none" : "mirror")}\n");
        _folder.Write("labelled.tsv", "onset\tduration\ttrial_type\tlabel_feedback\n" + string.Concat(labelled));

        AddPerson("identical", Arm("healthy"));
        AddPerson("alike", Arm("again"));
        AddPerson("merged", Arm("merged"));
        AddPerson("rescaled", Arm("healthy", unit: "V"));
        AddPerson("reordered", Arm("healthy", columns: "h, c, a, f, b, g, e, d"));
        AddPerson("dead", Arm("healthy", columns: "a, b, c, d, e, f, g, h, unplugged"));
        AddPerson("fewer", Arm("healthy", columns: "a, b, c, d, e, f"));
        AddPerson("brief", Arm("healthy", events: "two.tsv"));
        AddPerson("nyquist", Arm("healthy") + ", analysis: {emg-processing: {filter: {high_pass_hz: 600}}}");
        AddPerson("missing", null);
        AddPerson("labelled", Arm("again", events: "labelled.tsv"), Arm("healthy", events: "labelled.tsv"));
        const string analysis = "{emg-processing: {measures: [mean-activity]}, synergy-analysis: {max_rank: 4, chance_draws: 40}}";
        var study = _folder.Write("study.yaml", $"name: arms\nanalysis: {analysis}\nparticipants:\n{_people}recordings:\n{_recordings}");
        Run = await Command.RunAsync("run", study, "--out", _folder.PathOf("out"));
        Assert.True(Run.ExitCode < 2, Run.Messages);
        Results = new Results(_folder.PathOf("out"));
        Outcomes = Results.Rows("outcomes.csv");
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }

    private static List<Stroke> Strokes(PlantedSynergy[] synergies) =>
        [.. Enumerable.Range(0, 6).Select(index => new Stroke("reach", 1 + (2 * index), 1.5, 1, synergies))];

    private static string Arm(string file, string unit = "uV", string columns = "a, b, c, d, e, f, g, h", string events = "events.tsv") =>
        $"events: {events}, files: [{{path: {file}.csv, rate_hz: 1000, signals: [{{kind: emg, from: [{columns}], unit: {unit}}}]}}]";

    private void WriteEmg(string name, PlantedSynergy[] synergies, int seed)
    {
        var emg = SynergyEmg.Record(Strokes(synergies), 13.5, new Random(seed));
        var columns = Muscles.Zip(emg, (muscle, samples) => (muscle, Array.ConvertAll(samples, sample => (double)sample), 1));
        TextTableFile.WriteColumns(_folder.PathOf($"{name}.csv"), [.. columns, ("unplugged", new double[emg[0].Length], 0)]);
    }

    private void AddPerson(string id, string leftArm, string rightArm = null)
    {
        _people.Append("  - {id: ").Append(id).Append(", site: lab, affected: left}\n");
        (string Side, string Arm)[] arms = [("right", rightArm ?? Arm("healthy")), ("left", leftArm)];
        foreach (var (side, arm) in arms.Where(entry => entry.Arm is not null))
        {
            _recordings.Append(null, $"  - {{id: {id}-{side}, participant: {id}, side: {side}, {arm}}}\n");
        }
    }
}
