using System.Diagnostics;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Statistics.Outcomes;
using Biomech.Statistics.Study;
using Biomech.Testing;

namespace Biomech.Benchmarks;

/// <summary>Both statistics steps on a million outcomes: 100 participants × 2 arms × 5 tasks × 10 repetitions × 100 measures.</summary>
internal sealed class MillionOutcomesBenchmark : IBenchmark
{
    public string Name => "million-outcomes";

    public async Task RunAsync()
    {
        var (store, input, random) = (new MemoryChunkStore(), new StepInput(), new Random(1));
        for (var person = 0; person < 100; person++)
        {
            var participant = new Participant { Id = $"P{person}", Site = $"site-{person % 5}", Affected = Side.Left };
            input.Participants.Add(new ParticipantInput { Participant = participant });
            foreach (var side in new[] { Side.Left, Side.Right })
            {
                var output = new StepOutput();
                for (var row = 0; row < 5000; row++)
                {
                    var key = new OutcomeKey
                    {
                        Task = $"task-{row / 1000}",
                        Repetition = 1 + (row / 100 % 10),
                        Measure = $"measure_{row % 10}",
                        Target = $"target_{row / 10 % 10}"
                    };
                    output.Outcomes.Add(new Outcome { Key = key, Value = random.NextDouble() });
                }

                input.Recordings.Add(new RecordingInput
                {
                    Recording = new() { Id = $"P{person}-{side}", Participant = participant, Side = side },
                    Settings = SettingsLayers.WithDefaults(new()),
                    Upstream = { new Upstream { Output = await store.SaveMessageAsync(output, default) } },
                });
            }
        }

        async Task<StepOutput> TimeAsync(IStep step)
        {
            var watch = Stopwatch.StartNew();
            var output = await step.RunAsync(new StepContext(input, store, Environment.ProcessorCount), default);
            input.Upstream.Add(new Upstream { Step = step.Definition.Id, Output = await store.SaveMessageAsync(output, default) });
            Console.WriteLine($"{step.Definition.Id}: {watch.Elapsed.TotalSeconds:0.0} s");
            return output;
        }

        await TimeAsync(new OutcomesStep());
        var tests = (await TimeAsync(new TestsStep())).DetailsAs<StudyStatistics>().Families.Single().Results;
        Console.WriteLine(
            $"{tests.Count} exact signed-rank tests of 1,000,000 rows, "
            + $"{tests.Count(result => result.Tests[0].P < 0.05)} of them below 0.05 by chance; "
            + $"peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:0} MB.");
    }
}
