using System.CommandLine;
using Biomech.Cli.Exporting;
using Biomech.Cli.Local;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Bids;
using Biomech.Formats.Export;

namespace Biomech.Cli.Commands;

internal sealed class ExportCommand : ICommand
{
    private static readonly string[] Formats = ["csv", "wide-csv", "xlsx", "parquet", "opensim", "bids"];
    private static readonly string[] Series = ["angles", "orientations", "envelopes"];

    public Command Create()
    {
        var source = new Argument<string?>("RESULTS")
        {
            Description =
                "The --out folder of 'run' or 'serve'. By default, the store that ConnectionStrings__MongoDb or Store__Path names.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var format = new Option<string>("--format") { Description = "What to write.", Required = true }.AcceptOnlyFromAmong(Formats);
        var target = new Option<string>("--out") { Description = "A new or empty folder.", HelpName = "DIR", Required = true };
        var study = new Option<string>("--study") { Description = "The study, if the store has several.", HelpName = "NAME" };
        var command = new Command("export", "Write a study's newest results for other tools.") { source, format, target, study };
        command.SetAction(async (parsed, cancellation) =>
        {
            // Files of an earlier export would pass for part of this one.
            var folder = parsed.GetRequiredValue(target);
            if (folder == "" || File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            {
                throw new BadInputException($"{folder}: it is not empty; give --out a new folder.");
            }

            using var store = StoreOption.Open(parsed.GetValue(source));
            var results = await StoredResults.OpenAsync(store, parsed.GetValue(study), cancellation);
            void Warn(string warning) => Printing.Warnings(parsed.Messages, warning);
            await (parsed.GetRequiredValue(format) switch
            {
                "bids" => WriteBidsAsync(results, folder, Warn, cancellation),
                "opensim" => WriteOpenSimAsync(results, folder, cancellation),
                var tables => WriteTablesAsync(results, folder, tables, Warn, cancellation),
            });
            if (results.FailedSteps > 0)
            {
                Warn($"{results.FailedSteps} step(s) of the run failed, and their results are missing; the report says why.");
            }

            if (!Directory.Exists(folder))
            {
                throw new BadInputException("No recording has angles, orientations or envelopes to write; choose another --format.");
            }

            parsed.Output.WriteLine(Path.GetFullPath(folder));
        });
        return command;
    }

    private static async Task WriteTablesAsync(
        StoredResults results, string folder, string format, Action<string> warn, CancellationToken cancellation)
    {
        List<Table> tables = format == "wide-csv"
            ? [TableShapes.Widen(await results.OutcomesAsync(cancellation))]
            : await results.TablesAsync(cancellation);
        if (format == "xlsx")
        {
            tables.Insert(1, TableShapes.Widen(tables[0]));
            foreach (var table in tables.Where(table => !TableFiles.FitsSheet(table)))
            {
                warn($"The table '{table.Name}' is too large for a sheet and is left out; export it as csv or parquet.");
            }

            await using var workbook = OutputPaths.Create(Path.Combine(folder, "results.xlsx"));
            TableFiles.WriteWorkbook(tables.Where(TableFiles.FitsSheet), workbook);
            return;
        }

        foreach (var table in tables)
        {
            var name = $"{OutputPaths.Escape(table.Name)}.{(format == "parquet" ? "parquet" : "csv")}";
            await using var stream = OutputPaths.Create(Path.Combine(folder, name));
            if (format == "parquet")
            {
                await TableFiles.WriteParquetAsync(table, stream, cancellation);
            }
            else
            {
                CsvWriter.Write(table, stream);
            }
        }
    }

    private static async Task WriteOpenSimAsync(StoredResults results, string folder, CancellationToken cancellation)
    {
        foreach (var id in results.Plan.Recordings.Select(recording => recording.Id))
        {
            foreach (var series in await results.SeriesAsync(id, Series.Contains, cancellation))
            {
                var name = series.Signal.Name == "angles" ? "angles.mot" : $"{series.Signal.Name}.sto";
                await using var stream = OutputPaths.Create(Path.Combine(folder, OutputPaths.RecordingFolder(id), name));
                StorageWriter.Write(stream, series);
            }
        }
    }

    private static async Task WriteBidsAsync(StoredResults results, string folder, Action<string> warn, CancellationToken cancellation)
    {
        var bids = new BidsWriter(folder, results.Plan.Study);
        foreach (var planned in results.Plan.Recordings)
        {
            var recording = await results.RecordingAsync(planned, cancellation);
            var recorded = await results.RecordedAsync(planned.Id, cancellation);
            if (recorded.Count < recording.Signals.Count)
            {
                warn($"{recording.Signals.Count - recorded.Count} signal(s) of '{planned.Id}' are not on its clock, and are left out.");
            }

            if (recorded.Count > 0)
            {
                bids.Add(recording, planned.Overrides, recorded, await results.SeriesAsync(planned.Id, Series.Contains, cancellation));
            }
        }

        bids.Complete(await results.TablesAsync(cancellation));
    }
}
