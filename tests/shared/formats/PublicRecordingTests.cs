using Biomech.Testing;

namespace Biomech.Formats.Tests;

/// <summary>Holds tests/data to the recordings that the tests read.</summary>
public sealed class PublicRecordingTests
{
    private static readonly Dictionary<string, string> Sha256ByPath = File.ReadLines(Repository.PathOf("tests/data/SHA256SUMS"))
        .Select(line => line.Split("  ", 2))
        .ToDictionary(parts => parts[1], parts => parts[0]);

    [Fact]
    public void Files_HaveTheListedChecksums()
    {
        var folder = SharedData.PathOf("data");

        Assert.All(Sha256ByPath, file => Assert.Equal(file.Value, InputFile.Sha256(Path.Combine(folder, file.Key))));
    }

    [Fact]
    public void Folders_EachHaveAnOrigin()
    {
        var origins = Repository.Text("tests/data/README.md");

        Assert.All(Sha256ByPath.Keys, path => Assert.Contains($"| `{path.Split('/')[0]}", origins));
    }
}
