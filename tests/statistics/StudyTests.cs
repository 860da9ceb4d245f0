using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Statistics.Outcomes;
using Biomech.Statistics.Study;
using Biomech.Testing;
using MathNet.Numerics.Distributions;

namespace Biomech.Statistics.Tests;

/// <summary>From the steps' outcomes to a study's results.</summary>
public class StudyTests
{
    private readonly MemoryChunkStore _store = new();
    private readonly StepInput _input = new();

    [Fact]
    public async Task WithoutComparisons_ArmsAreComparedPerParticipantInEachTaskAndLabel()
    {
        foreach (var (time, shift) in new[] { ("pre", -10.0), ("post", 0) })
        {
            await AddArmsAsync("", new(), 8,
                (person, affected, repetition) => (3 * person) + repetition + (affected ? shift * (1 + (person / 10.0)) : 0), time);
        }

        var results = (await RunAsync()).Families.Single().Results;
        Assert.Equal(
            ["reach pre", "reach post"], results.Select(result => string.Join(' ', result.Conditions.Select(condition => condition.Text))));
        Assert.Equal((8, 2 / 256.0), (results[0].Tests[0].N, results[0].Tests[0].P));
        Assert.Equal(-13.5, results[0].Tests[0].Estimate.Value, 1e-9);
        Assert.Equal(["north", "south"], results[0].Forest.Sites.Select(site => site.Name));
        Assert.Equal(["bridged_gap"], results[0].Flags);
        Assert.Equal("all 8 differences are zero", results[1].Tests[0].NotTestable);
    }

    [Fact]
    public async Task EachProtocolsComparisons_ApplyToItsOwnRecordings()
    {
        await AddArmsAsync("one", Declared.Settings("comparisons.first={test: paired-t}"), 4, Noisy(1));
        await AddArmsAsync(
            "two", Declared.Settings("comparisons.second={unit_of_analysis: Repetition}", "comparisons.off={enabled: false}"), 6, Noisy(2));

        var families = (await RunAsync()).Families;
        Assert.Equal([("one", "first", 4), ("two", "second", 18)],
            families.Select(family => (family.Protocol, family.Name, family.Results.Single().Tests[0].N)));
        Assert.Empty(families[0].Results[0].Warnings);
        Assert.Equal(["pseudo_replication"], families[1].Results[0].WarningNames());
    }

    [Fact]
    public async Task FactsGroupsAndOtherMeasures_AreColumns()
    {
        var settings = Declared.Settings(
            "groups.band={score: fma_ue, up_to: 32, names: [low, high]}",
            "comparisons.a={test: mann-whitney, factor: band, measures: angle, where: {arm: affected}}",
            "comparisons.b={test: pearson, against: fma_ue_normalised, pool: arm, exclude: P0}",
            "comparisons.c={test: pearson, against: angle, aggregate: sd, pool: arm}",
            "comparisons.d={test: wilcoxon, factor: tiem}",
            "comparisons.e={test: describe, exclude_flags: bridged_gap, targets: '!wrist'}");
        _input.StudySettings = new() { Statistics = settings };
        await AddArmsAsync("", settings, 8, (person, _, repetition) => (person + 1.0) * repetition, "pre");

        var output = await OutputAsync();
        var families = output.DetailsAs<StudyStatistics>().Families;
        Assert.Equal([("low", 3), ("high", 5)], families[0].Results.Single().Samples.Select(sample => (sample.Name, sample.N)));
        Assert.Equal([8, 7], families[1].Results.Select(result => result.Tests[0].N));
        Assert.Equal(2 * 66, families[1].Results[0].Tests[0].Detail("slope").Value, 1e-6);
        Assert.Equal(1, families[2].Results[0].Tests[0].Effect.Value, 1e-9);
        Assert.Equal([7, 7], families[4].Results.Single().Samples.Select(sample => sample.N));
        Assert.Equal(["flagged_values"], families[4].Results[0].WarningNames());
        Assert.Contains(
            "'d' is not testable: the study has no label or fact 'tiem' (the nearest is 'time')", Assert.Single(output.Warnings));
    }

    [Fact]
    public async Task MistypedMeasureOrPool_IsNamed_AndTheRestIsTested()
    {
        var settings = Declared.Settings("comparisons.a={test: wilcoxon, measures: [angle, angel], pool: [tiem]}");
        _input.StudySettings = new() { Statistics = settings };
        await AddArmsAsync("", settings, 6, (person, affected, _) => affected ? person : 10 + (2 * person), "pre");

        var output = await OutputAsync();

        Assert.Equal(6, output.DetailsAs<StudyStatistics>().Families.Single().Results.Single().Tests[0].N);
        Assert.Collection(
            output.Warnings,
            warning => Assert.Matches("leaves out 'angel'.*nearest is 'angle'", warning),
            warning => Assert.Matches("pools nothing over 'tiem'.*nearest is 'time'", warning));
    }

    [Fact]
    public async Task LabelNamedProtocol_KeepsItsLevelsApart()
    {
        await AddArmsAsync("", new(), 6, (_, _, _) => 10);
        await AddArmsAsync("", new(), 6, (_, _, _) => 30);
        foreach (var (index, input) in _input.Recordings.Index())
        {
            input.Recording.Labels["protocol"] = index < 12 ? "short" : "long";
        }

        var means = (await RunAsync()).Measures.Select(measure => measure.All.Mean);

        Assert.Equal([10, 10, 30, 30], means);
    }

    [Theory]
    [InlineData(57.3, 0)]
    [InlineData(1, 12)]
    public async Task SiteWithOtherValues_StandsApart(double scale, double offset)
    {
        var noise = Noisy(3);
        await AddArmsAsync("", new(), 12, (person, affected, repetition) => person % 2 == 1
            ? (scale * noise(person, affected, repetition)) + offset
            : noise(person, affected, repetition));
        Assert.Contains("Site south stands apart. Its values differ in angle", Assert.Single((await OutputAsync()).Warnings));
    }

    [Fact]
    public async Task SiteWithWorseRecordings_StandsApart()
    {
        await AddArmsAsync("", new(), 10, Noisy(4));
        _input.Recordings.Where(item => item.Recording.Participant.Site == "north").ToList()
            .ForEach(item => item.Upstream.Add(new Upstream { Error = "No." }));
        Assert.Contains("Site north stands apart. 100% of its recordings are doubtful", Assert.Single((await OutputAsync()).Warnings));
    }

    [Fact]
    public async Task AlikeSites_SeldomStandApart()
    {
        var alarms = 0;
        for (var seed = 0; seed < 100; seed++)
        {
            _input.Recordings.Clear();
            await AddArmsAsync("", new(), 8, Noisy(seed));
            alarms += (await OutputAsync()).Warnings.Count;
        }

        Assert.InRange(alarms, 0, 8);
    }

    private static Func<int, bool, int, double> Noisy(int seed)
    {
        var noise = new Normal(30, 3, new Random(seed));
        return (_, _, _) => noise.Sample();
    }

    /// <summary>Three repetitions with each arm, for people who alternate between two sites.</summary>
    private async Task AddArmsAsync(
        string protocol, StatisticsSettings settings, int people, Func<int, bool, int, double> value, string time = null)
    {
        foreach (var (person, side) in Enumerable.Range(0, people)
            .SelectMany(person => new[] { (person, Side.Left), (person, Side.Right) }))
        {
            var output = new StepOutput();
            for (var repetition = 1; repetition <= 3; repetition++)
            {
                var place = new OutcomeKey { Task = "reach", Repetition = repetition, Target = "elbow" };
                string[] flags = person == 0 ? ["bridged_gap"] : [];
                output.AddOutcome(NormalisedCurves.Angle, place, value(person, side == Side.Left, repetition), flags);
            }

            var participant = new Participant
            {
                Id = $"P{person}",
                Site = person % 2 == 0 ? "north" : "south",
                Affected = Side.Left,
                Facts = { ["fma_ue"] = $"{30 + person}" }
            };
            _input.Recordings.Add(new RecordingInput
            {
                Recording = new()
                {
                    Id = $"r{_input.Recordings.Count}",
                    Participant = participant,
                    Side = side,
                    Protocol = new() { Name = protocol },
                    Labels = { time is null ? [] : new Dictionary<string, string> { ["time"] = time } },
                },
                Settings = SettingsLayers.WithDefaults(new() { Statistics = settings }),
                Upstream = { new Upstream { Output = await _store.SaveMessageAsync(output, default) } },
            });
        }
    }

    private async Task<StudyStatistics> RunAsync() => (await OutputAsync()).DetailsAs<StudyStatistics>();

    private async Task<StepOutput> OutputAsync()
    {
        var input = _input.Clone();
        input.Participants.Add(input.Recordings.Select(item => item.Recording.Participant).Distinct()
            .Select(person => new ParticipantInput { Participant = person }));
        var outcomes = await new OutcomesStep().RunAsync(new StepContext(input, _store, 1), default);
        input.Upstream.Add(new Upstream { Step = StatisticsSteps.Outcomes.Id, Output = await _store.SaveMessageAsync(outcomes, default) });
        return await new TestsStep().RunAsync(new StepContext(input, _store, 2), default);
    }
}
