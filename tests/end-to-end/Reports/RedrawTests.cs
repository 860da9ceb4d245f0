using System.Security.Cryptography;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Reports;

public sealed class RedrawTests
{
    [Fact]
    public async Task Recording_WhenChanged_RedrawsOnlyItsOwnPagesAndTheSummaries()
    {
        using var folder = new ScratchFolder();
        var (study, changed) = (SmallStudy.Write(folder.PathOf("study"), 3, "north"), SmallStudy.IdOf("north", 0));
        var (results, signals) = (new Results(folder.PathOf("out")), folder.PathOf($"study/{changed}.csv"));
        await Command.SucceedAsync("run", study, "--out", folder.PathOf("out"));
        var (bystander, own) = (results.Text("report/participants/north/P02.html"), results.Text("report/participants/north/P01.html"));

        File.WriteAllLines(signals, File.ReadAllLines(signals)[..^20]);
        await Command.SucceedAsync("run", study, "--out", folder.PathOf("out"));

        Assert.Equal(
            [("report.participant", null), ("report.recording", changed), ("report.study", null)],
            results.Steps.Where(step => step is { Service: "report", Status: "computed" }).Select(step => (step.Step, step.Recording))
                .Order());
        Assert.Equal(bystander, results.Text("report/participants/north/P02.html"));
        Assert.NotEqual(own, results.Text("report/participants/north/P01.html"));

        // The page leads back to the file and to every step in run.json.
        var page = results.Text($"report/recordings/{changed}.html");
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(signals))), page);
        Assert.All(
            results.Steps.Where(step => step.Recording == changed && step.Service is not ("report" or "acquisition-agent")),
            step => Assert.Contains(step.Key, page));

        // Another run, with another id and at another time, gives the same bytes.
        await Command.SucceedAsync("run", study, "--out", folder.PathOf("fresh"));
        Assert.Equal(
            File.ReadAllBytes(folder.PathOf("fresh/report/report.pdf")), File.ReadAllBytes(folder.PathOf("out/report/report.pdf")));
    }
}
