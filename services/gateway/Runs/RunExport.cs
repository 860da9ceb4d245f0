using System.Runtime.CompilerServices;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Runs;

/// <param name="Path">Relative to the output folder, with forward slashes.</param>
internal sealed record ExportedFile(string Path, Func<Stream, CancellationToken, Task> WriteAsync);

/// <summary>The files of an ended run, made from the store on request.</summary>
internal sealed class RunExport(IStore store, Run run)
{
    private const int SeriesBlockRows = 1 << 16;

    /// <param name="site">Only this site's recordings and participants, and nothing of the study as a whole.</param>
    public async IAsyncEnumerable<ExportedFile> FilesAsync(bool withSeries, string? site, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var steps = (await RunRecords.StepsAsync(store, run, cancellation)).Where(step => site is null || step.Site == site).ToList();

        // From last to first, because a later step may complete a table that an earlier one began.
        var paths = new HashSet<string>();
        foreach (var step in Enumerable.Reverse(steps).Where(step => step.Output is not null))
        {
            var output = await store.LoadMessageAsync<StepOutput>(step.Output, cancellation);
            foreach (var file in FilesOf(step, output, withSeries).Where(file => paths.Add(file.Path)))
            {
                yield return file;
            }
        }

        yield return new ExportedFile("run.json", (stream, token) => RunJson.WriteAsync(store, run, steps, stream, token));
    }

    private static string PathOf(StepState step, string name) => name.Split('/') switch
    {
        ["recordings", .. var id, var table] when id.Length > 0 => $"{OutputPaths.RecordingFolder(string.Join('/', id))}/{OutputPaths.Escape(table)}.csv",
        _ when step.Recording != "" => $"{OutputPaths.RecordingFolder(step.Recording)}/{OutputPaths.Escape(name)}.csv",
        _ when step.Participant != "" => $"{OutputPaths.ParticipantFolder(step.Site, step.Participant)}/{OutputPaths.Escape(name)}.csv",
        _ => $"{OutputPaths.Escape(name)}.csv",
    };

    private IEnumerable<ExportedFile> FilesOf(StepState step, StepOutput output, bool withSeries) =>
    [
        .. output.Files.Select(file => new ExportedFile(file.Path, (stream, token) => CopyAsync(file.Content, stream, token))),
        .. output.Tables.Select(table => new ExportedFile(PathOf(step, table.Name), (stream, token) => Task.Run(() => CsvWriter.Write(table, stream), token))),
        .. output.Series.Where(_ => withSeries)
            .Select(series => new ExportedFile(PathOf(step, series.Name), (stream, token) => WriteSeriesAsync(series, stream, token))),
    ];

    private async Task CopyAsync(BlobRef blob, Stream stream, CancellationToken cancellation)
    {
        foreach (var chunk in blob.ChunkSha256)
        {
            await stream.WriteAsync(await store.LoadChunkAsync(chunk, cancellation), cancellation);
        }
    }

    private async Task WriteSeriesAsync(Signal series, Stream stream, CancellationToken cancellation)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["time_s", .. series.Channels]);
        var reader = new SampleReader(store, series);
        var block = new double[series.Channels.Count][];
        for (var first = 0; first < series.Samples.Length; first += SeriesBlockRows)
        {
            var end = Math.Min(first + SeriesBlockRows, series.Samples.Length);
            for (var channel = 0; channel < block.Length; channel++)
            {
                block[channel] = await reader.ReadAsync<double>(channel, first..end, cancellation);
            }

            for (var row = first; row < end; row++)
            {
                csv.Number(Math.Round(series.TimeOf(row), 7));
                foreach (var channel in block)
                {
                    csv.Number(channel[row - first], "G9");
                }

                csv.EndRow();
            }
        }
    }
}
