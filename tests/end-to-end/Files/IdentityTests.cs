using System.Text;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Files;

public class IdentityTests
{
    [Fact]
    public async Task NameAndBirthDate_PlantedInEveryFormat_ReachNoStoreLogOrReport()
    {
        using var folder = new ScratchFolder();
        folder.Write("in/people.csv", $"id,Last name,Date of birth,affected\nP1,{BinaryFiles.Person},{BinaryFiles.Born},left\n");
        var study = new StringBuilder("name: a\nparticipants: people.csv\nrecordings:\n");
        foreach (var (index, example) in Examples.All.Values.DistinctBy(example => example.Format).Index())
        {
            // The file's own name is the person's too.
            var name = $"{BinaryFiles.Person}{index}";
            File.WriteAllBytes(folder.PathOf($"in/{name}"), example.Bytes);
            var signals = example.Signals == "" ? $", signals: {{kind: emg, from: '{example.Ramp}', unit: mV}}" : "";
            study.Append(null, $"  - {{id: r{index}, participant: P1, side: right, files: {{path: {name}{signals}}}}}\n");
        }

        var run = await Command.RunAsync("run", folder.Write("in/study.yaml", study.ToString()), "--out", folder.PathOf("out"), "--series");
        var export = await Command.SucceedAsync("export", folder.PathOf("out"), "--format", "bids", "--out", folder.PathOf("out/bids"));

        Assert.True(run.ExitCode != 2, run.Messages);
        var written = Directory.GetFiles(folder.PathOf("out"), "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, path => Encoding.Latin1.GetString(File.ReadAllBytes(path)).Replace("\0", ""));
        written["messages"] = run.Messages + run.Output + export.Messages;
        Assert.Contains("RELB", string.Concat(written.Where(file => file.Key.Contains("biomech.db")).Select(file => file.Value)));
        Assert.Empty(written.Where(file => file.Value.Contains(BinaryFiles.Person) || file.Value.Contains(BinaryFiles.Born))
            .Select(file => file.Key));
    }
}
