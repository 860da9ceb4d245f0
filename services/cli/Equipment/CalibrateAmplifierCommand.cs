using System.CommandLine;
using Biomech.Cli.Commands;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Arrays.Calibration;
using Biomech.Formats.Export;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Report.Sections.Sources;

namespace Biomech.Cli.Equipment;

internal sealed class CalibrateAmplifierCommand : ICommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A recording of a sine sweep and of the channels' responses." };
    private readonly Option<string> _sweep = new("--sweep") { Description = "The sweep's column.", HelpName = "FROM", Required = true };
    private readonly Option<string[]> _responses = new("--response")
    {
        Description = "The amplifier's outputs in the sweep's unit, such as 'emg[1:40]'. May be repeated.",
        HelpName = "FROM",
        Required = true,
    };

    private readonly Option<double?> _rateHz = new("--rate-hz") { Description = "The sampling rate, when the file does not tell." };
    private readonly Option<double> _attenuation = PositiveOption.Create(
        "--attenuation", "The ratio of an attenuator between the recorded sweep and the amplifier, such as 0.009.", 1);

    private readonly Option<string> _curves = new("--curves")
    {
        Description = "Write gain, phase and delay by frequency.",
        HelpName = "FILE.csv",
    };
    private readonly EquipmentOutput _output = new();

    public Command Create()
    {
        var command = new Command("calibrate-amplifier", "Measure each amplifier channel's gain, corners and phase from a sweep.")
        {
            _file, _sweep, _responses, _rateHz, _attenuation, _curves, _output.Json, _output.Figure,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(_file);
        var channels = RecordingFile.Read(path).Channels;
        BadInputException Error(string message) => new($"{path}: {message}");
        IEnumerable<FileChannel> Select(string from) =>
            ChannelSelection.Select(channels, from, Error).Select(channel => channel.Fault is null ? channel : throw Error(channel.Fault));

        if (Select(parsed.GetRequiredValue(_sweep)).ToList() is not [var sweep])
        {
            throw Error("--sweep must name one column.");
        }

        var rateHz = parsed.GetValue(_rateHz) ?? sweep.Timing.RateHz ?? double.NaN;
        if (!double.IsFinite(rateHz) || rateHz <= 0)
        {
            throw Error("the sampling rate is unknown; give it with --rate-hz.");
        }

        var results = new Table("channels", "channel", "gain_db", "gain", "low_corner_hz", "high_corner_hz");
        var curves = new Table("curves", "channel", "frequency_hz", "gain_db", "phase_deg", "delay_s");
        var drawn = new List<ResponseCurve>();
        foreach (var channel in parsed.GetRequiredValue(_responses).SelectMany(Select))
        {
            var response =
                AmplifierResponse.Estimate(sweep.Values, channel.Values, rateHz, parsed.GetValue(_attenuation), $"{path}: {channel.Name}");
            results.Add(channel.Name, response.MeanGainDb, response.MeanGain, response.LowCornerHz, response.HighCornerHz);
            drawn.Add(new(channel.Name, [.. response.Points.Select(point => (point.FrequencyHz, point.GainDb, point.PhaseDeg))]));
            foreach (var point in response.Points)
            {
                curves.Add(channel.Name, point.FrequencyHz, point.GainDb, point.PhaseDeg, point.DelayS);
            }
        }

        if (parsed.GetValue(_curves) is { } curvesPath)
        {
            using var stream = File.Create(curvesPath);
            CsvWriter.Write(curves, stream);
        }

        _output.Draw(parsed, CalibrationFigures.Amplifier(drawn));
        _output.Print(parsed, results);
    }
}
