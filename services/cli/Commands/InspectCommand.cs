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
    private const int PanelHeightPx = 170;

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
            var channels = content.Channels;
            if (parsed.GetValue(only) is { Length: > 0 } names)
            {
                BadInputException Error(string cause) => new($"{path}: {cause}");
                channels = [.. names.SelectMany(name => ChannelSelection.Select(content.Channels, name, Error))];
            }

            var faults = channels.Where(channel => channel.Fault is not null && channel.Values.Any(double.IsFinite))
                .Select(channel => $"In column '{channel.Name}', {channel.Fault}.");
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
        var events = content.Events.Select(marker => new { Onset = marker.OnsetS, Duration = marker.DurationS, marker.TrialType });
        output.WriteLine(JsonSerializer.Serialize(new { content.Format, channels, signals, events, content.Warnings }, Printing.Json));
    }

    private static void PrintTable(TextWriter output, FileContent content, List<ChannelSummary> channels)
    {
        output.WriteLine($"Format: {content.Format}");
        Printing.Table(
            output,
            ["name", "unit", "rate (Hz)", "samples", "length (s)", "missing", "first", "mean", "min", "max"],
            channels.Select(channel => new object?[]
            {
                channel.Name, channel.Unit, channel.RateHz, channel.Samples, channel.Samples / channel.RateHz,
                channel.Missing, channel.First, channel.Mean, channel.Min, channel.Max,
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
                content.Events.Take(MostEventsShown).Select(marker => new object?[] { marker.OnsetS, marker.DurationS, marker.TrialType }));
        }
    }

    private static string KindOf(KnownSignal signal) => SettingNames.Of(signal.Kind).Replace('-', '_');

    private static string Preview(IEnumerable<FileChannel> channels, FileContent content)
    {
        var drawn = channels.Where(channel => channel.Values.Length > 1 && channel.Values.Any(double.IsFinite))
            .Where(channel => !TimeColumn.HoldsTimes(channel));
        Chart Panel(FileChannel channel)
        {
            var timing = channel.Timing;
            var kept = Decimation.Keep(channel.Values);
            double At(int row) => timing.TimesS?[row] ?? timing.StartS + (row / timing.RateHz) ?? row + 1;
            var trace = new Trace("", [.. kept.Select(At)], [.. kept.Select(row => channel.Values[row])]);
            var from = At(0);
            var to = At(channel.Values.Length - 1);
            var title = timing.RateHz is null ? "Row" : "Time (s)";
            var axis = to > from ? new ChartAxis(title, from, to) : new ChartAxis(title, null, null);
            return new XyChart(axis, "", [trace])
            {
                Title = Printing.Plain(channel.Unit is null ? channel.Name : $"{channel.BareName} ({channel.Unit})"),
                HeightPx = PanelHeightPx,
                VerticalRules = [.. content.Events.Take(MostEventsShown).Select(marker => new Rule(marker.OnsetS))],
            };
        }

        return FigureSvg.Draw(new Figure("Preview", [.. drawn.Take(MostPlotted).Select(Panel)]) { Columns = 2 });
    }

    private static ChannelSummary Summarise(FileChannel channel)
    {
        var sum = 0.0;
        var min = double.PositiveInfinity;
        var max = double.NegativeInfinity;
        var count = 0;
        foreach (var value in channel.Values)
        {
            if (double.IsFinite(value))
            {
                sum += value;
                min = Math.Min(min, value);
                max = Math.Max(max, value);
                count++;
            }
        }

        static double? Known(double? value) => value is { } number && double.IsFinite(number) ? number : null;
        return new ChannelSummary(
            channel.Name, channel.Unit, Known(channel.Timing.RateHz), channel.Values.Length,
            Known(channel.Values.FirstOrDefault(double.NaN)),
            Known(sum / count), Known(min), Known(max), channel.Values.Length - count);
    }
}
