using System.Diagnostics;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>What everyday requests cost in a study of 100 small recordings, and in one of 10,000.</summary>
internal sealed class LargeStoreBenchmark : IBenchmark
{
    private const int Added = 9;

    public string Name => "large-store";

    public async Task RunAsync()
    {
        foreach (var recordings in new[] { 100, 10_000 })
        {
            await MeasureAsync(recordings);
        }
    }

    private static async Task MeasureAsync(int recordings)
    {
        await using var gateway = new EmbeddedGateway();
        var data = gateway.Folder.PathOf("data");
        var filled = await MeasuredCommand.RunAsync("run", WriteStudy(gateway.Folder, "stored", recordings), "--out", data);
        var megabytes = new FileInfo(Path.Combine(data, "store", "biomech.db")).Length / 1e6;
        Console.WriteLine($"{recordings} recordings, analysed in {filled}, into {megabytes:0} MB");

        await gateway.OpenAsync(data, "Planner:QuietSeconds=1000");
        var arrivals = new Queue<RecordingDescription>(StudyFile.Read(WriteStudy(gateway.Folder, "added", Added)).Recordings);
        await ReportAsync("add one and analyse it", Added, async () =>
        {
            var arrival = arrivals.Dequeue();
            var chunks = new MemoryChunkStore();
            var decoded = await RecordingDecoder.DecodeAsync(arrival, channels => chunks.SaveAsync(channels, CancellationToken.None));
            await gateway.Admin.UploadAsync(RecordingDecoder.Describe(arrival, decoded), chunks);
            while (await Stored.Runs.ListAsync(gateway.Store, Stored.RunningGroup, CancellationToken.None).AnyAsync())
            {
                await Task.Delay(2);
            }
        });
        await ReportAsync("list the first 100", 9, async () => await gateway.Admin.Studies.ListRecordingsAsync(
            new() { Study = "large", PageSize = 100 }));
        using var http = gateway.Http(gateway.AdminToken);
        await ReportAsync("draw the console's study page", 5, () => http.GetStringAsync("/study?name=large"));

        var request = new ReprocessRequested
        {
            Selection = new Selection { Study = "large", Recordings = { "stored-7" } },
            Settings = SettingAssignments.Parse("emg-processing.envelope.low_pass_hz=3"),
        };
        await ReportAsync(
            "preview reprocessing one", 3, async () => await gateway.Admin.Runs.PreviewReprocessAsync(new() { Request = request }));
        await ReportAsync("plan it", 1, async () => await gateway.Admin.Runs.ReprocessAsync(new() { Request = request }));
        Run run = null;
        await ReportAsync(
            "bring statistics and report up to date", 1, async () => run = await gateway.SettledAsync("large", limitSeconds: 3600));
        var computed = run.Progress.Where(service => service.Service != ServiceNames.AcquisitionAgent).Sum(service => service.Computed);
        Console.WriteLine($"  {computed} of {run.Progress.Sum(service => service.Total)} steps were computed for that");
    }

    private static async Task ReportAsync(string what, int times, Func<Task> work)
    {
        var seconds = new List<double>();
        while (seconds.Count < times)
        {
            var clock = Stopwatch.StartNew();
            await work();
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"  {what}: {seconds.Order().ElementAt(times / 2):0.000} s");
    }

    /// <summary>Recordings of one muscle for half a second, ten for each participant.</summary>
    private static string WriteStudy(ScratchFolder folder, string prefix, int count)
    {
        var random = new Random(count);
        var people = Enumerable.Range(0, (count + 9) / 10)
            .Select(person => $"  - {{id: {prefix}{person}, site: s{person % 50}, affected: left}}");
        var recordings = Enumerable.Range(0, count).Select(index =>
        {
            folder.Write(
                $"{prefix}/{index}.csv", $"biceps\n{string.Join('\n', Enumerable.Range(0, 500).Select(_ => random.Next(-500, 500)))}\n");
            return $"  - {{id: {prefix}-{index}, participant: {prefix}{index / 10}, side: {(index % 2 == 0 ? "left" : "right")}, " +
                $"files: [{{path: {index}.csv, rate_hz: 1000, signals: [{{kind: emg, from: biceps, unit: uV}}]}}]}}";
        });
        return folder.Write(
            $"{prefix}/study.yaml", string.Join('\n', ["name: large", "participants:", .. people, "recordings:", .. recordings]));
    }
}
