using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Local;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Gateway;
using Grpc.Core;

namespace Biomech.Cli.Remote;

internal sealed class DiffCommand : ICommand
{
    private const int MostShown = 40;

    public Command Create()
    {
        const string either = "A run's id, or a results folder for its newest run.";
        var before = new Argument<string>("BEFORE") { Description = either };
        var after = new Argument<string>("AFTER") { Description = either };
        var store =
            new StoreOption { Description = "The results folder that holds the runs. Without it, ids are looked up at the gateway." };
        var csv = new Option<string>("--csv") { Description = "Also write every change to this file.", HelpName = "FILE" };
        var command =
            new GatewayCommand("diff", "Show which outcomes moved between two runs, and by how much.") { before, after, store, csv };
        command.SetAction(async (parsed, cancellation) =>
        {
            var first = parsed.GetRequiredValue(before);
            var second = parsed.GetRequiredValue(after);
            var folder = parsed.GetValue(store) ?? Array.Find([first, second], Directory.Exists);
            var diff = folder is null
                ? await AtGatewayAsync(command.Settings(parsed), first, second, cancellation)
                : LocalGateway.Diff(await OutcomesAsync(first, folder, cancellation), await OutcomesAsync(second, folder, cancellation));
            Print(diff, parsed.Output);
            if (parsed.GetValue(csv) is { } path)
            {
                await using var file = File.Create(path);
                CsvWriter.Write(ToTable(diff), file);
            }
        });
        return command;
    }

    private static async Task<DiffRunsResponse> AtGatewayAsync(
        AgentOptions settings, string beforeId, string afterId, CancellationToken cancellation)
    {
        using var gateway = settings.Connect();
        using var call = gateway.Runs.DiffRuns(
            new DiffRunsRequest { BeforeRunId = beforeId, AfterRunId = afterId }, cancellationToken: cancellation);
        var diff = new DiffRunsResponse();
        await foreach (var part in call.ResponseStream.ReadAllAsync(cancellation))
        {
            diff.MergeFrom(part);
        }

        return diff;
    }

    private static async Task<OutcomeTable> OutcomesAsync(string runOrFolder, string folder, CancellationToken cancellation)
    {
        var runId = runOrFolder;
        if (Directory.Exists(runOrFolder))
        {
            folder = runOrFolder;
            runId = null;
        }

        using var store = StoreOption.Open(folder);
        var gateway = new LocalGateway(store);
        var finished = await gateway.FinishedRunsAsync(study: null, cancellation);
        var run = finished.Find(run => runId is null || run.Id == runId)
            ?? throw new BadInputException($"{folder} has no finished run {runId}; run.json gives a run's id.");
        return await gateway.OutcomesAsync(run, cancellation);
    }

    private static void Print(DiffRunsResponse diff, TextWriter output)
    {
        if (diff.Changes.Count > 0)
        {
            Printing.Table(
                output,
                ["of", "task", "repetition", "measure", "target", "before", "after", "change", "unit", "flags"],
                from change in diff.Changes.Take(MostShown)
                select new object?[]
                {
                    change.Subject, change.Task, change.Repetition == 0 ? null : change.Repetition, change.Measure, change.Target,
                    change.HasBefore ? change.Before : "none", change.HasAfter ? change.After : "none",
                    change.Difference, change.Unit, change.FlagChange,
                });
        }

        var cut = diff.Changes.Count > MostShown ? $" The {MostShown} that moved most are shown; --csv writes them all." : "";
        output.WriteLine($"{diff.Changes.Count} outcomes changed, {diff.Unchanged} did not.{cut}");
    }

    private static Table ToTable(DiffRunsResponse diff)
    {
        var table = new Table(
            "diff", "participant", "site", "recording", "context", "task", "repetition", "measure", "target",
            "before", "after", "change", "unit", "flags_before", "flags_after");
        foreach (var change in diff.Changes)
        {
            table.Add(
                change.Participant, change.Site, change.Recording, change.Context, change.Task,
                change.Repetition == 0 ? null : change.Repetition, change.Measure, change.Target,
                change.HasBefore ? change.Before : null, change.HasAfter ? change.After : null, change.Difference, change.Unit,
                string.Join(';', change.FlagsBefore), string.Join(';', change.FlagsAfter));
        }

        return table;
    }
}
