using Biomech.Formats.Drafting;
using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

/// <summary>A draft, read back unedited, gives the recordings that a person would see in the folder.</summary>
public sealed class DraftTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Each recording is its id and its number of files.</summary>
    [Theory]
    [InlineData("P1/T0/L/hand.csv P1/T0/L/forearm.csv P10/week4/R/hand.csv P10/week4/R/forearm.csv", "P1-T0-left 2, P10-week4-right 2")]
    [InlineData("S01_pre_hand_to_mouth_1_hand.csv S01_pre_reach_2_hand.csv", "S01-pre-hand_to_mouth-1 1, S01-pre-reach-2 1")]
    [InlineData("Smith/pre/hand.csv Smith/post/hand.csv Jones/pre/hand.csv", "P01-pre 1, P02-post 1, P02-pre 1")]
    [InlineData("Smith_reach.csv Jones_reach.csv", "P01-reach 1, P02-reach 1")]
    [InlineData("P01_Smith/reach.csv P02_Jones/reach.csv", "P01-reach 1, P02-reach 1")]
    [InlineData("P01_Smith_reach.csv P02_Jones_reach.csv", "P01-reach 1, P02-reach 1")]
    [InlineData("stroke/S01/hand.csv control/S01/hand.csv", "control-S01 1, stroke-S01 1")]
    [InlineData("stroke_S01_reach.csv control_S01_reach.csv", "control-S01-reach 1, stroke-S01-reach 1")]
    [InlineData("stroke_01/reach.csv stroke_02/reach.csv control_01/reach.csv", "P01-reach 1, P02-reach 1, P03-reach 1")]
    [InlineData("Volunteer1/reach.csv Volunteer2/reach.csv", "P01-reach 1, P02-reach 1")]
    [InlineData("C01_001/reach.csv C01_002/reach.csv 02-001/reach.csv", "02-001-reach 1, C01_001-reach 1, C01_002-reach 1")]
    [InlineData("S1_P01_reach.csv S1_P02_reach.csv", "S1_P01-reach 1, S1_P02-reach 1")]
    [InlineData("HC01/imu/hand.csv HC01/emg/arm.txt HC02/imu/hand.csv HC02/emg/arm.txt", "HC01 2, HC02 2")]
    [InlineData("P1/chest.csv P1/left_hand.csv P1/right_hand.csv", "P1-left 2, P1-right 2")]
    [InlineData("P1/a.csv P1/b.csv P1/c.txt", "P1 3")]
    [InlineData("P1/cup.txt P1/key.txt", "P1-cup 1, P1-key 1")]
    [InlineData("P1/hand_20240301_101500_120.csv P1/chest_20240301_101500_340.csv", "P1 2")]
    [InlineData("P1/hand_20240301_101500_120.csv P1/hand_20240301_101700_340.csv", "P1-20240301-101500 1, P1-20240301-101700 1")]
    [InlineData("01-n-pose/hand.csv 02-shelf/hand.csv", "P01-n-pose-01 1, P01-shelf-02 1")]
    [InlineData("1/trial1.txt 1/trial2.txt 2/trial1.txt", "1-1 1, 1-2 1, 2-1 1")]
    public void Files_AreGroupedIntoRecordings(string paths, string expected)
    {
        Write(paths.Split(' '));
        var study = Drafted();
        var found = study.Recordings.Select(one => $"{one.Facts.Id} {one.Files.Count}");

        Assert.Equal(expected, string.Join(", ", found.Order(StringComparer.Ordinal)));
        Assert.Empty(study.Omissions);
        Assert.DoesNotMatch("Smith|Jones", string.Concat(study.Recordings.Select(recording => recording.Facts)));
    }

    [Fact]
    public void Pose_ServesItsVisit_AndTomorrowsVisitNeedsNoEdit()
    {
        Write("P1/T0/static/hand.csv", "P1/T0/reach/hand.csv", "P1/T1/reach/hand.csv");
        Drafted();
        Write("P1/T2/static/hand.csv", "P1/T2/drink/hand.csv");

        Assert.Equal(
            ["P1-T0-reach P1-T0-n-pose", "P1-T0-n-pose ", "P1-T1-reach ", "P1-T2-drink P1-T2-n-pose", "P1-T2-n-pose "],
            StudyFile.Read(_folder.Root).Recordings.Select(one => $"{one.Facts.Id} {string.Concat(one.Facts.Calibration)}"));
    }

    [Fact]
    public void NoraxonFolder_GivesAVisitsMusclesTogether_AndLeavesOutTheRest()
    {
        foreach (var visit in new[] { "T0", "T1" })
        {
            _folder.Write($"P01/{visit}/Channel_Curves-BICEPS_RT.csv", DeviceFiles.NoraxonChannel);
            _folder.Write($"P01/{visit}/Channel_Curves-TRICEPS_RT.csv", DeviceFiles.NoraxonChannel);
        }

        _folder.Write("P01/T0/Record_info.csv", "\"type\",\"Name\",\"Number of periods\"\n\"info\",\"reach\",1\n");
        _folder.Write("Subjects.csv", "Subject ID;Affected side;FMA-UE\nP01;R;34\n");
        var study = Drafted();

        Assert.Equal(["T0", "T1"], study.Recordings.Select(recording => recording.Facts.Labels["time"]));
        Assert.Equal(["BICEPS_RT", "TRICEPS_RT"], study.Recordings[1].Files.Select(file => file.Signals[0].Name));
        Assert.Equal("34", study.Recordings[0].Facts.Participant.Facts["fma_ue"]);
        Assert.Empty(study.Omissions);
    }

    [Fact]
    public void FileOfSeveralSensors_HasThemPutOnSegments()
    {
        var path = _folder.Write("P1/right.csv", DeviceFiles.Apdm.Replace("Arm/", "Right Wrist/"));
        var mapped = new SignalMapping(Drafted().Recordings[0].Files[0], Readers.RecordingFile.Read(path)).Map(Problems.StopAtFirst);

        Assert.Equal("forearm", Assert.Single(mapped).Description.Name);
    }

    private StudyDescription Drafted() =>
        StudyFile.Read(_folder.Write("study.yaml", StudyDraft.Of(_folder.Root, TestContext.Current.CancellationToken).Yaml));

    private void Write(params string[] paths) =>
        Array.ForEach(paths, path => _folder.Write(path, path.EndsWith(".txt") ? DeviceFiles.LabChart : TextFiles.Dot));
}
