using System.Runtime.CompilerServices;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Runs;

/// <summary>The files of an ended run, made from the store on request.</summary>
/// <param name="site">Only this site's recordings, participants and outcomes, or null for the whole study.</param>
internal sealed class RunExport(IStore store, Run run, IReadOnlyList<StepState> steps, string? site)
{
    private const int SeriesBlockRows = 1 << 16;

    // A tenth of a microsecond, far below any sampling step.
    private const int TimeDecimals = 7;

    public IAsyncEnumerable<ExportedFile> FilesAsync(bool withSeries, CancellationToken cancellation) =>
        FilesAsync(steps, withSeries, new DataDictionary(), cancellation);

    /// <summary>Looks only at the steps of the study and of the participant that the path concerns.</summary>
    public async Task<ExportedFile?> FindAsync(string path, CancellationToken cancellation)
    {
        if (path == DataDictionary.Path)
        {
            return await FilesAsync(withSeries: false, cancellation).LastAsync(cancellation);
        }

        bool IsIn(string folder) => path.Contains(folder, StringComparison.Ordinal);
        var people = steps.Where(step => step.Service == ServiceNames.AcquisitionAgent)
            .Where(step => IsIn(OutputPaths.RecordingFolder(step.Recording))
                || IsIn(OutputPaths.ParticipantFolder(step.Site, step.Participant)))
            .Select(step => (step.Site, step.Participant)).ToHashSet();
        var candidates = steps.Where(step => step.Site == "").Concat(steps.Where(step => people.Contains((step.Site, step.Participant))));
        var files = FilesAsync(candidates, withSeries: true, dictionary: null, cancellation);
        return await files.FirstOrDefaultAsync(file => file.Path == path, cancellation);
    }

    /// <param name="dictionary">Learns what the tables use, and is the last file. Null for none.</param>
    private async IAsyncEnumerable<ExportedFile> FilesAsync(
        IEnumerable<StepState> sources,
        bool withSeries,
        DataDictionary? dictionary,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        bool IsShown(StepState step) => site is null || step.Site == site;
        yield return new ExportedFile(
            "run.json", (stream, token) => RunJson.WriteAsync(store, run, [.. steps.Where(IsShown)], stream, token));

        // From last to first, because a later step may complete a table that an earlier one began.
        var paths = new HashSet<string>();
        foreach (var step in sources.Reverse()
            .Where(step => step.Output is not null && (IsShown(step) || step.Step == StatisticsSteps.Outcomes.Id)))
        {
            var output = await store.LoadBytesAsync(step.Output, cancellation);
            dictionary?.AddTables(output, withSeries);
            if (step.Step == StatisticsSteps.Outcomes.Id)
            {
                dictionary?.AddOutcomes(OutcomeGroupsIn(output));
            }

            var files = IsShown(step) ? FilesOf(step, output, withSeries) : [OwnOutcomes(output)];
            foreach (var file in files.Where(file => paths.Add(file.Path)))
            {
                yield return file;
            }
        }

        if (dictionary is not null)
        {
            yield return Csv(DataDictionary.Path, DataDictionary.Header, dictionary.Rows());
        }
    }

    private IEnumerable<OutcomeGroup> OutcomeGroupsIn(byte[] output) =>
        OutcomeTable.GroupsIn(output).Where(group => site is null || group.Site == site);

    private static ExportedFile Csv(string path, IEnumerable<string> columns, IEnumerable<Row> rows) =>
        new(path, (stream, token) => Task.Run(() => CsvWriter.Write(columns, rows, stream), token));

    private ExportedFile OwnOutcomes(byte[] output)
    {
        var rows = OutcomeTable.OfSiteIn(output, site ?? "").ToRows();
        return Csv("outcomes.csv", rows.First().Cast<string>(), rows.Skip(1).Select(Table.RowOf));
    }

    private static string PathOf(StepState step, string name) => name.Split('/') switch
    {
        ["recordings", .. var id, var table] when id.Length > 0 =>
            $"{OutputPaths.RecordingFolder(string.Join('/', id))}/{OutputPaths.Escape(table)}.csv",
        _ when step.Recording != "" => $"{OutputPaths.RecordingFolder(step.Recording)}/{OutputPaths.Escape(name)}.csv",
        _ when step.Participant != "" => $"{OutputPaths.ParticipantFolder(step.Site, step.Participant)}/{OutputPaths.Escape(name)}.csv",
        _ => $"{OutputPaths.Escape(name)}.csv",
    };

    private IEnumerable<ExportedFile> FilesOf(StepState step, byte[] stored, bool withSeries)
    {
        var output = WireFields.Parse<StepOutput>(stored, StepOutput.FilesFieldNumber, StepOutput.SeriesFieldNumber);
        return
        [
            .. output.Files.Select(file => new ExportedFile(file.Path, (stream, token) => CopyAsync(file.Content, stream, token))),
            .. from table in WireFields.Values(stored, StepOutput.TablesFieldNumber)
               let head = WireFields.Parse<Table>(table, Table.NameFieldNumber, Table.ColumnsFieldNumber)
               select Csv(PathOf(step, head.Name), head.Columns, WireFields.Each(table, Table.RowsFieldNumber, Row.Parser)),
            .. from series in output.Series
               where withSeries
               select new ExportedFile(PathOf(step, series.Name), (stream, token) => WriteSeriesAsync(series, stream, token)),
        ];
    }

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
                csv.Number(Math.Round(series.TimeOf(row), TimeDecimals));
                foreach (var channel in block)
                {
                    csv.Number(channel[row - first], "G9");
                }

                csv.EndRow();
            }
        }
    }
}
