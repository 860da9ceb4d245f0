using System.CommandLine;
using Biomech.Cli.Local;
using Biomech.Cli.Terminal;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;

namespace Biomech.Cli.Commands;

internal sealed class RunCommand : ICommand
{
    public static Argument<string> StudyArgument() => new("STUDY") { Description = "A study.yaml, its folder, or a BIDS folder." };

    public static Option<bool> SeriesOption() =>
        new("--series") { Description = "Also write orientations, angles, envelopes and sources over time." };

    public static Option<string[]> SetOption() =>
        new("--set") { Description = "A setting that wins over the study's. May be repeated.", HelpName = "SERVICE.KEY=VALUE" };

    public Command Create()
    {
        var study = StudyArgument();
        var series = SeriesOption();
        var set = SetOption();
        var folder = new Option<string>("--out") { Description = "Where the results and the store go.", HelpName = "DIR", Required = true };
        var command = new Command("run", "Analyse a study on this machine. A second run in the same folder reuses what has not changed.")
        {
            study, folder, series, set,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var overrides = SettingAssignments.Parse(parsed.GetValue(set) ?? []);
            var run =
                new LocalRun(parsed.GetRequiredValue(folder), parsed.Output, parsed.Messages) { WithSeries = parsed.GetValue(series) };
            var described = StudyFile.Read(parsed.GetRequiredValue(study));
            WarnOfOmissions(described, parsed.Messages);
            return run.RunAsync(described, overrides, cancellation);
        });
        return command;
    }

    public static void WarnOfOmissions(StudyDescription study, TextWriter messages)
    {
        foreach (var omission in study.Omissions)
        {
            messages.WriteLine(Printing.Plain($"warning: {omission}"));
        }
    }
}
