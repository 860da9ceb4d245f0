using Xunit;

namespace Biomech.Testing;

/// <summary>The public recordings and studies that are kept outside the repository.</summary>
public static class SharedData
{
    /// <summary>
    /// The path of a file or folder in <c>BIOMECH_TEST_SHARED</c>, by default <c>../shared</c>. Skips the test without that folder.
    /// </summary>
    public static string PathOf(string relativePath)
    {
        var named = Environment.GetEnvironmentVariable("BIOMECH_TEST_SHARED");
        var root = string.IsNullOrEmpty(named) ? Repository.PathOf("../shared") : named;
        Assert.SkipUnless(Directory.Exists(root), "Set BIOMECH_TEST_SHARED to the folder of public recordings to run this test.");
        return Path.GetFullPath(Path.Combine(root, relativePath));
    }
}
