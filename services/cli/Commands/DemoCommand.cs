using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Simulation;

namespace Biomech.Cli.Commands;

internal sealed class DemoCommand : ICommand
{
    // The fewest for a figure over the study.
    private const int UsualParticipants = 2;

    // Six pairs are the fewest whose signed-rank test can reach p < 0.05.
    private static readonly Dictionary<string, int> ParticipantsByProtocol =
        new() { ["bhagubai-fma"] = 8, ["rozevink"] = 6, ["pitman"] = 1 };

    public static SimulatedStudy Study => new("demo", [.. PaperSimulators.Select(WithParticipants)]) { IsSmall = true };

    private static IEnumerable<IProtocolSimulator> PaperSimulators =>
        StudySimulation.Simulators.Where(simulator => simulator.Protocol is not ("n-pose" or "arm-use"));

    public Command Create()
    {
        var folder = new Option<string>("--out")
        {
            Description = "Where the study and its results go.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "biomech-demo",
        };
        var command = new Command("demo", "Simulate a small two-site study, analyse it, and print where the report is.") { folder };
        command.SetAction((parsed, cancellation) =>
        {
            var root = parsed.GetRequiredValue(folder);
            var studyFolder = Path.Combine(root, "study");
            parsed.Messages.WriteLine($"Simulating a study in {Path.GetFullPath(studyFolder)}; copy it as a template for your own.");
            var study = StudyFile.Read(SimulateCommand.Write(Study, studyFolder));
            return new LocalRun(root, parsed.Output, parsed.Messages).RunAsync(study, new AnalysisSettings(), cancellation);
        });
        return command;
    }

    private static (IProtocolSimulator Simulator, int Participants) WithParticipants(IProtocolSimulator simulator) =>
        (simulator, ParticipantsByProtocol.GetValueOrDefault(simulator.Protocol, UsualParticipants));
}
