using System.CommandLine;
using System.Text.Json;
using Biomech.Cli.Terminal;
using Biomech.Contracts.Settings;
using Biomech.Formats.Readers;

namespace Biomech.Cli.Commands;

internal sealed class InspectCommand : ICommand
{
    private sealed record ChannelSummary(string Name, string? Unit, double? RateHz, int Samples, double? First, double? Mean);

    public Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A recording in any supported format." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("inspect", "Show what a file holds.") { file, json };
        command.SetAction(parsed =>
        {
            var content = RecordingFile.Read(parsed.GetRequiredValue(file));
            var channels = content.Channels.Select(Summarise).ToList();
            content.Warnings.ToList().ForEach(warning => parsed.Messages.WriteLine($"warning: {warning}"));
            if (parsed.GetValue(json))
            {
                parsed.Output.WriteLine(JsonSerializer.Serialize(new { content.Format, Channels = channels }, Printing.Json));
                return;
            }

            parsed.Output.WriteLine($"Format: {content.Format}");
            Printing.Table(
                parsed.Output,
                ["name", "unit", "rate (Hz)", "samples", "first", "mean"],
                channels.Select(channel => new object?[] { channel.Name, channel.Unit, channel.RateHz, channel.Samples, channel.First, channel.Mean }));
            if (content.Signals.Count > 0)
            {
                var signals = content.Signals.Select(signal => $"{SettingNames.Of(signal.Kind)} {signal.Name}".TrimEnd());
                parsed.Output.WriteLine($"Read without a 'signals' list: {string.Join(", ", signals)}");
            }
        });
        return command;
    }

    private static ChannelSummary Summarise(FileChannel channel) => new(
        channel.Name,
        channel.Unit,
        channel.Timing.RateHz,
        channel.Values.Length,
        channel.Values is [var first, ..] && double.IsFinite(first) ? first : null,
        channel.Values.Where(double.IsFinite).Select(value => (double?)value).Average() is { } mean && double.IsFinite(mean) ? mean : null);
}
