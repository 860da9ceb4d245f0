using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public class DeviceExportTests
{
    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["byte-order mark"] = text => Encoding.UTF8.GetBytes($"\uFEFF{text}"),
        ["utf-16 with crlf"] = text => Encoding.Unicode.GetBytes($"\uFEFF{text.ReplaceLineEndings("\r\n")}"),
        ["no last line end"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["empty rows at the end"] = text => Encoding.UTF8.GetBytes($"{text}\n\n"),
        ["tabs"] = text => Encoding.UTF8.GetBytes(Resaved(text, '\t', cell => cell)),
        ["commas"] = text => Encoding.UTF8.GetBytes(Resaved(text, ',', cell => cell.Contains(',') ? $"\"{cell}\"" : cell)),
        ["quotes"] = text => Encoding.UTF8.GetBytes(Resaved(text, ',', cell => $"\"{cell}\"")),
        ["decimal commas"] = text =>
            Encoding.UTF8.GetBytes(Resaved(text, ';', cell => Regex.Replace(cell, @"^(-?\d+)\.(\d+(E-?\d+)?)$", "$1,$2"))),
    };

    public static TheoryData<string> Tables => [.. Examples.DeviceTables.Keys];

    /// <summary>The reference values were read with pandas.</summary>
    [Theory]
    [InlineData("actigraph_with_dates.csv", "Accelerometer Z", "g", 40, 2000, -0.988, -0.985192, "Acc")]
    [InlineData("apdm_named_columns.csv", "Static/Acceleration/Z", "m/s^2", 128, 300, 9.80499, 9.79748, "Acc Static, Gyr Static, Mag")]
    [InlineData("axivity_ax6_dates.csv", "column[2]", "g", 100, 210, 0.007324, -0.00328311, "Acc, Gyr")]
    [InlineData("labchart-text_emg_with_comments.txt", "EMG", "mV", 100, 2000, 0.647656, 0.373853, "Emg EMG")]
    [InlineData("qualisys-tsv_hand_with_header.tsv", "hand_top Z", "mm", 100, 400, 460.584, 364.23, "Marker hand_top")]
    [InlineData("sensor-logger_Gyroscope.csv", "x", "rad/s", 99.71, 1038, -0.539341, -0.0256325, "Gyr")]
    [InlineData("shimmer-consensys_bluetooth_imu.csv", "Shimmer_40AC_Accel_LN_Y_CAL", "m/(s^2)", 51, 90, 10, 9.99819, "Acc, Gyr, Mag")]
    public void RealExport_MatchesItsReference(
        string file, string name, string unit, double rateHz, int rows, double first, double mean, string signals)
    {
        var content = Real($"device-exports/{file}");
        var channel = content.Channel(name);

        // The Shimmer's 90 stamps are those of arrival over Bluetooth, and its rate is known only roughly.
        Assert.Equal(rateHz, channel.Timing.RateHz.Value, rateHz * (rows == 90 ? 0.02 : 0.001));
        Assert.Equal((unit, rows), (channel.Unit, channel.Values.Length));
        Assert.Equal(first, channel.Values[0], Math.Abs(first) * 1e-5);
        Assert.Equal(mean, channel.Values.Average(), Math.Abs(mean) * 1e-5);
        Assert.StartsWith(signals, content.SignalNames());
        Assert.Empty(content.Warnings);
    }

    [Fact]
    public void SensorLogger_GivesItsAxesAsXyz() =>
        Assert.Equal(["x", "y", "z"], Real("device-exports/sensor-logger_Gyroscope.csv").Signals[0].Channels.Select(axis => axis.Name));

    [Fact]
    public void ApdmOrientation_TurnsGravityUpwards()
    {
        var signals = Real("device-exports/apdm_named_columns.csv").Signals;
        float[] First(SignalKind kind) =>
            [.. signals.Single(signal => (signal.Kind, signal.Name) == (kind, "Upper")).Channels.Select(part => (float)part.Values[0])];
        var turn = First(SignalKind.Orientation);

        Assert.Equal(9.8, Vector3.Transform(new Vector3(First(SignalKind.Acc)), new Quaternion(turn[1], turn[2], turn[3], turn[0])).Z, 0.1);
    }

    [Fact]
    public void RealGt3x_GivesThePublishedSamples()
    {
        var content = Real("actigraph-counts/wrist-100hz.gt3x");

        Assert.Equal(
            Real("actigraph-counts/wrist-100hz.csv").Channels.Select(axis => axis.Values), content.Channels.Select(axis => axis.Values));
        Assert.Equal(100, content.Channels[0].Timing.RateHz);
        Assert.Empty(content.Warnings);
    }

    /// <summary>The worked example of ActiGraph's "GT3X File Format", and again after a pause of two seconds.</summary>
    [Fact]
    public void Gt3x_WithTwelveBits_IsUnpackedAsYxz()
    {
        var packed = Convert.FromHexString("006008EBD007009EBF007008EBF0");
        var content = Contents.Read(DeviceFiles.Gt3x(341, [DeviceFiles.LogRecord(0, 0, packed), DeviceFiles.LogRecord(0, 3, packed)]));

        Assert.Equal(
            [[0.023, 0.026, 0.023], [0.018, 0.021, 0.021], [-0.947, -0.941, -0.941]],
            content.Channels.Select(axis => axis.Values[..3].Select(value => Math.Round(value, 3)).ToArray()));
        Assert.Equal([0, 1, 2, 30, 31, 32], Enumerable.Range(0, 33).Where(row => double.IsFinite(content.Channels[0].Values[row])));
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void Table_SavedAgain_GivesTheSame(string name)
    {
        static string Summary(FileContent content) => $"{content.Format} {content.SignalNames()} {string.Concat(content.Events)} " +
            string.Join(' ', content.Signals.SelectMany(signal => signal.Channels).Select(channel =>
                $"{channel.Name} {channel.Unit} {channel.Timing.RateHz} {string.Join(' ', channel.Values)}").Concat(content.Warnings));
        var bytes = Examples.DeviceTables[name].Bytes;
        var text = Encoding.UTF8.GetString(bytes);

        Assert.All(Forms, form => Assert.Equal(Summary(Contents.Read(bytes)), Summary(Contents.Read(form.Value(text)))));
    }

    [Fact]
    public void LabChartBlocks_KeepTheirPause_AndTheFirstUnit()
    {
        var content = Contents.Read(
            $"{DeviceFiles.LabChartHeader(0, "mV")}0\t1\n0.001\t2\n" +
            $"{DeviceFiles.LabChartHeader(5, "V")}0\t0.5\n0.001\t0.25\t#1 go #* 5\" cup\n");

        Assert.Equal([1, 2, 500, 250], content.Values("EMG biceps"));
        Assert.Equal([0, 0.001, 5, 5.001], content.Channel("EMG biceps").Timing.TimesS);
        Assert.Equal([(5.001, "go"), (5.001, "5\" cup")], content.Events.Select(comment => (comment.OnsetS, comment.TrialType)));
    }

    [Fact]
    public void Motive_IsYUp_WithTheScalarLast()
    {
        var content = Contents.Read(DeviceFiles.Motive);

        Assert.Equal(EarthFrame.YUp, content.Frame);
        Assert.Equal([0.8, 0, 0.6, 0], content.Signals[0].Channels.Select(part => part.Values[0]));
    }

    [Fact]
    public void Qualisys_UnseenMarker_IsEmpty() =>
        Assert.Equal([3, double.NaN], Contents.Read("NO_OF_FRAMES\t2\nFREQUENCY\t100\nMARKER_NAMES\ta\n1\t0\t3\n0\t0\t0\n").Values("a Z"));

    [Fact]
    public void C3d_WhoseHeaderCountsChannels_IsReadByItsParameters()
    {
        var bytes = BinaryFiles.C3d(countsChannels: true);

        Assert.Equal(1, bytes[4]);
        Assert.Equal(BinaryFiles.Ramp, Contents.Read(bytes).Values("EMG biceps"));
    }

    [Fact]
    public void OpenSignals_WithoutItsListOfColumns_IsRead() => Assert.Equal(
        BinaryFiles.Ramp, Contents.Read(TextFiles.OpenSignals.Replace("\"column\"", "\"other\"")).Values("biceps"));

    [Theory]
    [InlineData("Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)\n0,0.1,0,0.2\n0.01,0,0.1,0\n", "")]
    [InlineData("Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)\n0,0.1,0,9.8\n0.01,0,0.1,9.8\n", "Acc")]
    [InlineData("2020-01-01 10:00:00.000,0.123,0.2,0.9\n2020-01-01 10:00:00.010,0.1,0.2,0.9\n", "")]
    public void Acceleration_IsASignalOnlyWithGravityAndAKnownUnit(string table, string signals) =>
        Assert.Equal(signals, Contents.Read(table).SignalNames());

    [Theory]
    [InlineData("Sampling rate: 2000 Hz", 2000.0)]
    [InlineData("Sample Rate:,128,Hz", 128.0)]
    [InlineData("# fs = 1.5 kHz", 1500.0)]
    [InlineData("Sampling rate: 1,000 Hz", null)]
    [InlineData("Filter frequency: 20 Hz", null)]
    public void RateAboveATable_IsBelieved(string line, double? rateHz) =>
        Assert.Equal(rateHz, Contents.Read($"{line}\na,b,c\n5,2,1\n3,4,1\n1,7,1\n").Channel("a").Timing.RateHz);

    [Fact]
    public void UnitsRow_OfMostlyUnknownUnits_LeavesTheNames() =>
        Assert.Equal("mV", Contents.Read("a,b,c,d,e\nmV,flux,flux,flux,ohm\n5,2,1,1,1\n3,4,1,1,1\n").Channel("a").Unit);

    [Theory]
    [InlineData("a.bin", "MD\u00FC\u0003\0\0", "OmGui")]
    [InlineData("a.acq", "\0\0\0\0\0\u0084", "AcqKnowledge")]
    [InlineData("a.hpf", "\0\u0010\0\0\0\0\0\0", "Delsys File Utility")]
    [InlineData("a.txt", "HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\n}\nMOTION\n1 2 3\n", "BVH")]
    [InlineData("a.eeg", "\u0001\0\u0002\0", "BrainVision")]
    public void KnownButUnreadFormat_IsNamed(string name, string content, string advice)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf(name), Encoding.Latin1.GetBytes(content));

        Assert.Contains(advice, Contents.Refusal(() => RecordingFile.Read(folder.PathOf(name))));
    }

    private static FileContent Real(string path) => RecordingFile.Read(SharedData.PathOf($"data/{path}"));

    /// <summary>As a spreadsheet saves it: without a <c>sep=</c> line, and with every row as wide as the widest.</summary>
    private static string Resaved(string text, char separator, Func<string, string> write)
    {
        var cell = text.Contains('\t') ? "(?<=^|\t)[^\t]*" : "(?<=^|,)(\"[^\"]*\"|[^,]*)";
        var rows = text.TrimEnd('\n').Split('\n').Where(line => !line.Contains("sep="))
            .Select(line => Regex.Matches(line, cell).Select(match => match.Value.Trim('"')).ToList()).ToList();
        var width = rows.Max(row => row.Count);
        return string.Concat(
            rows.Select(row => string.Join(separator, row.Concat(Enumerable.Repeat("", width - row.Count)).Select(write)) + "\n"));
    }
}
