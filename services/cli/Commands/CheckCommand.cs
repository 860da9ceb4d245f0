using System.CommandLine;
using System.Text.Json;
using Biomech.Cli.Local;
using Biomech.Cli.Terminal;
using Biomech.Formats.Studies;
using Biomech.Hosting.Storage;
using Biomech.Statistics.Study;

namespace Biomech.Cli.Commands;

internal sealed class CheckCommand : ICommand
{
    public Command Create()
    {
        var study = RunCommand.StudyArgument();
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("check", "Read a study and all its files, and list every problem, without analysing.") { study, json };
        command.SetAction(async (parsed, cancellation) =>
        {
            var rehearsal = new TimelineRehearsal();
            var check = await StudyCheck.RunAsync(
                parsed.GetRequiredValue(study),
                channels => rehearsal.SaveAsync(channels, cancellation),
                recording => rehearsal.WarningsAsync(recording, cancellation),
                cancellation,
                ComparisonCheck.Mistakes);
            if (parsed.GetValue(json))
            {
                parsed.Output.WriteLine(JsonSerializer.Serialize(check, Printing.Json));
            }
            else
            {
                Printing.Lines(parsed.Messages, check.Errors.Select(error => $"error: {error}"));
                Printing.Warnings(parsed.Messages, check.Warnings);
                parsed.Output.WriteLine($"{check.Recordings} recording(s), {check.Signals} signal(s): " +
                    $"{check.Errors.Count} error(s), {check.Warnings.Count} warning(s).");
            }

            return check.Errors.Count == 0 ? ExitCodes.Done : ExitCodes.UnusableInput;
        });
        return command;
    }
}
