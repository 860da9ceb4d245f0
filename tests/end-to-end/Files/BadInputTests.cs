using System.Text.Json;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Files;

public sealed class BadInputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public BadInputTests()
    {
        _folder.Write("plain.csv", "biceps,triceps\n1,2\n3,4\n");
        _folder.Write("timed.csv", "time,biceps\n0,2\n1,4\n2,4\n");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("path: gone.csv", "gone.csv", "no file")]
    [InlineData("path: plain.csv, rate: 100", "study.yaml, line 4", "nearest valid key is 'rate_hz'")]
    [InlineData("path: plain.csv, rate_hz: 100, signals: {kind: emg, from: biceps, unit: mm}", "plain.csv", "'mm' is not a unit of emg")]
    [InlineData("path: plain.csv, rate_hz: 100, signals: {kind: emg, from: biceps}", "plain.csv", "set 'unit'")]
    [InlineData("path: plain.csv, rate_hz: 100, signals: {kind: emg, from: bicep, unit: V}", "plain.csv", "the nearest is 'biceps'")]
    [InlineData("path: plain.csv, signals: {kind: emg, from: biceps, unit: V}", "plain.csv", "add 'rate_hz'")]
    [InlineData("path: timed.csv, signals: {kind: emg, from: biceps, unit: V}", "timed.csv", "settle it with 'rate_hz'")]
    [InlineData("path: plain.csv, rate_hz: 100", "plain.csv", "list them under 'signals'")]
    public async Task Run_GivesOneLineWithFileAndCause_AndStoresNothing(string file, string place, string cause)
    {
        _folder.Write("study.yaml", $"name: a\nparticipants: {{id: P1}}\nrecordings:\n  - {{id: r, participant: P1, files: {{{file}}}}}\n");
        var run = await Command.RunAsync("run", _folder.Root, "--out", _folder.PathOf("out"));

        var line = Assert.Single(run.Messages.TrimEnd().Split('\n'));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(place, line);
        Assert.Contains(cause, line);
        Assert.False(File.Exists(_folder.PathOf("out/outcomes.csv")));
    }

    [Fact]
    public async Task Check_ListsEveryProblemAtOnce()
    {
        _folder.Write("events.csv", "onset,duration,trial_type\nsoon,1,a\n2,-1,a\n900,1,a\n");
        _folder.Write("study.yaml", """
            name: a
            protocl: n-pose
            participants: [{id: P1, affected: up}]
            analysis: {kinematics: {orientation: best, colour: red}}
            recordings:
              - id: one
                participant: P2
                side: top
                events: events.csv
                files:
                  - {path: gone.csv}
                  - path: plain.csv
                    rate_hz: 100
                    signals:
                      - {kind: emg, from: [bicep, tricep], unit: V}
                      - {kind: eeg, from: biceps}
                      - {kind: emg, from: biceps, unit: mm}
                      - {kind: emg, from: triceps, unit: V}
              - {id: two, participant: P1}
            """);
        var check = await Command.RunAsync("check", _folder.Root, "--json");
        var found = JsonElement.Parse(check.Output);
        var errors = found.GetProperty("errors").EnumerateArray().Select(error => error.GetString()).ToList();

        string[] causes =
        [
            "'protocl'", "'up'", "'best'", "'colour'", "'P2'", "'top'", "'soon'", "negative", "gone.csv", "'bicep'", "'tricep'", "'eeg'",
            "'mm'", "'two' has no 'files'",
        ];
        Assert.Equal((2, causes.Length), (check.ExitCode, errors.Count));
        Assert.All(causes, cause => Assert.Single(errors, error => error.Contains(cause, StringComparison.Ordinal)));
        Assert.Contains("outside the signals", Assert.Single(found.GetProperty("warnings").EnumerateArray()).GetString());
    }
}
