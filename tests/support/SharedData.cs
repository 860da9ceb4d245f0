using Xunit;

namespace Biomech.Testing;

/// <summary>The public recordings and studies that are kept outside the repository.</summary>
public static class SharedData
{
    /// <summary>The path of a file or folder there. Skips the test when the folder has not been named.</summary>
    public static string PathOf(string relativePath)
    {
        var root = Environment.GetEnvironmentVariable("BIOMECH_TEST_SHARED");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "Set BIOMECH_TEST_SHARED to the folder of public recordings to run this test.");
        return Path.GetFullPath(Path.Combine(root, relativePath));
    }
}
