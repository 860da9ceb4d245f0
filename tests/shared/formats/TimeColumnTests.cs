using System.Globalization;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

/// <summary>Rows at 100 Hz, of which 50 to 69 were lost, under every kind of time column.</summary>
public sealed class TimeColumnTests : IDisposable
{
    private static readonly int[] Rows = [.. Enumerable.Range(0, 200).Where(row => row is < 50 or >= 70)];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Zeit [s]", 0, 0.01, null)]
    [InlineData("elapsed (ms)", 0, 10, null)]
    [InlineData("seconds_elapsed", 0, 0.01, null)]
    [InlineData("sensorTimeUs", 0, 10_000, null)]
    [InlineData("", 0, 0.01, null)]
    [InlineData("timestamp", 0, 10, 100)]
    [InlineData("timestamp", 0, 327.68, 100)]
    [InlineData("Frame", 1, 1, 100)]
    [InlineData("PacketCounter", 5000, 1, 100)]
    [InlineData("time", 1.7e9, 0.01, null)]
    [InlineData("epoch (ms)", 1.7e12, 10, null)]
    [InlineData("S1_CAL", 1.7e15, 1e4, 100)]
    [InlineData("time", 1.7e18, 1e7, null)]
    public async Task Numbers_AreFollowed(string header, double first, double step, int? rateHz)
    {
        var (_, stamps) = await DecodeAsync(header, row => $"{first + (row * step):F2}", rateHz);

        AssertPlaced(stamps);
    }

    [Fact]
    public async Task Minutes_AreFollowed()
    {
        var (_, stamps) = await DecodeAsync("Time (min)", row => $"{row / 6000.0:F12}");

        AssertPlaced(stamps);
    }

    [Theory]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.fff")]
    [InlineData("yyyy-MM-dd HH:mm:ss.ffffff+01:00")]
    [InlineData("M/d/yyyy h:mm:ss.fff tt")]
    [InlineData("dd.MM.yyyy HH:mm:ss,ff")]
    [InlineData("dd-MMM-yyyy HH:mm:ss.fff")]
    [InlineData("HH:mm:ss.fff")]
    public async Task DatesAndTimesOfDay_AreFollowedOverMidnight(string format)
    {
        var start = new DateTime(2024, 3, 31, 23, 59, 59);

        var (_, stamps) = await DecodeAsync("when", row => start.AddMilliseconds(10 * row).ToString(format, CultureInfo.InvariantCulture));

        AssertPlaced(stamps);
    }

    [Fact]
    public async Task RowsLoggedTwice_AreReadOnce()
    {
        var lines = Rows.SelectMany(row => Enumerable.Repeat($"{row / 100.0};{row * row % 17}", row % 7 == 0 ? 2 : 1));

        var (recording, saved) =
            await DecodeAsync($"{{path: a.csv, signals: {Gauge("a")}}}", ("a.csv", $"time;a\n{string.Join('\n', lines)}\n"));

        AssertPlaced(saved[1][0]);
        Assert.Equal(100, recording.Signals[0].RateHz, 1e-6);
        Assert.Contains("are read once", Assert.Single(recording.Warnings));
    }

    [Fact]
    public async Task FilesOnTheWallClock_AreLinedUp()
    {
        static string Table(string name, double firstS) =>
            $"time;{name}\n{string.Concat(Rows.Select(row => $"{1.7e9 + firstS + (row / 100.0):F2};{row % 7}\n"))}";

        var (recording, _) = await DecodeAsync(
            $"{{path: a.csv, signals: {Gauge("a")}}}, {{path: b.csv, signals: {Gauge("b")}}}", ("a.csv", Table("a", 0)),
            ("b.csv", Table("b", 0.75)));

        Assert.Equal([0, 0.75], recording.Signals.Select(signal => signal.StartS));
    }

    [Fact]
    public void RowsOfSettings_AreNoSamples()
    {
        var rows = string.Concat(Rows.Select(row => $"{row / 100.0}\t{row % 9}\t{row % 5}\n"));

        var channel =
            RecordingFile.Read(_folder.Write("a.anc", $"Name\tbiceps\ttriceps\nRate\t100\t100\nRange\t5000\t5000\n{rows}")).Channels[1];

        Assert.Equal(("biceps", Rows.Length, 8, 100), (channel.Name, channel.Values.Length, channel.Values.Max(), channel.Timing.RateHz));
    }

    [Theory]
    [InlineData("Brain Vision Data Exchange Header File Version 1.0\n[Channel Infos]\nCh1=a,,0.1\nCh2=b,,0.1\n", "BrainVision")]
    [InlineData("emg 2 4000 50860\nemg.dat 16 10000 16 0 -333\nemg.dat 16 10000 16 0 -350\n", "WFDB")]
    public void HeaderOfAnotherFormat_IsRefusedByName(string text, string format) =>
        Assert.Contains(format, Assert.Throws<BadInputException>(() => RecordingFile.Read(_folder.Write("a.txt", text))).Message);

    // The expected quaternions are SciPy's products of the frame's turn with (w, x, y, z) = (0.1, 0.7, 0.5, 0.5).
    [Theory]
    [InlineData("", 0.1, 0.7, 0.5, 0.5)]
    [InlineData("quaternions: earth-to-sensor,", 0.1, -0.7, -0.5, -0.5)]
    [InlineData("frame: y-up,", -0.42426, 0.56569, 0, 0.70711)]
    [InlineData("frame: NED,", -0.84853, 0.42426, -0.28284, -0.14142)]
    public async Task Quaternions_AreTakenByName_AndTurnedToZUp(string keys, double w, double x, double y, double z)
    {
        var (recording, saved) = await DecodeAsync(
            $"{{path: a.csv, rate_hz: 10, {keys} signals: {{kind: orientation, from: [qx, qy, qz, qw]}}}}",
            ("a.csv", "qx,qy,qz,qw\n0.7,0.5,0.5,0.1\n0.7,0.5,0.5,0.1\n"));

        Assert.Equal([w, x, y, z], saved[0].Select(component => Math.Round(component[0], 5)));
        Assert.Contains("read as qw, qx, qy, qz", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void TasksAndLevelsThatLookAlike_GetOneSpelling()
    {
        _folder.Write("a.csv", "a\n1\n");
        _folder.Write("first.csv", "onset,duration,trial_type\n0,1,Reach\u00A0up\n1,1,reach up\n");
        _folder.Write("second.csv", "onset,duration,trial_type\n0,1,REACH  UP\n1,1,reach up\n");
        var study = _folder.Write("study.yaml", "name: s\nparticipants: [{id: P}]\nrecordings:\n"
            + "  - {id: a, participant: P, events: first.csv, labels: {care: usual care}, files: [{path: a.csv}]}\n"
            + "  - {id: b, participant: P, events: second.csv, labels: {care: Usual\u00A0care}, files: [{path: a.csv}]}\n");

        var recordings = StudyFile.Read(study).Recordings.Select(recording => recording.Facts).ToList();

        Assert.Equal(["reach up"], recordings.SelectMany(recording => recording.Events).Select(entry => entry.TrialType).Distinct());
        Assert.Equal(["usual care"], recordings.Select(recording => recording.Labels["care"]).Distinct());
    }

    private static string Gauge(string name) => $"{{kind: force, from: {name}, unit: N}}";

    private static void AssertPlaced(double[] stampsS) => Assert.Equal(Rows, stampsS.Select(stampS => (int)Math.Round(100 * stampS)));

    private async Task<(Recording Recording, double[] StampsS)> DecodeAsync(string header, Func<int, string> stamp, int? rateHz = null)
    {
        var table = $"{header};a\n{string.Concat(Rows.Select(row => $"{stamp(row)};{row * row % 17}\n"))}";
        var (recording, saved) = await DecodeAsync($"{{path: a.csv, rate_hz: {rateHz}, signals: {Gauge("a")}}}", ("a.csv", table));
        Assert.Equal(100, recording.Signals[0].RateHz, 0.01);
        return (recording, saved[1][0]);
    }

    private async Task<(Recording Recording, List<IReadOnlyList<double[]>> Saved)> DecodeAsync(
        string entries, params (string Name, string Text)[] files)
    {
        Array.ForEach(files, file => _folder.Write(file.Name, file.Text));
        var study = _folder.Write("study.yaml",
            $"name: s\nparticipants: [{{id: P}}]\nrecordings: [{{id: r, participant: P, files: [{entries}]}}]\n");
        var saved = new List<IReadOnlyList<double[]>>();
        var recording = await RecordingDecoder.DecodeAsync(StudyFile.Read(study).Recordings[0], channels =>
        {
            saved.Add(channels);
            return Task.FromResult(new Samples());
        });
        return (recording, saved);
    }
}
