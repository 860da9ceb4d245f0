using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public sealed class RecordingReferenceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("pose", "pose")]
    [InlineData("[elbow, POSE]", "elbow POSE")]
    [InlineData("[]", "")]
    [InlineData("''", "")]
    public void Calibration_AsAnIdOrAList_IsRead(string typed, string ids) =>
        Assert.Equal(ids, string.Join(' ', StudyFile.Read(Study(typed)).Recordings[0].Facts.Calibration));

    [Theory]
    [InlineData("psoe", "no such recording is listed (the nearest is 'pose')")]
    [InlineData("[pose, Reach]", "the recording itself")]
    [InlineData("stranger", "another participant's")]
    [InlineData("namesake", "another participant's")]
    [InlineData("right", "the other side")]
    [InlineData("sideless", "only one of the two has a 'side'")]
    [InlineData("{id: pose}", "takes plain text")]
    public async Task Calibration_ThatCannotServe_IsRefusedWithItsLine(string typed, string cause)
    {
        var path = Study(typed);

        var check = await StudyCheck.RunAsync(
            path, _ => Task.FromResult(new Samples()), _ => Task.FromResult<IReadOnlyList<string>>([]),
            TestContext.Current.CancellationToken);

        var error = Assert.Single(check.Errors);
        Assert.Contains("line 6", error);
        Assert.Contains(cause, error);
        Assert.Equal(error, Assert.Throws<BadInputException>(() => StudyFile.Read(path)).Message);
    }

    [Fact]
    public void Calibration_NotListedOrWithoutItsFiles_DoesNotHoldUpAnUpload()
    {
        var study = StudyFile.ReadUsable(Study("[late, elsewhere]", "  - {id: late, participant: P2, files: {path: gone.csv}}"));

        Assert.Equal(["late", "elsewhere"], study.Recordings[0].Facts.Calibration);
        Assert.Equal("late", Assert.Single(study.Rejected).Id);
        Assert.Contains("'elsewhere'", Assert.Single(study.UnlistedIds));
    }

    private string Study(string calibration, string more = "")
    {
        _folder.Write("a.csv", "time,biceps\n0,1\n0.001,2\n0.002,1\n");
        return _folder.Write("study.yaml", $$$"""
            name: arms
            participants: [{id: P1, site: north}, {id: P2, site: north}, {id: P1, site: south}]
            recordings:
              - id: reach
                files: &files {path: a.csv, signals: {kind: emg, from: biceps, unit: uV}}
                calibration: {{{calibration}}}
                participant: P1
                site: north
                side: left
              - {id: pose, participant: P1, site: north, side: left, files: *files}
              - {id: elbow, participant: P1, site: north, side: left, files: *files}
              - {id: stranger, participant: P2, side: left, files: *files}
              - {id: namesake, participant: P1, site: south, side: left, files: *files}
              - {id: right, participant: P1, site: north, side: right, files: *files}
              - {id: sideless, participant: P1, site: north, files: *files}
            {{{more}}}
            """);
    }
}
