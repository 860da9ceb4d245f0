using System.CommandLine;
using Biomech.Contracts;
using Biomech.Formats.Drafting;
using Biomech.Formats.Studies;

namespace Biomech.Cli.Commands;

internal sealed class InitCommand : ICommand
{
    public Command Create()
    {
        var folder = new Argument<string>("FOLDER") { Description = "Holds the recordings, at any depth, and gets the study.yaml." };
        var print = new Option<bool>("--print") { Description = "Print the draft instead of writing it." };
        var command = new Command("init", "Draft a study.yaml from a folder's files, marking what had to be guessed.") { folder, print };
        command.SetAction(async (parsed, cancellation) =>
        {
            var root = parsed.GetRequiredValue(folder);
            var path = Path.Combine(root, StudyFile.FileName);
            if (!Directory.Exists(root))
            {
                throw new BadInputException($"{root}: there is no such folder; name the one that holds the recordings.");
            }

            if (File.Exists(path) && !parsed.GetValue(print))
            {
                throw new BadInputException($"{path}: it exists already; move it away, or add --print to see a new draft.");
            }

            var draft = StudyDraft.Of(root, cancellation);
            if (parsed.GetValue(print))
            {
                parsed.Output.Write(draft.Yaml);
                return;
            }

            await File.WriteAllTextAsync(path, draft.Yaml, cancellation);
            parsed.Messages.WriteLine(
                $"{draft.Recordings} recording(s), with {draft.Guesses} line(s) marked GUESS and {draft.Gaps} marked FILL IN. " +
                "Go through them, then run 'biomech check'.");
            parsed.Output.WriteLine(path);
        });
        return command;
    }
}
