using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public sealed class VisitsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("participant,time,fma_ue\nP1,pre,20.5\nP1,post,31\nP1,late,\n")]
    [InlineData("Visits so far\r\nSubject ID;Time;FMA-UE;Last name\r\np1;Pre ;20,5;Doe\r\nP1;POST;31;Doe\r\nP1;late;NA;Doe\r\n")]
    public void Table_HoweverItWasSaved_GivesWhatTheListGives(string table)
    {
        _folder.Write("visits.csv", table);
        var listed =
            Read("visits: [{participant: P1, time: pre, fma_ue: 20.5}, {participant: P1, time: post, fma_ue: 31}, {id: P1, time: late}]");

        Assert.Equal(
            [("pre", "20.5"), ("post", "31"), ("late", null)],
            listed[0].Participant.Visits.Select(visit => (visit.Labels.Single().Value, visit.Facts.Values.SingleOrDefault())));
        Assert.Equal(listed[0].Participant, Read("visits: visits.csv")[1].Participant);
        Assert.Empty(VisitList.Doubts(listed));
    }

    [Theory]
    [InlineData("{participant: P2, time: pre}", "line 3: 'P2' is not under 'participants' (the nearest is 'P1')")]
    [InlineData("{time: pre}", "has no 'participant'")]
    [InlineData("{participant: P1, visit: pre}", "give it 'time'")]
    [InlineData("{participant: P1, time: pre, side: left}", "already has a column 'side'")]
    [InlineData("{participant: P1, time: pre}, {participant: P1, time: Pre}", "is listed twice")]
    public void UnusableVisit_SaysWhy(string visits, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Read($"visits: [{visits}]")).Message);

    [Fact]
    public void MisspelledVisit_IsWarnedOf() => Assert.Matches(
        "time psot.*recordings' post",
        Assert.Single(VisitList.Doubts(Read("visits: [{participant: P1, time: pre}, {participant: P1, time: psot}]"))));

    [Fact]
    public void TableOfNorms_IsReadIntoTheSettings()
    {
        _folder.Write("norms.csv", "Measure;Target;Mean;SD\nrange_of_motion;elbow_flexion;110,5;8\n");

        var settings = Read("analysis: {statistics: {norms: norms.csv, alpha: 0.01}}")[0].StudyAnalysis.Statistics;

        Assert.Equal(
            ("elbow_flexion", 110.5, 8, 0.01), (settings.Norms[0].Target, settings.Norms[0].Mean, settings.Norms[0].Sd, settings.Alpha));
    }

    private List<Recording> Read(string line)
    {
        _folder.Write("angles.csv", "time,elbow_flexion\n0,1\n1,2\n");
        var study = _folder.Write("study.yaml", $$"""
            name: trial
            participants: [{id: P1}]
            {{line}}
            recordings:
              - {id: a, participant: P1, labels: {time: pre}, files: [{path: angles.csv}]}
              - {id: b, participant: P1, labels: {time: post}, files: [{path: angles.csv}]}
            """);
        return [.. StudyFile.Read(study).Recordings.Select(recording => recording.Facts)];
    }
}
