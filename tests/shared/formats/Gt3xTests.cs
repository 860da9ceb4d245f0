using Biomech.Formats.Drafting;
using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;
using static Biomech.Formats.Tests.Generated.DeviceFiles;

namespace Biomech.Formats.Tests;

/// <summary>Days of wear in ActiGraph's own files, at 10 Hz.</summary>
public sealed class Gt3xTests
{
    private const byte EventRecord = 0x03, BatteryRecord = 0x02, SamplesRecord = 0x1A;
    private const int TwoHoursS = 7200;

    [Theory]
    [InlineData("asleep", true, 9.0 / 8)]
    [InlineData("unexplained", false, 1)]
    [InlineData("unexplained", true, double.NaN)]
    [InlineData("plugged in", false, double.NaN)]
    public void Pause_KeepsItsLength_AndRepeatsTheLastSampleOnlyInSleep(string cause, bool movesBefore, double expectedG)
    {
        var notice = cause switch
        {
            "asleep" => LogRecord(EventRecord, 1, [0x08]),
            "plugged in" => LogRecord(SamplesRecord, 1, [0]),
            _ => [],
        };

        var content = Contents.Read(Gt3x(256, [Second(0, movesBefore), notice, Second(TwoHoursS, moves: false)]));

        var valuesG = content.Channels[0].Values;
        Assert.Equal(10 * (TwoHoursS + 1), valuesG.Length);
        Assert.Equal([expectedG], valuesG[10..^10].Distinct());
        Assert.Empty(content.Warnings);
    }

    [Fact]
    public void Sleep_ThatLastsToTheEnd_RunsToTheLastRecord()
    {
        var file = Gt3x(256, [Second(0, moves: false), LogRecord(EventRecord, 1, [0x08]), LogRecord(BatteryRecord, 60, [0, 16])]);

        Assert.Equal(Enumerable.Repeat(1.0, 600), Contents.Read(file).Channels[0].Values);
    }

    [Theory]
    [InlineData(-3600)]
    [InlineData(100_000_000)]
    public void ClockThatIsSet_LosesNoSample_AndIsReported(int second)
    {
        var content = Contents.Read(Gt3x(256, [Second(0, moves: false), Second(second, moves: true), Second(second + 1, moves: true)]));

        Assert.Equal(30, content.Channels[0].Values.Count(double.IsFinite));
        Assert.Contains("clock jumps", Assert.Single(content.Warnings));
    }

    [Theory]
    [InlineData("P01_pre_left|P01_pre_right|P01_post_left", "P01-post-left P01-pre-left P01-pre-right")]
    [InlineData("P01/LW|P01/RW|P02/LW", "P01-left P01-right P02-left")]
    [InlineData("P01/left wrist MOS2E12345678 (2023-06-13)|P01/right wrist MOS2E12345679 (2023-06-13)", "P01-left P01-right")]
    [InlineData("P01_T0_LUE|P01_T0_RUE", "P01-T0-left P01-T0-right")]
    public void Folder_IsDraftedAsArmUse_WithARecordingForEachWrist(string names, string ids)
    {
        using var folder = new ScratchFolder();
        Array.ForEach(names.Split('|'), name => File.WriteAllBytes(folder.Write($"{name}.gt3x", ""), DeviceFiles.Gt3x()));

        var draft = StudyDraft.Of(folder.Root, TestContext.Current.CancellationToken);

        var recordings = StudyFile.Read(folder.Write("study.yaml", draft.Yaml)).Recordings;
        Assert.Equal(0, draft.Gaps);
        Assert.Equal(ids, string.Join(' ', recordings.Select(recording => recording.Facts.Id).Order(StringComparer.Ordinal)));
        Assert.All(recordings, recording =>
        {
            Assert.Equal(("arm-use", "forearm"), (recording.Facts.Protocol.Name, Assert.Single(recording.Files).Sensor));
            Assert.EndsWith($"{recording.Facts.Side}", recording.Facts.Id, StringComparison.OrdinalIgnoreCase);
        });
    }

    [Fact]
    public void MonitorsKnownOnlyBySerialNumber_AreKeptApart_AndTheirSidesAskedFor()
    {
        using var folder = new ScratchFolder();
        Array.ForEach([8, 9], last => File.WriteAllBytes(folder.Write($"P01/MOS2E1234567{last} (2023-06-13).gt3x", ""), Gt3x()));

        var draft = StudyDraft.Of(folder.Root, TestContext.Current.CancellationToken);

        var filledIn = draft.Yaml.Replace("8: SIDE", "8: right").Replace("9: SIDE", "9: left");
        var recordings = StudyFile.Read(folder.Write("study.yaml", filledIn)).Recordings;
        Assert.Equal((2, 1), (draft.Recordings, draft.Gaps));
        Assert.Contains("MOS2E12345679", recordings.Single(recording => recording.Facts.Id == "P01-left").Files[0].Path);
    }

    /// <summary>The x axis rises from 0 to 9/8 g, or stays at 1 g.</summary>
    private static byte[] Second(int second, bool moves) => LogRecord(SamplesRecord, second,
        [.. Enumerable.Range(0, 10).SelectMany(sample => BitConverter.GetBytes((short)(moves ? 32 * sample : 256)).Concat(new byte[4]))]);
}
