using Biomech.Formats.Tests.Generated;

namespace Biomech.Formats.Tests;

public class ReaderTests
{
    public static TheoryData<string> Formats => [.. Examples.All.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void GeneratedFile_IsRecognisedByContent_AndReadWhole(string name)
    {
        var example = Examples.All[name];
        var content = Contents.Read(example.Bytes);
        var ramp = content.Channel(example.Ramp);

        Assert.Equal((example.Format, example.Unit, example.Signals, null), (content.Format, ramp.Unit, content.SignalNames(), ramp.Fault));
        Assert.Equal(BinaryFiles.Ramp, ramp.Values);
        Assert.Equal(example.RateHz, ramp.Timing.RateHz.Value, 1e-3);
        Assert.Empty(content.Warnings);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void IdentityInAHeader_IsInNothingThatIsRead(string name)
    {
        var content = Contents.Read(Examples.All[name].Bytes);
        var texts = content.Channels.SelectMany(one => one.Aliases.Concat([one.Name, one.Unit, one.Fault]))
            .Concat([content.SignalNames(), .. content.Warnings, .. content.Events.Select(one => one.ToString())]);

        Assert.DoesNotMatch($"{BinaryFiles.Person}|1951", string.Join(' ', texts));
    }

    [Theory]
    [InlineData("edf", 0.01, 0.02)]
    [InlineData("c3d mips", 0.03125, 0)]
    [InlineData("xdf", 0.3, 0)]
    [InlineData("vicon", 0.02, 0)]
    [InlineData("qualisys", 0.02, 0)]
    [InlineData("labchart", 0.01, 0)]
    [InlineData("discover 2", 0.01, 0)]
    public void Markers_AreOnTheSamplesClock(string name, double onsetS, double durationS)
    {
        var marker = Assert.Single(Contents.Read(Examples.All[name].Bytes).Events);

        Assert.Equal(("reach", onsetS, durationS), (marker.TrialType, Math.Round(marker.OnsetS, 9), marker.DurationS));
    }

    [Theory]
    [InlineData("bdf", 20, 1.02)]
    [InlineData("xdf", 19, 0.19)]
    [InlineData("xdf", 39, 0.39)]
    [InlineData("opensignals", 30, 0.032)]
    public void PausesLossesAndResets_ShowInTheTimeStamps(string name, int row, double timeS) =>
        Assert.Equal(timeS, Contents.Read(Examples.All[name].Bytes).Channel(Examples.All[name].Ramp).Timing.TimesS[row], 1e-9);

    [Theory]
    [InlineData("emgworks", 4, 100)]
    [InlineData("discover 1.4", 5, 148.148)]
    [InlineData("discover 1.7", 5, 148.148)]
    [InlineData("discover 2", 5, 148.148)]
    public void Delsys_SlowerColumn_KeepsItsOwnRateAndLength(string name, int samples, double rateHz)
    {
        var slow = Contents.Read(Examples.All[name].Bytes).Channels[1];

        Assert.Equal((samples, rateHz, "g"), (slow.Values.Length, Math.Round(slow.Timing.RateHz.Value, 3), slow.Unit.ToLowerInvariant()));
    }

    [Theory]
    [InlineData(84, true)]
    [InlineData(84, false)]
    [InlineData(85, true)]
    [InlineData(85, false)]
    [InlineData(86, true)]
    [InlineData(86, false)]
    public void C3d_EveryProcessorAndStorage_GivesTheSameValues(byte processor, bool isFloat)
    {
        var content = Contents.Read(BinaryFiles.C3d(processor, isFloat));

        Assert.Equal(BinaryFiles.Ramp, content.Values("EMG biceps"));
        Assert.Equal([0, double.NaN, 0.5], content.Values("RELB.x")[..3]);
        Assert.Equal((-2, 0.02), (content.Values("RELB.y")[0], content.Channel("RELB.y").Timing.StartS));
    }

    [Fact]
    public void Poly5_SixteenBitChannel_IsScaledByItsRanges() =>
        Assert.Equal([5, 4.95, 4.9], Contents.Read(BinaryFiles.Poly5()).Values("Aux")[..3].Select(value => Math.Round(value, 9)));

    [Fact]
    public void Matlab73_Matrix_IsTransposedBack() =>
        Assert.Equal(-0.5, Contents.Read(BinaryFiles.Matlab73()).Values("trial.arm.emg[2]")[1]);

    [Fact]
    public void Matlab73_CompressedChunksCellsAndStructArrays_AreRead()
    {
        var content = Contents.Read(WrittenByH5py("nested"));

        Assert.Equal(
            "cells{1} cells{2} many(1).x many(2).x s.Fs s.emg[1] s.emg[2]", string.Join(' ', content.Channels.Select(c => c.Name)));
        Assert.Equal(Enumerable.Range(500, 500).Select(value => (double)value), content.Values("s.emg[2]"));
        Assert.Equal((2000, 9), (content.Channel("s.emg[1]").Timing.RateHz, content.Values("many(2).x").Length));
    }

    [Theory]
    [InlineData("external-values")]
    [InlineData("external-link")]
    public void Matlab73_NeverGivesAnotherFilesValues(string name)
    {
        using var folder = new Testing.ScratchFolder();
        File.WriteAllBytes(folder.PathOf("other"), WrittenByH5py("nested"));
        var (bytes, path) = (WrittenByH5py(name), folder.PathOf("other"));
        System.Text.Encoding.ASCII.GetBytes(path.PadLeft(200, '/')).CopyTo(bytes, bytes.AsSpan().IndexOf("@@@@"u8));

        Assert.Contains("damaged", Contents.Refusal(() => Contents.Read(bytes)));
    }

    [Fact]
    public void Mvnx_SegmentOrientations_LeaveOutTheCalibrationPoses() =>
        Assert.Equal(Enumerable.Repeat(1.0, BinaryFiles.Rows), Contents.Read(TextFiles.Mvnx).Values("RightHand.orientation.z"));

    [Fact]
    public void Vicon_EmptyRows_EndOnlyTheSectionBeforeATitle()
    {
        var spaced = TextFiles.Vicon[TextFiles.Vicon.IndexOf("Traj", StringComparison.Ordinal)..].Replace("\n", "\n,,\n");
        var content = Contents.Read($"{spaced}Devices\n1000\n,,Trigno\nFrame,Sub Frame,EMG1\n,,V\n1,0,7\n1,1,8\n");

        Assert.Equal(BinaryFiles.Ramp, content.Values("RELB.Z"));
        Assert.Equal([7, 8], content.Values("EMG1"));
        Assert.Equal("Marker RELB, Emg EMG1", content.SignalNames());
    }

    [Fact]
    public void Dot_ClockThatWraps_StaysRegular() => Assert.Null(Contents.Read(TextFiles.Dot).Channel("Gyr_Z").Timing.TimesS);

    [Fact]
    public void LabView_SegmentAtAnotherRate_IsRefused() => Assert.Contains(
        "another rate",
        Contents.Refusal(() => Contents.Read(TextFiles.LabView + "Channels\t1\nDelta_X\t0.5\nX_Value\tEMG biceps\tComment\n")));

    private static byte[] WrittenByH5py(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Generated", $"{name}.mat"));
}
