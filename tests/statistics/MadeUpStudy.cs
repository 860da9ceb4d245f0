using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Statistics.Outcomes;
using Biomech.Statistics.Study;
using Biomech.Testing;

namespace Biomech.Statistics.Tests;

/// <summary>A study made of outcomes, with no signals behind them.</summary>
internal sealed class MadeUpStudy(AnalysisSettings settings)
{
    private readonly List<(RecordingInput Input, StepOutput Output)> _recordings = [];

    /// <param name="comparisons">Each as <c>name={...}</c>.</param>
    public MadeUpStudy(params string[] comparisons)
        : this(SettingsLayers.WithDefaults(new() { Statistics = Declared.Settings([.. comparisons.Select(one => $"comparisons.{one}")]) }))
    {
    }

    public AnalysisSettings Settings => settings;

    public MemoryChunkStore Store { get; } = new();

    public IEnumerable<RecordingInput> Inputs => _recordings.Select(recording => recording.Input);

    public static Participant Patient(string id, string site = "north", params (string Name, object Value)[] facts) => new()
    {
        Id = id,
        Site = site,
        Affected = Side.Left,
        Facts = { facts.ToDictionary(fact => fact.Name, fact => $"{fact.Value}") },
    };

    public static Outcome Value(
        double value, string measure = "range_of_motion", string target = "elbow", string task = "reach",
        int repetition = 0, string flag = null) =>
        new()
        {
            Key = new() { Measure = measure, Target = target, Task = task, Repetition = repetition, Unit = "deg" },
            Value = value,
            Flags = { flag is null ? [] : new[] { flag } },
        };

    /// <summary>Of the left arm, which is a patient's affected one.</summary>
    public StepOutput Record(Participant person, string time, params IEnumerable<Outcome> outcomes) =>
        Record(person, Side.Left, time is null ? [] : new() { ["time"] = time }, outcomes);

    public StepOutput Record(Participant person, Side side, Dictionary<string, string> labels, params IEnumerable<Outcome> outcomes)
    {
        var recording = new Recording { Id = $"r{_recordings.Count}", Participant = person, Side = side, Labels = { labels } };
        var output = new StepOutput { Outcomes = { outcomes } };
        _recordings.Add((new RecordingInput { Recording = recording, Settings = settings }, output));
        return output;
    }

    public void Reverse() => _recordings.Reverse();

    /// <summary>Only the planned comparisons, which is quick enough for thousands of studies.</summary>
    /// <param name="isLastUse">Whether the outcomes may be used up, which spares copying them.</param>
    public List<ComparisonFamily> Families(bool isLastUse = false)
    {
        var table = new OutcomeTableBuilder(Inputs.Select(input => input.Recording));
        foreach (var (input, output) in _recordings)
        {
            table.Add(isLastUse ? output : output.Clone(), input.Recording.Participant, input.Recording.Id);
        }

        return new PlannedComparisons(new StudyData(table.Table.Groups, Input()), [], threads: 1, default).Run();
    }

    public ComparisonResult Result(string comparison) => Families().Single(family => family.Name == comparison).Results.Single();

    /// <summary>Both steps, as if one step had given every outcome.</summary>
    public async Task<StepOutput> RunAsync(StepDefinition origin = null)
    {
        var input = Input().Clone();
        foreach (var (recording, (_, output)) in input.Recordings.Zip(_recordings))
        {
            var step = (origin ?? KinematicsSteps.Measures).Id;
            recording.Upstream.Add(new Upstream { Step = step, Output = await Store.SaveMessageAsync(output, default) });
        }

        var outcomes = await new OutcomesStep().RunAsync(new StepContext(input, Store, 1), default);
        input.Upstream.Add(new Upstream { Step = StatisticsSteps.Outcomes.Id, Output = await Store.SaveMessageAsync(outcomes, default) });
        return await new TestsStep().RunAsync(new StepContext(input, Store, 1), default);
    }

    /// <summary>Writes the step's files and tables as a run does.</summary>
    public async Task<Results> ExportAsync(ScratchFolder folder)
    {
        var output = await RunAsync();
        foreach (var file in output.Files)
        {
            await using var stream = Formats.Export.OutputPaths.Create(folder.PathOf(file.Path));
            await stream.WriteAsync(await Store.LoadBytesAsync(file.Content, default));
        }

        foreach (var table in output.Tables)
        {
            await using var stream = File.Create(folder.PathOf($"{table.Name}.csv"));
            Formats.Export.CsvWriter.Write(table, stream);
        }

        return new Results(folder.PathOf(""));
    }

    private StepInput Input() => new()
    {
        Recordings = { Inputs },
        Participants =
        {
            Inputs.Select(input => input.Recording.Participant).DistinctBy(person => (person.Site, person.Id))
                .Select(person => new ParticipantInput { Participant = person }),
        },
        StudySettings = settings,
    };
}
