using System.Globalization;
using System.Text.RegularExpressions;

namespace Biomech.Formats.Export;

/// <summary>OpenSim's .mot and .sto files.</summary>
internal static partial class StorageWriter
{
    /// <summary>Writes a series; one of orientations has a quaternion in each cell, as OpenSense reads them.</summary>
    public static void Write(Stream stream, LoadedSignal series)
    {
        var signal = series.Signal;
        var width = signal.Name == "orientations" ? 4 : 1;
        var names = signal.Channels.Chunk(width).Select(own => width == 1 ? own[0] : $"{own[0][..^2]}_imu").ToList();
        var inDegrees = signal.Unit == "deg" ? "yes" : "no";
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(width == 1
            ? $"{signal.Name}\nversion=1\nnRows={series.Length}\nnColumns={names.Count + 1}\ninDegrees={inDegrees}"
            : $"DataRate={Number(signal.RateHz)}\nDataType=Quaternion\nversion=3\nOpenSimVersion=4.1");
        text.WriteLine($"endheader\ntime\t{string.Join('\t', names.Select(name => NoName().Replace(name, "_")))}");
        for (var row = 0; row < series.Length; row++)
        {
            text.Write(Math.Round(signal.TimeOf(row), 7).ToString(CultureInfo.InvariantCulture));
            for (var column = 0; column < series.Channels.Length; column++)
            {
                text.Write(column % width == 0 ? '\t' : ',');
                text.Write(Number(series.Channels[column][row]));
            }

            text.WriteLine();
        }
    }

    private static string Number(double value) => double.IsFinite(value) ? value.ToString("G9", CultureInfo.InvariantCulture) : "nan";

    // OpenSim splits a header at any white space, and a spreadsheet would run a name that starts like a formula.
    [GeneratedRegex(@"[\s"",]|^[-=+@]")]
    private static partial Regex NoName();
}
