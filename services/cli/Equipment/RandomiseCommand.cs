using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Formats.Studies;
using Biomech.Synchronizer.Contractions;

namespace Biomech.Cli.Equipment;

internal sealed class RandomiseCommand : ICommand
{
    private const int MostRuns = 1000;

    // Short enough to note down by hand.
    private const int FreshSeeds = 1_000_000;

    private readonly Argument<string> _protocol = new("PROTOCOL") { Description = "A built-in protocol, or the path of a protocol file." };
    private readonly Option<int> _runs = new("--runs") { Description = "How many runs.", DefaultValueFactory = _ => 10 };
    private readonly Option<int?> _seed = new("--seed")
    {
        Description = "Replays earlier orders. By default a fresh one, which is printed.",
    };
    private readonly Option<double> _taskS = PositiveOption.Create("--task-s", "The length of each task.", 5);
    private readonly Option<double> _restS = PositiveOption.Create("--rest-s", "The rest before each task.", 5);
    private readonly Option<string> _folder = new("--out") { Description = "Also write each run's events table here.", HelpName = "DIR" };
    private readonly EquipmentOutput _output = new();

    public Command Create()
    {
        var command = new Command("randomise", "Draw a fresh order of a protocol's tasks for each run.")
        {
            _protocol, _runs, _seed, _taskS, _restS, _folder, _output.Json,
        };
        command.Aliases.Add("randomize");
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_protocol);
        var runs = parsed.GetValue(_runs);
        var taskS = parsed.GetValue(_taskS);
        var protocol = Protocols.Load(name, path: name, message => new BadInputException(message));
        if (runs is < 1 or > MostRuns || protocol.Tasks.Count == 0)
        {
            throw new BadInputException($"--runs must be from 1 to {MostRuns}, and {name} must list its tasks.");
        }

        var seed = parsed.GetValue(_seed) ?? Random.Shared.Next(FreshSeeds);
        var schedules = TaskOrder.Draw(protocol.Tasks.Keys, runs, seed, taskS, parsed.GetValue(_restS));
        if (parsed.GetValue(_folder) is { } folder)
        {
            WriteEvents(folder, schedules, taskS);
        }

        var cues = new Table("cues", "run", "onset", "duration", "trial_type", "seed");
        foreach (var (run, schedule) in schedules.Index())
        {
            Array.ForEach(schedule, cue => cues.Add(run + 1, cue.OnsetS, taskS, cue.Task, seed));
        }

        _output.Print(parsed, cues);
    }

    /// <summary>An earlier table may be the only record of what a participant did, so none is overwritten.</summary>
    private static void WriteEvents(string folder, List<(double OnsetS, string Task)[]> schedules, double taskS)
    {
        var paths = schedules.Select((_, run) => Path.Combine(folder, $"run{run + 1:00}_events.csv")).ToList();
        if (paths.Find(File.Exists) is { } existing)
        {
            throw new BadInputException($"{existing}: an events table is already here; choose another --out.");
        }

        Directory.CreateDirectory(folder);
        foreach (var (path, schedule) in paths.Zip(schedules))
        {
            var events = new Table("events", "onset", "duration", "trial_type");
            Array.ForEach(schedule, cue => events.Add(cue.OnsetS, taskS, cue.Task));
            using var stream = File.Create(path);
            CsvWriter.Write(events, stream);
        }
    }
}
