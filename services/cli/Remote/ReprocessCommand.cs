using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;

namespace Biomech.Cli.Remote;

internal sealed class ReprocessCommand : ICommand
{
    public static Option<bool> NoWaitOption() => new("--no-wait") { Description = "Print the run's id and leave it running." };

    public Command Create()
    {
        static Option<string[]> Only(string kind) =>
            new($"--{kind}") { Description = $"Select by {kind}. May be repeated.", HelpName = "NAME" };
        var study = new Argument<string>("STUDY") { Description = "The study's name." };
        var site = Only("site");
        var participant = Only("participant");
        var task = Only("task");
        var recording = Only("recording");
        var set = RunCommand.SetOption();
        var noWait = NoWaitOption();
        var reset = new Option<bool>("--reset") { Description = "First drop the settings of earlier requests." };
        var upgrade = new Option<string[]>("--upgrade")
        {
            Description = "Move to the installed algorithm version of a service, a step, or 'all'. May be repeated.",
            HelpName = "NAME",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Only say what would be recomputed." };
        return new GatewayCommand("reprocess", "Analyse a study's recordings again, with other settings or newer algorithms.")
        {
            study, site, participant, task, recording, set, reset, upgrade, dryRun, noWait,
        }.Does(async (gateway, parsed, cancellation) =>
        {
            string[] Values(Option<string[]> option) => parsed.GetValue(option) ?? [];
            var request = new ReprocessRequested
            {
                Selection = new Selection
                {
                    Study = parsed.GetRequiredValue(study),
                    Sites = { Values(site) },
                    Participants = { Values(participant) },
                    Tasks = { Values(task) },
                    Recordings = { Values(recording) },
                },
                Settings = SettingAssignments.Parse(Values(set)),
                ResetSettings = parsed.GetValue(reset),
                Upgrades = { Values(upgrade) },
            };
            if (parsed.GetValue(dryRun))
            {
                Print(
                    await gateway.Runs.PreviewReprocessAsync(new() { Request = request }, cancellationToken: cancellation), parsed.Output);
                return ExitCodes.Done;
            }

            var run = (await gateway.Runs.ReprocessAsync(new ReprocessRequest { Request = request }, cancellationToken: cancellation)).Run;
            parsed.Messages.WriteLine($"{run.SelectedRecordings} recording(s) selected.");
            parsed.Output.WriteLine(run.Id);
            return parsed.GetValue(noWait) ? ExitCodes.Done : await GatewayCommand.FollowAsync(gateway, run.Id, parsed, cancellation);
        });
    }

    private static void Print(PreviewReprocessResponse preview, TextWriter output)
    {
        output.WriteLine($"{preview.SelectedRecordings} of {preview.StudyRecordings} recordings selected.");
        Printing.Table(
            output,
            ["step", "recomputed", "following", "reused"],
            preview.Steps.Select(step => new object?[] { step.Step, step.Computed, step.Following, step.Reused }));
        output.WriteLine("A step that follows a recomputed one is recomputed too, unless that one's output stays the same.");
    }
}
