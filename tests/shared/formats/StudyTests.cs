using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public sealed class StudyTests : IDisposable
{
    private const string Motion = "sub-01/ses-pre/motion/sub-01_ses-pre_task-reach_tracksys-imu_";
    private const string Emg = "sub-01/ses-pre/emg/sub-01_ses-pre_task-reach_";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void FaultyRecording_IsSetAside_AndTheRestIsUsable()
    {
        _folder.Write("a.csv", "");
        var study = StudyFile.ReadUsable(Study("{path: a.csv}", "", "  - {id: bad, participant: P1, files: {path: gone.csv}}"));

        Assert.Equal(("r", "bad"), (Assert.Single(study.Recordings).Facts.Id, Assert.Single(study.Rejected).Id));
    }

    [Fact]
    public void LevelOfALabel_InAnotherCase_IsTheSameLevel()
    {
        _folder.Write("a.csv", "");
        var path =
            Study("{path: a.csv}", "labels: {time: pre}, ", "  - {id: b, participant: P1, labels: {Time: PRE}, files: {path: a.csv}}");

        Assert.Equal(["pre", "pre"], StudyFile.Read(path).Recordings.Select(recording => recording.Facts.Labels["time"]));
    }

    [Theory]
    [InlineData("id,fma_ue\nP1,30\n", "onset,duration,trial_type,label_target\n0,1,a,2\n", "already has a column 'target'")]
    [InlineData("id,fma_ue,FMA-UE\nP1,30,41\n", "onset,duration,trial_type\n", "given twice, as 30 and 41")]
    [InlineData("id,days\nP1,\"1,250\"\n", "onset,duration,trial_type\n", "line 2: '1,250' may be 1250")]
    [InlineData("id;height;days\nP1;1,75;980\nP2;1,8;1.250\n", "onset,duration,trial_type\n", "line 3: '1.250' may be 1250")]
    public void TableThatWouldBeMisread_IsRefused(string people, string events, string cause)
    {
        _folder.Write("people.csv", people);
        _folder.Write("events.csv", events);
        var path = _folder.Write(
            "study.yaml",
            "{name: a, participants: people.csv, recordings: {id: r, participant: P1, events: events.csv, files: {path: events.csv}}}");

        Assert.Contains(cause, Assert.Throws<Contracts.BadInputException>(() => StudyFile.Read(path)).Message);
    }

    [Theory]
    [InlineData("paretic_arm", "L", Side.Unspecified, 1)]
    [InlineData("fma_ue", "34", Side.Unspecified, 1)]
    [InlineData("fma_ue", "34", Side.Left, 0)]
    [InlineData("fma_ue", "66", Side.Unspecified, 0)]
    [InlineData("handedness", "left", Side.Unspecified, 0)]
    public void PatientWithoutAnAffectedSide_IsDoubted(string fact, string entry, Side affected, int doubts) =>
        Assert.Equal(doubts, ParticipantList.Doubts(new Participant { Affected = affected, Facts = { [fact] = entry } }).Count());

    [Theory]
    [InlineData("P07/Post/left/emg.csv", "post")]
    [InlineData("P07_week6_emg.csv", "week-6")]
    [InlineData("P07/followUp/a.csv", "follow-up")]
    [InlineData("P07/deltoid_posterior_press.csv", "")]
    public void Visit_IsGuessedFromThePath(string path, string time) => Assert.Equal(time, Drafting.PathGuesses.TimeOf(path) ?? "");

    [Theory]
    [InlineData("{path: ../secret.csv}", "")]
    [InlineData("{path: a.csv}", "events: ../secret.csv, ")]
    [InlineData("{path: a.csv}", "protocol: ../secret.csv, ")]
    public void ConfinedStudy_NamesNoFileOutsideItsFolder(string file, string more)
    {
        _folder.Write("secret.csv", "onset,duration,trial_type\n");
        _folder.Write("up/a.csv", "");
        File.Move(Study(file, more), _folder.PathOf("up/study.yaml"));

        var rejected = Assert.Single(StudyFile.ReadUsable(_folder.PathOf("up"), confinedTo: _folder.PathOf("up")).Rejected);
        Assert.Contains("not a path among the study's own files", rejected.Reason);
    }

    [Fact]
    public void ConfinedStudy_InheritsNoSidecarFromOutside()
    {
        WriteBids();
        var inner = _folder.PathOf("sub-01");
        _folder.Write("sub-01/study.yaml", File.ReadAllText(Study($"{{path: {Motion[7..]}motion.tsv}}")));
        IEnumerable<string> Sidecars(string confinedTo) =>
            StudyFile.ReadUsable(inner, confinedTo).Recordings[0].Files[0].Sidecars.Select(Path.GetFileName);

        Assert.Contains("task-reach_motion.json", Sidecars(null));
        Assert.DoesNotContain("task-reach_motion.json", Sidecars(inner));
    }

    [Fact]
    public async Task BidsFolder_IsAStudy_WithItsFilesOnOneClock()
    {
        WriteBids();
        var recording = await DecodeAsync(_folder.Root);

        Assert.Equal(("sub-01_ses-pre_task-reach", "pre", Side.Left), (recording.Id, recording.Labels["session"], recording.Side));
        Assert.Equal(("sub-01", Side.Right), (recording.Participant.Id, recording.Participant.Affected));
        Assert.Equal(
            [(SignalKind.Orientation, "hand", 50, 0), (SignalKind.Emg, "biceps brachii", 1000, 0.25)],
            recording.Signals.Select(signal => (signal.Kind, signal.Name, signal.RateHz, signal.StartS)));
        Assert.Equal(["w", "x", "y", "z"], recording.Signals[0].Channels);
        Assert.Equal((0.26, "reach", "0.265"),
            (recording.Events[0].OnsetS, recording.Events[0].TrialType, recording.Events[0].Columns["mark_onset"]));
    }

    [Fact]
    public void CorrectedSidecar_ChangesTheKeyOfTheDecoding()
    {
        WriteBids();
        string Key() => RecordingDecoder.KeyOf(StudyFile.Read(_folder.Root).Recordings[0]);
        var before = Key();
        _folder.Write("task-reach_motion.json", """{"SamplingFrequency": 60}""");

        Assert.NotEqual(before, Key());
    }

    [Fact]
    public void BidsFolder_WithAFaultyRecording_SetsItAside()
    {
        WriteBids();
        _folder.Write("sub-02/motion/sub-02_task-a_tracksys-b_motion.tsv", "1\n");
        _folder.Write("sub-02/sub-02_scans.tsv", "filename\tprotocol\nmotion/sub-02_task-a_tracksys-b_motion.tsv\t../own.yaml\n");
        var study = StudyFile.ReadUsable(_folder.Root, confinedTo: _folder.Root);

        Assert.Single(study.Recordings);
        Assert.Contains("not a path among", Assert.Single(study.Rejected).Reason);
    }

    [Fact]
    public void Studies_AreFoundByTheirOutermostDescription() => Assert.Equal(
        ["a/dataset_description.json", "b/study.yaml"],
        StudyFile.Find(
            ["a/dataset_description.json", "a/derivatives/x/dataset_description.json", "b/study.yaml", "b/dataset_description.json",
                "b/c.csv"]));

    [Theory]
    [InlineData(50_000, 0.05, 0)]
    [InlineData(-50_000, -0.05, 0)]
    [InlineData(4_186_000, 0, 1)]
    public async Task DotSensors_ShareTheirClock_OnlyWhereThatIsCredible(int laterUs, double startS, int warnings)
    {
        _folder.Write("a.csv", TextFiles.DotFrom(10_000));
        _folder.Write("b.csv", TextFiles.DotFrom(unchecked((uint)(10_000 + laterUs))));
        var recording = await DecodeAsync(Study("[{path: a.csv, sensor: forearm}, {path: b.csv, sensor: hand}]"));

        Assert.Equal((0, startS, warnings), (recording.Signals[0].StartS, recording.Signals[1].StartS, recording.Warnings.Count));
    }

    [Theory]
    [InlineData("left", "jLeftElbow.jointAngle.z")]
    [InlineData("right", "jRightElbow.jointAngle.z")]
    public async Task WholeBodyFile_GivesTheRecordingsOwnArm(string side, string channel)
    {
        _folder.Write("a.mvnx", TextFiles.Mvnx);

        Assert.Equal([channel], Assert.Single((await DecodeAsync(Study("{path: a.mvnx}", $"side: {side}, "))).Signals).Channels);
    }

    [Theory]
    [InlineData("c3d intel", "{kind: marker, from: RELB, name: elbow}", "RELB.x RELB.y RELB.z")]
    [InlineData("discover 1.7", "{kind: emg, from: biceps, name: elbow}", "biceps (88016): EMG 1")]
    [InlineData("matlab 7.3", "{kind: emg, from: 'trial.arm.emg[2]', name: elbow, unit: mV}", "trial.arm.emg[2]")]
    [InlineData(
        "mvnx", "{kind: marker, from: 'T8.orientation[2:4]', name: elbow, unit: m}", "T8.orientation.x T8.orientation.y T8.orientation.z")]
    public async Task From_SelectsASignalAVectorOrAColumn(string example, string entry, string channels)
    {
        File.WriteAllBytes(_folder.PathOf("a"), Examples.All[example].Bytes);
        var signal = Assert.Single((await DecodeAsync(Study($"{{path: a, signals: [{entry}]}}"))).Signals);

        Assert.Equal(("elbow", channels), (signal.Name, string.Join(' ', signal.Channels)));
    }

    private static async Task<Recording> DecodeAsync(string path)
    {
        var description = Assert.Single(StudyFile.Read(path).Recordings);
        return RecordingDecoder.Describe(description, await RecordingDecoder.DecodeAsync(description, _ => Task.FromResult(new Samples())));
    }

    private string Study(string files, string more = "", string further = "") => _folder.Write(
        "study.yaml", $"name: a\nparticipants: {{id: P1}}\nrecordings:\n  - {{id: r, participant: P1, {more}files: {files}}}\n{further}");

    private void WriteBids()
    {
        _folder.Write("dataset_description.json", """{"Name": "a", "BIDSVersion": "1.11.0"}""");
        _folder.Write("participants.tsv", "participant_id\taffected\nsub-01\tR\n");
        _folder.Write("task-reach_motion.json", """{"SamplingFrequency": 50}""");
        _folder.Write(
            "sub-01/ses-pre/sub-01_ses-pre_scans.tsv",
            $"filename\tacq_time\tside\n{Motion[15..]}motion.tsv\t2001-02-03T10:00:00\tleft\n" +
            $"{Emg[15..]}emg.edf\t2001-02-03T10:00:00.25\tleft\n");
        _folder.Write($"{Motion}motion.tsv", "0\t0\t0\t1\nn/a\tn/a\tn/a\tn/a\n");
        _folder.Write(
            $"{Motion}channels.tsv",
            "name\tcomponent\ttype\ttracked_point\tunits\n" +
            string.Concat("xyzw".Select(axis => $"{axis}\tquat_{axis}\tORNT\thand\tn/a\n")));
        _folder.Write($"{Emg}channels.tsv", "name\ttype\tunits\ttarget_muscle\nEMG biceps\tEMG\tmV\tbiceps brachii\n");
        _folder.Write($"{Emg}events.tsv", "onset\tduration\tmark_onset\n0.01\t0.02\t0.015\n");
        File.WriteAllBytes(_folder.PathOf($"{Emg}emg.edf"), BinaryFiles.Edf());
    }
}
