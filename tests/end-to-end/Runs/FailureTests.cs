using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Runs;

public sealed class FailureTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Out => _folder.PathOf("out");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("path: north-P01-right.csv", "path: gone.csv", "study.yaml.*line \\d+.*no file.*gone.csv")]
    [InlineData("side: right", "sied: right", "study.yaml.*line \\d+.*'sied'.*'side'")]
    [InlineData("unit: deg/s", "unit: furlongs", "study.yaml.*line \\d+.*furlongs")]
    [InlineData("[gx, gy, gz]", "[gx, gy, gw]", "north-P01-left.csv.*'gw'")]
    [InlineData("        rate_hz: 1000\n", "", "north-P01-left.csv.*rate_hz")]
    public async Task Input_Unusable_GivesOneLineAndStoresNothing(string from, string to, string pattern)
    {
        var study = SmallStudy.Write(_folder.PathOf("study"), 2, "north");
        File.WriteAllText(study, File.ReadAllText(study).Replace(from, to));

        var run = await Command.RunAsync("run", study, "--out", Out);

        Assert.Equal(2, run.ExitCode);
        Assert.Matches($"^error: .*{pattern}.*\n$", run.Messages);
        Assert.Empty(Directory.Exists(Out) ? Directory.GetFileSystemEntries(Out) : []);
    }

    [Fact]
    public async Task Recording_ThatCannotBeAnalysed_FailsAloneAndTheReportSaysWhy()
    {
        var (bad, good) = (SmallStudy.IdOf("north", 0), SmallStudy.IdOf("north", 1));
        var study = SmallStudy.Write(_folder.PathOf("study"), 2, "north");
        _folder.Write($"study/{bad}.tsv", "onset\tduration\ttrial_type\n500\t1\treach\n");

        var run = await Command.RunAsync("run", study, "--out", Out);

        var results = new Results(Out);
        Assert.Equal(1, run.ExitCode);
        Assert.Equal([bad], results.Steps.Where(step => step.Status == "failed").Select(step => step.Recording));
        Assert.Equal([good], results.Rows("outcomes.csv").Select(row => row["recording"]).Where(id => id != "").Distinct());
        Assert.All(
            [run.Messages, results.Text("report/index.html"), results.Text($"report/recordings/{bad}.html")],
            text => Assert.Contains("Every event lies outside the signals", text));
    }

    [Fact]
    public async Task Names_OfAnyText_StayTextAndInsideTheFolder()
    {
        var study = SmallStudy.Write(_folder.PathOf("study"), 1, "north");
        File.WriteAllText(
            study, File.ReadAllText(study).Replace($"id: {SmallStudy.IdOf("north", 0)}", "id: '../../<b>x'")
                .Replace("time: pre", "time: '=1+<i>'"));

        await Command.SucceedAsync("run", study, "--out", Out, "--series");

        Assert.Equal(["out", "study"], Directory.GetFileSystemEntries(_folder.Root).Select(Path.GetFileName).Order());
        Assert.DoesNotContain(new Results(Out).Rows("outcomes.csv"), row => row["time"].StartsWith('='));
        var pages = string.Concat(Directory.GetFiles(Out, "*.html", SearchOption.AllDirectories).Select(File.ReadAllText));
        Assert.Contains("&lt;b&gt;x", pages);
        Assert.DoesNotMatch("<b>x|\\+<i>", pages);
    }
}
