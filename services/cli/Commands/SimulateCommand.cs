using System.CommandLine;
using Biomech.Contracts;
using Biomech.Formats;
using Biomech.Simulation;
using Biomech.Simulation.Trial;

namespace Biomech.Cli.Commands;

internal sealed class SimulateCommand : ICommand
{
    private const int MostParticipants = 10_000;
    private const int SmallTrial = 18;

    public Command Create()
    {
        var names = string.Join(", ", StudySimulation.Simulators.Select(simulator => simulator.Protocol).Append(TrialSimulation.Name));
        var protocol = new Argument<string>("PROTOCOL") { Description = $"One of {names}." };
        var folder = new Option<string>("--out") { Description = "Where the study goes; by default simulated-PROTOCOL.", HelpName = "DIR" };
        var participants = new Option<int?>("--participants") { Description = "By default, as many as in the protocol's paper." };
        var seed = new Option<int>("--seed") { Description = "Another seed gives other people.", DefaultValueFactory = _ => 1 };
        var small = new Option<bool>("--small") { Description = "Fewer repetitions and channels than the paper had." };
        var noEffects = new Option<bool>("--no-effects") { Description = "Plant no difference between arms or conditions." };
        var command = new Command("simulate", "Write a paper's study, or a randomised trial, as raw files, with the truth beside them.")
        {
            protocol, folder, participants, seed, small, noEffects,
        };
        command.SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(protocol);
            if (Spelling.Same(name, TrialSimulation.Name))
            {
                var patients = Checked(parsed.GetValue(participants) ?? (parsed.GetValue(small) ? SmallTrial : TrialCohort.UsualPatients));
                var path = NotOverAnother(parsed.GetValue(folder) ?? $"simulated-{TrialSimulation.Name}");
                parsed.Output.WriteLine(TrialSimulation.Write(path, parsed.GetValue(seed), patients, !parsed.GetValue(noEffects)));
                return;
            }

            var simulator = StudySimulation.Simulators.FirstOrDefault(known => Spelling.Same(name, known.Protocol))
                ?? throw new BadInputException($"'{name}' cannot be simulated; use one of {names}.");
            var count = Checked(parsed.GetValue(participants) ?? simulator.PaperParticipants);
            var study = new SimulatedStudy($"simulated-{simulator.Protocol}", [(simulator, count)])
            {
                Seed = parsed.GetValue(seed),
                IsSmall = parsed.GetValue(small),
                HasEffects = !parsed.GetValue(noEffects),
            };
            parsed.Output.WriteLine(Write(study, parsed.GetValue(folder) ?? study.Name));
        });
        return command;
    }

    /// <summary>Writes the study, but never over one that was not simulated.</summary>
    public static string Write(SimulatedStudy study, string folder) => StudySimulation.Write(study, NotOverAnother(folder));

    private static int Checked(int participants) => participants is >= 1 and <= MostParticipants
        ? participants
        : throw new BadInputException($"--participants must be from 1 to {MostParticipants}, not {participants}.");

    private static string NotOverAnother(string folder)
    {
        var existing = Path.Combine(folder, "study.yaml");
        if (File.Exists(existing) && File.ReadLines(existing).FirstOrDefault() != StudySimulation.Heading)
        {
            throw new BadInputException($"{existing}: a study that was not simulated is already here; choose another --out.");
        }

        return folder;
    }
}
