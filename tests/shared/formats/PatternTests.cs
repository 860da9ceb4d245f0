using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public sealed class PatternTests : IDisposable
{
    private const string Visits = """
        name: a
        participants: [{id: P1}, {id: P10}]
        patterns:
          - labels: {time: "{time}"}
            names: {sensor: {A1: upper_arm, B2: forearm}}
            files: {path: "{participant}_*/{time}/{side}/{sensor}.csv"}

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Pattern_GivesEachVisit_WithMappedNames_AndNothingUnasked()
    {
        Write("P1_Smith/T0/L/A1.csv", "P1_Smith/T0/L/B2.csv", "P10_Jones/T1/right/a1.CSV", "P10_Jones/T1/right/B2.csv");
        var recordings = Read(Visits).Recordings;

        Assert.Equal(["P10-T1-right", "P1-T0-left"], recordings.Select(recording => recording.Facts.Id));
        Assert.Equal(["upper_arm", "forearm"], recordings[1].Files.Select(file => file.Sensor));
        Assert.Equal(
            ("P1", "Left", "T0"),
            (recordings[1].Facts.Participant.Id, $"{recordings[1].Facts.Side}", recordings[1].Facts.Labels["time"]));
        Assert.DoesNotMatch("Smith|Jones", string.Concat(recordings.Select(recording => recording.Facts)));
    }

    [Fact]
    public void VisitThatLacksAFile_AndFileThatFitsNothing_AreListed()
    {
        Write("P1_a/T0/L/A1.csv", "P1_a/T0/L/B2.csv", "P1_a/T1/L/A1.csv", "P1_a/T1/L/B3.csv", "P1_a/notes.txt", "photo.jpg");
        var study = Read($"{Visits}ignore: notes.txt");

        Assert.Single(study.Recordings);
        Assert.Equal([new("P1-T1-left", "it lacks P1_*/T1/left/forearm.csv.")], study.Incomplete);
        Assert.Equal(["P1_a/T1/L/B3.csv"], study.UnmatchedFiles);
    }

    [Fact]
    public void TwoFilesForOnePlace_LeaveTheRecordingOut()
    {
        Write("P1_a/T0/L/A1.csv", "P1_a/T0/L/B2.csv", "P1_b/T0/L/B2.csv");

        Assert.Contains("fit the same place", Assert.Single(Read(Visits).Incomplete).Reason);
    }

    [Fact]
    public void Exception_ReplacesKeys_AndAddsLabels()
    {
        Write("P1_a/T0/L/A1.csv", "again.csv");
        var study = Read($"{Visits}recordings: [{{id: P1-T0-left, labels: {{aid: splint}}, files: {{path: again.csv}}}}]");

        Assert.Equal(["aid", "time"], Assert.Single(study.Recordings).Facts.Labels.Keys.Order());
        Assert.Empty(study.Omissions);
    }

    [Fact]
    public void Pose_CalibratesItsOwnVisit_AndTrialsWaitForIt()
    {
        Write("P1/T0/static_1.csv", "P1/T0/hand_to_mouth_2.csv", "P1/T1/static_7.csv", "P1/T1/reach_1.csv", "P1/T2/reach_1.csv");
        var study = Read("""
            name: a
            patterns:
              - labels: {time: {time}}
                calibration: "{participant}-{time}-n-pose-*"
                names: {task: {static: n-pose}}
                files: {path: "{participant}/{time}/{task}_{trial}.csv"}
            """);

        Assert.Equal(
            ["P1-T0-hand_to_mouth-2: P1-T0-n-pose-1", "P1-T0-n-pose-1: ", "P1-T1-reach-1: P1-T1-n-pose-7", "P1-T1-n-pose-7: "],
            study.Recordings.Select(recording => $"{recording.Facts.Id}: {string.Concat(recording.Facts.Calibration)}"));
        Assert.Equal([null, "n-pose", null, "n-pose"], study.Recordings.Select(recording => recording.CalibrationTask));
        Assert.Equal("P1-T2-reach-1", Assert.Single(study.Incomplete).Id);
    }

    [Theory]
    [InlineData("files: {path: \"{participant}/{who}.csv\"}", "line 3: P1/a.csv and P1/b.csv are of two recordings")]
    [InlineData("files: {path: \"{participant}*/a.csv\"}", "line 3: in '{participant}*/a.csv' nothing shows")]
    [InlineData("id: \"{tme}\"\n    files: {path: \"{participant}/{time}.csv\"}", "line 3: no path here has the field {tme}")]
    [InlineData("side: \"{time}\"\n    files: {path: \"{participant}/{time}.csv\"}\n    id: \"{time}\"", "line 3: 'side' must be")]
    [InlineData("files:\n    - path: {participant}/a.csv", "in quotes")]
    [InlineData("files: {path: \"{participant}/c.csv\"}", "no complete recording; P1/a.csv fits no pattern")]
    public void FaultyPattern_IsRefusedAtItsLine(string pattern, string message)
    {
        Write("P1/a.csv", "P1/b.csv");

        Assert.Contains(message, Contents.Refusal(() => StudyFile.Read(_folder.Write("study.yaml", $"name: a\npatterns:\n  - {pattern}"))));
    }

    [Fact]
    public void Pattern_OfAConfinedStudy_StaysInItsFolder()
    {
        Write("other/P1.csv");
        var path = _folder.Write("own/study.yaml", "name: a\npatterns: {files: {path: \"../other/{participant}.csv\"}}");

        Assert.Single(StudyFile.Read(path).Recordings);
        Assert.Contains("own files", Contents.Refusal(() => StudyFile.ReadUsable(path, confinedTo: _folder.PathOf("own"))));
    }

    [Fact]
    public void ExampleOfTheManual_IsUnderstood()
    {
        var example = Repository.Text("docs/study-file.md").Split("## Patterns")[1].Split("```")[1]["yaml".Length..];
        _folder.Write("participants.csv", "Subject ID\nP07\n");
        Write("P07/pre/L/static_00B421AF.txt", "P07/pre/L/static_00B4227B.txt", "P07/pre/L/drink_00B421AF.txt");
        Write("P07/pre/L/drink_00B4227B.txt", "P07/pre/L/drink_0905_emg.csv");
        var drink = Read(example).Recordings[0];

        Assert.Equal((3, "worn", "P07-pre-left-n-pose"), (drink.Files.Count, drink.Facts.Labels["orthosis"], drink.Facts.Calibration[0]));
    }

    private StudyDescription Read(string study) => StudyFile.ReadUsable(_folder.Write("study.yaml", study));

    private void Write(params string[] paths) => Array.ForEach(paths, path => _folder.Write(path, TextFiles.Dot));
}
