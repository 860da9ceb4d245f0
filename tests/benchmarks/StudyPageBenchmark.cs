using System.Diagnostics;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>
/// How the study's pages grow in time and memory, on copies of the demo's recordings under new names, with its statistics.
/// </summary>
internal sealed class StudyPageBenchmark : IBenchmark
{
    public string Name => "study-page";

    public async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        await Command.SucceedAsync("demo", "--out", folder.Root);
        using var store = Stores.InResults(folder.Root);
        var result = await Stored.Results.ListAsync(store, ReportSteps.StudyPage.Id, default).SingleAsync();
        var demo = await store.LoadMessageAsync<StepInput>(result.Input, default);
        foreach (var recordings in new[] { 1000, 10_000 })
        {
            var input = Multiplied(demo, recordings / demo.Recordings.Count);
            var (before, most, watch) = (GC.GetTotalMemory(forceFullCollection: true), 0L, Stopwatch.StartNew());
            var context = new StepContext(input, store, Threads: 1);
            var writing = Task.Run(() => Workers.StepOf(ReportSteps.StudyPage).RunAsync(context, default));
            while (await Task.WhenAny(writing, Task.Delay(20)) != writing)
            {
                most = Math.Max(most, GC.GetTotalMemory(forceFullCollection: false) - before);
            }

            var pages = (await writing).Files;
            Console.WriteLine(
                $"{input.Recordings.Count} recordings: {watch.Elapsed.TotalSeconds:0.0} s, at most {most / 1e6:0} MB more on the heap, "
                + $"{string.Join(", ", pages.Select(page => $"{Path.GetFileName(page.Path)} {page.Content.Length / 1e3:0} kB"))}");
        }
    }

    private static StepInput Multiplied(StepInput study, int copies)
    {
        var all = study.Clone();
        for (var copy = 1; copy <= copies; copy++)
        {
            var renamed = study.Clone();
            foreach (var recording in renamed.Recordings.Select(input => input.Recording))
            {
                (recording.Id, recording.Participant.Id) = ($"{recording.Id}-{copy}", $"{recording.Participant.Id}-{copy}");
            }

            foreach (var person in renamed.Participants)
            {
                person.Participant.Id += $"-{copy}";
            }

            all.Recordings.Add(renamed.Recordings);
            all.Participants.Add(renamed.Participants);
        }

        return all;
    }
}
