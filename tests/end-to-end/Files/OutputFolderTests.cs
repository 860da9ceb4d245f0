using Biomech.Cli.Local;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Files;

public sealed class OutputFolderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Run_WithTestsCsvLocked_LeavesTheOldResultsWholeAndSaysWhatToDo()
    {
        string[] run = ["run", SmallStudy.Write(_folder.PathOf("study"), 1, "north"), "--out", _folder.PathOf("out")];
        string[] changed = [.. run, "--set", "emg-processing.envelope.low_pass_hz=3"];
        await Command.SucceedAsync(run);
        var before = Contents();

        using (File.Open(_folder.PathOf("out/tests.csv"), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            var refused = await Command.RunAsync(changed);
            Assert.Equal(1, refused.ExitCode);
            Assert.Matches("tests.csv: it cannot be replaced.*close the program", refused.Messages);
        }

        Assert.Equal(before, Contents());
        await Command.SucceedAsync(changed);
        Assert.NotEqual(before["outcomes.csv"], Contents()["outcomes.csv"]);
    }

    [Fact]
    public async Task Commit_LastFileBlocked_TakesTheNewFilesBack()
    {
        await WriteAsync("old", "outcomes.csv", "recordings/a/trials.csv");
        _folder.Write("out/tests.csv/notes.txt", "a folder of the user's");
        var before = Contents();

        await Assert.ThrowsAsync<IOException>(() => WriteAsync("new", "outcomes.csv", "recordings/b/trials.csv", "tests.csv"));

        Assert.Equal(before, Contents());
        Assert.False(Directory.Exists(_folder.PathOf("out/recordings/b")));
    }

    [Fact]
    public async Task Commit_IdRenamedOnADiskThatIgnoresCase_KeepsTheNewFiles()
    {
        await WriteAsync("old", "recordings/P01/trials.csv", "recordings/P01/stale.csv");
        _folder.Write("out/recordings/P01/notes.txt", "the user's");
        if (!Directory.Exists(_folder.PathOf("out/recordings/p01")))
        {
            // This disk tells the two apart, so a link makes them one folder.
            Directory.CreateSymbolicLink(_folder.PathOf("out/recordings/p01"), "P01");
        }

        await WriteAsync("new", "recordings/p01/trials.csv");

        var files = Directory.GetFiles(_folder.PathOf("out/recordings/p01")).Order().Select(File.ReadAllText);
        Assert.Equal(["the user's", "new"], files);
    }

    private async Task WriteAsync(string text, params string[] paths)
    {
        using var results = new OutputFolder(_folder.PathOf("out"));
        foreach (var path in paths)
        {
            await results.WriteAsync(path, stream => stream.WriteAsync(System.Text.Encoding.UTF8.GetBytes(text)).AsTask());
        }

        results.Commit();
    }

    private Dictionary<string, string> Contents() => Directory.GetFiles(_folder.PathOf("out"), "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(_folder.PathOf("out"), path))
        .Where(path => !path.StartsWith("store", StringComparison.Ordinal))
        .ToDictionary(path => path, path => Convert.ToBase64String(File.ReadAllBytes(_folder.PathOf($"out/{path}"))));
}
