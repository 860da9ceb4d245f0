using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Contracts;
using Biomech.Gateway.Maintenance;

namespace Biomech.Cli.Commands;

internal sealed class PruneCommand : ICommand
{
    public Command Create()
    {
        var path = new StoreOption();
        var keep = new Option<int?>("--keep") { Description = "Also remove all but each study's newest N finished runs.", HelpName = "N" };
        var command = new Command("prune", "Remove the results and samples that no kept run and no recording uses.") { path, keep };
        command.SetAction(async (parsed, cancellation) =>
        {
            var kept = parsed.GetValue(keep) ?? int.MaxValue;
            if (kept < 1)
            {
                throw new BadInputException("--keep must be at least 1.");
            }

            using var store = StoreOption.Open(parsed.GetValue(path));
            await using var maintenance = new Maintenance(store, parsed.Messages);
            await maintenance.BeginAsync(parsed.GetValue(path), cancellation);
            await maintenance.AuditAsync("prune", study: "", subject: "", cancellation);
            var runs = await Pruning.RemoveOldRunsAsync(store, kept, cancellation);
            var chunks = await Pruning.SweepAsync(store, maintenance.Sweep, cancellation);
            parsed.Output.WriteLine($"Removed {runs} run(s) and {chunks} chunk(s).");
        });
        return command;
    }
}
