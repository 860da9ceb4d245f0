using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;
using Biomech.Gateway.Maintenance;

namespace Biomech.Cli.Commands;

internal sealed class EraseCommand : ICommand
{
    public Command Create()
    {
        var study = new Argument<string>("STUDY") { Description = "The study's name." };
        var site = new Option<string>("--site") { Required = true, Description = "The participant's site." };
        var id = new Option<string>("--participant") { Required = true, Description = "The participant's id." };
        var yes = new Option<bool>("--yes") { Description = "Do it, for good. Without this, only say what would go." };
        var path = new StoreOption();
        var command = new Command("erase", "Remove a participant who withdrew: raw data, results, and all that pooled them with others.")
        {
            study, site, id, yes, path,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = parsed.GetRequiredValue(study);
            var person = new Participant { Site = parsed.GetRequiredValue(site), Id = parsed.GetRequiredValue(id) };
            using var store = StoreOption.Open(parsed.GetValue(path));
            var erasure = new Erasure(store, name, person, cancellation);
            var recordings = Printing.Plain(string.Join(", ", await erasure.FindRecordingsAsync()));
            Printing.Warnings(parsed.Messages, erasure.Copies.Select(copy =>
                $"{copy} holds the same samples under another participant, and stays. If it is theirs, erase that participant too."));
            if (!parsed.GetValue(yes))
            {
                parsed.Output.WriteLine($"With --yes, these recordings would be erased: {recordings}");
                parsed.Output.WriteLine("So would the statistics and study reports of every run that had them.");
                return;
            }

            await using var maintenance = new Maintenance(store, parsed.Messages);
            await maintenance.BeginAsync(parsed.GetValue(path), cancellation);
            await maintenance.AuditAsync("erase", name, $"{person.Site}/{person.Id}", cancellation);
            await erasure.EraseAsync(maintenance.Sweep, DateTimeOffset.UtcNow);
            maintenance.Folder?.RemoveAllButStore();
            await Pruning.SweepAsync(store, maintenance.Sweep, cancellation);
            parsed.Output.WriteLine($"Erased: {recordings}");
            parsed.Messages.WriteLine("A gateway makes the statistics and the report again by itself; otherwise run the study again.");
            parsed.Messages.WriteLine("The site's own files, downloads, exported pages and backups are untouched.");
        });
        return command;
    }
}
