using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public class SignalEventTests
{
    [Theory]
    [InlineData("{from: label}", "reach 1 1, Drink 2 0.5")]
    [InlineData("{from: label, codes: {drink: sip}}", "sip 2 0.5")]
    [InlineData("{from: code, codes: {1: reach, 2: grasp}}", "reach 0.5 1, grasp 2.5 0")]
    [InlineData("{from: code, codes: {1.0: reach}, window_s: [-0.25, 0.5]}", "reach 0.25 0.75")]
    [InlineData("{from: volts, codes: {1: go}}", "go 1 2, go 3 0")]
    public void Column_GivesItsTrials(string rule, string expected) => Assert.Equal(expected, EventsOf(Table(), rule));

    [Fact]
    public void FilesOwnComments_AreMappedToo() =>
        Assert.Equal("cup 0.01 0.02", EventsOf(DeviceFiles.LabChart, "{codes: {Reach: cup}, window_s: [0, 0.02]}"));

    [Theory]
    [InlineData("{from: code, codes: {7: reach}}", "it has 1, 9, 2")]
    [InlineData("{from: cod}", "the nearest is 'code'")]
    [InlineData("{from: code, window_s: [2, 1]}", "start and end")]
    public void FaultyRule_IsRefused(string rule, string message) =>
        Assert.Contains(message, Contents.Refusal(() => EventsOf(Table(), rule)));

    [Fact]
    public void BioSemiStatus_CountsOnlyItsTriggerLines()
    {
        var status = new FileChannel("Status", [0x1C0000, 0x1C0004, 0x1D0004, 0x1D0000], null, new ChannelTiming(1));
        var found = SignalEvents.In(status, "bdf", new SettledTiming(status.Timing, null), message => new(message));

        Assert.Equal([new Event { OnsetS = 1, DurationS = 2, TrialType = "4" }], found);
    }

    /// <summary>Four seconds at 100 Hz. The voltage is noisy, and pulses at 1 s and 3 s.</summary>
    private static string Table()
    {
        var random = new Random(1);
        string Row(int row)
        {
            var label = row switch { >= 100 and < 200 => "reach", >= 200 and < 250 => "Drink", _ => "" };
            var code = row switch { 50 or 51 => 1, 150 => 9, 250 => 2, _ => 0 };
            return $"{row / 100.0},{label},{code},{(row % 200 is >= 100 and < 105 ? 5 : 0) + (0.3 * random.NextDouble())}\n";
        }

        return $"time,label,code,volts\n{string.Concat(Enumerable.Range(0, 400).Select(Row))}";
    }

    private static string EventsOf(string content, string rule)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("a.csv", content);
        var study = StudyFile.Read(folder.Write(
            "study.yaml",
            $"{{name: a, participants: {{id: P}}, recordings: {{id: a, participant: P, files: {{path: a.csv, events: {rule}}}}}}}"));
        var events = new SignalMapping(study.Recordings[0].Files[0], RecordingFile.Read(path)).Events();
        return string.Join(", ", events.Select(entry => $"{entry.TrialType} {entry.OnsetS} {entry.DurationS}"));
    }
}
