using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>The size of a 1,000-recording study's front page, which should be under 2 MB.</summary>
internal sealed class FrontPageBenchmark : IBenchmark
{
    public string Name => "front-page";

    public async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        var study = SmallStudy.Write(folder.PathOf("study"), recordingsAtEachSite: 250, "north", "south", "east", "west");
        await Command.SucceedAsync("run", study, "--out", folder.PathOf("out"));

        var report = new DirectoryInfo(folder.PathOf("out/report"));
        Console.WriteLine(
            $"{report.GetDirectories("recordings").Single().GetFiles().Length} recordings; index.html should be under 2,000 kB.");
        foreach (var file in report.GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            Console.WriteLine($"{file.Name}: {file.Length / 1e3:0} kB");
        }
    }
}
