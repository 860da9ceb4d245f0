using System.CommandLine;
using System.Text.Json;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Html;

namespace Biomech.Cli.Commands;

internal sealed class InspectCommand : ICommand
{
    private const int MostPlotted = 24;
    private const int MostEventsShown = 20;

    private sealed record ChannelSummary(
        string Name, string? Unit, double? RateHz, int Samples, double? First, double? Mean, double? Min, double? Max, int Missing);

    public Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A recording in any supported format." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var plot = new Option<string>("--plot") { Description = $"Also draw the first {MostPlotted} channels.", HelpName = "FILE.svg" };
        var only = new Option<string[]>("--channel") { Description = "Only these, as in 'from'. May be repeated.", HelpName = "NAME" };
        var command = new Command("inspect", "Show what a file holds.") { file, json, plot, only };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var content = RecordingFile.Read(path);
            var channels = parsed.GetValue(only) is { Length: > 0 } names
                ? [.. names.SelectMany(name => ChannelSelection.Select(content.Channels, name, cause => new($"{path}: {cause}")))]
                : content.Channels;
            var faults = channels.Where(one => one.Fault is not null && one.Values.Any(double.IsFinite))
                .Select(one => $"In column '{one.Name}', {one.Fault}.");
            Printing.Warnings(parsed.Messages, content.Warnings.Concat(faults));
            if (parsed.GetValue(plot) is { } picture)
            {
                if (!picture.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
                {
                    throw new BadInputException($"{picture}: the preview is SVG; give it a name that ends in .svg.");
                }

                File.WriteAllText(picture, Preview(channels, content));
            }

            Action<TextWriter, FileContent, List<ChannelSummary>> print = parsed.GetValue(json) ? PrintJson : PrintTable;
            print(parsed.Output, content, [.. channels.Select(Summarise)]);
        });
        return command;
    }

    private static void PrintJson(TextWriter output, FileContent content, List<ChannelSummary> channels)
    {
        var signals = content.Signals.Select(signal => new { Kind = KindOf(signal), signal.Name });
        var events = content.Events.Select(one => new { Onset = one.OnsetS, Duration = one.DurationS, one.TrialType });
        output.WriteLine(JsonSerializer.Serialize(new { content.Format, channels, signals, events, content.Warnings }, Printing.Json));
    }

    private static void PrintTable(TextWriter output, FileContent content, List<ChannelSummary> channels)
    {
        output.WriteLine($"Format: {content.Format}");
        Printing.Table(
            output,
            ["name", "unit", "rate (Hz)", "samples", "length (s)", "missing", "first", "mean", "min", "max"],
            channels.Select(one => new object?[]
            {
                one.Name, one.Unit, one.RateHz, one.Samples, one.Samples / one.RateHz, one.Missing, one.First, one.Mean, one.Min, one.Max,
            }));
        foreach (var kind in content.Signals.GroupBy(KindOf))
        {
            var names = string.Join(", ", kind.Select(signal => signal.Name ?? "the file's sensor").Distinct());
            output.WriteLine(Printing.Plain($"Read as {kind.Key} without a 'signals' list: {names}"));
        }

        if (content.Events.Count > 0)
        {
            output.WriteLine($"{content.Events.Count} event(s){(content.Events.Count > MostEventsShown ? ", beginning with" : "")}:");
            Printing.Table(
                output,
                ["onset (s)", "duration (s)", "type"],
                content.Events.Take(MostEventsShown).Select(one => new object?[] { one.OnsetS, one.DurationS, one.TrialType }));
        }
    }

    private static string KindOf(KnownSignal signal) => SettingNames.Of(signal.Kind).Replace('-', '_');

    private static string Preview(IEnumerable<FileChannel> channels, FileContent content)
    {
        var drawn = channels.Where(one => one.Values.Length > 1 && one.Values.Any(double.IsFinite) && !DelimitedReader.IsTime(one));
        Chart Panel(FileChannel channel)
        {
            var (timing, kept) = (channel.Timing, Decimation.Keep(channel.Values));
            double At(int row) => timing.TimesS?[row] ?? timing.StartS + (row / timing.RateHz) ?? row + 1;
            var trace = new Trace("", [.. kept.Select(At)], [.. kept.Select(row => channel.Values[row])]);
            var (from, to) = (At(0), At(channel.Values.Length - 1));
            var axis = new ChartAxis(timing.RateHz is null ? "Row" : "Time (s)", to > from ? from : null, to > from ? to : null);
            return new XyChart(axis, "", [trace])
            {
                Title = Printing.Plain(channel.Unit is null ? channel.Name : $"{channel.BareName} ({channel.Unit})"),
                HeightPx = 170,
                VerticalRules = [.. content.Events.Take(MostEventsShown).Select(one => new Rule(one.OnsetS))],
            };
        }

        return FigureSvg.Draw(new Figure("Preview", [.. drawn.Take(MostPlotted).Select(Panel)]) { Columns = 2 });
    }

    private static ChannelSummary Summarise(FileChannel channel)
    {
        var (sum, min, max, count) = (0.0, double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (var value in channel.Values)
        {
            if (double.IsFinite(value))
            {
                (sum, min, max, count) = (sum + value, Math.Min(min, value), Math.Max(max, value), count + 1);
            }
        }

        static double? Known(double? value) => value is { } number && double.IsFinite(number) ? number : null;
        return new ChannelSummary(
            channel.Name, channel.Unit, Known(channel.Timing.RateHz), channel.Values.Length,
            Known(channel.Values.FirstOrDefault(double.NaN)),
            Known(sum / count), Known(min), Known(max), channel.Values.Length - count);
    }
}
