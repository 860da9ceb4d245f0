using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Cli.Remote;

internal sealed class EditCommand : ICommand
{
    private readonly Option<string> _task = new("--task") { Description = "The repetition's task, such as drink." };
    private readonly Option<int> _repetition = new("--repetition") { Description = "Its number, from 1.", HelpName = "N" };
    private readonly Option<string> _mark =
        new("--mark") { Description = $"The mark to move: {string.Join(", ", DrinkingMarks.Boundaries)}." };
    private readonly Option<double?> _time =
        new("--to") { Description = "Where the mark goes, on the recording's first clock.", HelpName = "SECONDS" };
    private readonly Option<bool> _exclude = new("--exclude") { Description = "Leave the repetition out." };
    private readonly Option<int?> _undo = new("--undo") { Description = "Take back the recording's edit of this number.", HelpName = "N" };

    public Command Create()
    {
        var study = new Argument<string>("STUDY");
        var recording = new Argument<string>("RECORDING");
        var command = new GatewayCommand("edit", "Move a mark of a repetition or exclude it, and list the recording's edits.")
        {
            study, recording, _task, _repetition, _mark, _time, _exclude, _undo,
        };
        return command.Does(async (gateway, parsed, cancellation) =>
        {
            var request = RequestIn(parsed);
            request.Study = parsed.GetRequiredValue(study);
            request.Recording = parsed.GetRequiredValue(recording);
            var response = await gateway.Studies.EditRecordingAsync(request, cancellationToken: cancellation);
            foreach (var (index, edit) in response.Entry.Edits.Index())
            {
                parsed.Output.WriteLine($"{index + 1}. {edit.Description}");
            }

            return ExitCodes.Done;
        });
    }

    private EditRecordingRequest RequestIn(ParseResult parsed)
    {
        var trial = new RepetitionRef { Task = parsed.GetValue(_task) ?? "", Repetition = parsed.GetValue(_repetition) };
        return (parsed.GetValue(_mark), parsed.GetValue(_time), parsed.GetValue(_exclude), parsed.GetValue(_undo)) switch
        {
            ({ } mark, { } timeS, false, null) => new() { Add = new() { MovedMark = new() { Trial = trial, Name = mark, TimeS = timeS } } },
            (null, null, true, null) => new() { Add = new() { ExcludedRepetition = trial } },
            (null, null, false, { } number) => new() { Undo = number },
            _ => throw new BadInputException("Give one of: --mark with --to, --exclude, or --undo."),
        };
    }
}
